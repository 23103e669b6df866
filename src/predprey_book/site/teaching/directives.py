"""The directives for teaching: `lines` and `sketch` leave room on a worksheet, and `self-check` asks a question."""

from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from predprey_book.site.images import picture


class Lines(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        if not self.arguments[0].isdecimal():
            raise self.error(f"say how many lines, not {self.arguments[0]!r}")
        number = int(self.arguments[0])
        return [
            nodes.raw("", f'<div class="pp-lines">{"<div></div>" * number}</div>', format="html"),
            nodes.raw("", "\n\\par\\nopagebreak\\noindent\\rule{0pt}{1.3em}\\dotfill\\par" * number, format="latex"),
        ]


def _axis(option: str | None) -> tuple[str, list[str]]:
    """Written as in "Year: 0 50 100". The marks are evenly spaced."""
    label, _, marks = directives.unchanged_required(option).partition(":")
    return label, marks.split()


class Sketch(SphinxDirective):
    """Empty axes. `panels` gives several, by their titles."""

    option_spec: ClassVar = {"x": _axis, "y": _axis, "panels": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        import numpy as np

        from predprey_book.figures.style import GREY, book_style, panels

        titles = self.options.get("panels", "").split(",")
        (across, columns), (up, rows) = (self.options.get(name, ("", [])) for name in "xy")
        with book_style():
            figure, axes = panels(1, len(titles), height=2.3, squeeze=False)
            for ax, title in zip(axes[0], titles, strict=True):
                ax.set_xticks(np.linspace(0, 1, len(columns)), columns, parse_math=False)
                ax.set_yticks(np.linspace(0, 1, len(rows)), rows, parse_math=False)
                ax.set_xlabel(across, parse_math=False)
                ax.set_ylabel(up, parse_math=False)
                ax.set_title(title.strip(), parse_math=False)
                ax.grid(color=GREY, linewidth=0.4, linestyle=":")
            image = picture(figure, f"Empty axes to draw on. Across: {across}. Up: {up}.")
        return [nodes.container("", image, classes=["pp-sketch"])]


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


class SelfCheck(SphinxDirective):
    """Its content is the question, and then a definition list of choices and replies. `answer` counts from 1."""

    has_content = True
    option_spec: ClassVar = {"answer": directives.positive_int, "name": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        box = nodes.container(classes=["pp-self-check"], pp_name=self.options.get("name"))
        self.state.nested_parse(self.content, self.content_offset, box)
        choices = box.pop() if box.children and isinstance(box[-1], nodes.definition_list) else ()
        if not 1 <= self.options.get("answer", 0) <= len(choices):
            raise self.error("a self-check ends in a definition list of choices, and :answer: says which is right")
        for place, (term, reply) in enumerate(choices, 1):
            right = place == self.options["answer"]
            if isinstance(first := reply.next_node(), nodes.paragraph):
                first[:0] = [nodes.strong(text="✓ Yes." if right else "✗ No."), nodes.Text(" ")]
            box += nodes.container(
                "",
                _html("<details><summary>"),
                nodes.paragraph("", f"({chr(96 + place)}) ", *term.children),
                _html("</summary>"),
                nodes.container("", *reply.children, classes=["pp-reply"]),
                _html("</details>"),
                classes=["pp-option", "pp-right" if right else "pp-wrong"],
            )
        return [box]


def setup(app: Sphinx) -> None:
    app.add_directive("self-check", SelfCheck)
    app.add_directive("lines", Lines)
    app.add_directive("sketch", Sketch)
