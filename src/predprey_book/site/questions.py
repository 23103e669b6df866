"""The `self-check` directive: a question whose choices each open to say why they are right or wrong."""

from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


class SelfCheck(SphinxDirective):
    """Its content is the question, and then a definition list of choices and replies. `answer` counts from 1."""

    has_content = True
    option_spec: ClassVar = {"answer": directives.positive_int}

    def run(self) -> list[nodes.Node]:
        box = nodes.container(classes=["pp-self-check"])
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
