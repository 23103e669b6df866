"""The `worksheet` directive: a chapter's experiments and exercises without their answers, or the answers alone."""

import posixpath
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any, ClassVar
from urllib.parse import urlsplit

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import getLogger
from sphinx_exercise.nodes import is_exercise_node, is_solution_node

from predprey.common.validation import unknown
from predprey_book.practice.extension import is_for_typing
from predprey_book.site.labs.embedding import lab_address, lab_file, labs_of, task_link
from predprey_book.website import is_website

TOP = "top"  # the part that has the student's name and the lab's address
_KIND: Any = re.compile(r"(?s)(?:(\w+) ★+ )?(.*)")


class Worksheet(SphinxDirective):
    """Its argument is a page in the folder above, or a path as in the `doc` role. It is filled once all are read."""

    required_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar = {
        "only": directives.unchanged_required,
        "answers": directives.flag,
        "number": directives.positive_int,
    }

    def run(self) -> list[nodes.Node]:
        sheet = nodes.container(classes=["pp-worksheet"], pp_chapter=self.arguments[0], pp_page=self.env.docname)
        sheet["pp_only"], sheet["pp_answers"] = self.options.get("only", "").split(), "answers" in self.options
        sheet["pp_number"] = self.options.get("number", 0)
        if not sheet["pp_only"] and not sheet["pp_answers"]:
            sheet["classes"].append("pp-roomy")
        self.set_source_info(sheet)
        return [sheet]


def _fill(resolved: Callable[[str], nodes.document], app: Sphinx, tree: nodes.document, page: str) -> None:
    env: Any = app.env
    for sheet in [item for item in tree.findall(nodes.container) if "pp_chapter" in item]:
        here, name = "/" + posixpath.dirname(sheet["pp_page"]), sheet.attributes.pop("pp_chapter")
        places = (posixpath.normpath(posixpath.join(here, up, name)).lstrip("/") for up in ("..", ""))
        chapter = next((place for place in places if place in env.found_docs and place != sheet["pp_page"]), None)
        if chapter is None:
            getLogger(__name__).warning("there is no page %r to take exercises from", name, location=sheet)
            continue
        source = resolved(chapter)
        parts = (_answers if sheet["pp_answers"] else _questions)(app, chapter, source)
        for label in sheet["pp_only"] or parts:
            if label in parts:
                sheet += parts[label]
            else:
                getLogger(__name__).warning(unknown("task", label, parts), location=sheet)
        if sheet["pp_number"]:
            _renumber(sheet)
        cited = {item.get("refid") for item in sheet.findall(nodes.footnote_reference)}
        sheet += [note.deepcopy() for note in source.findall(nodes.footnote) if cited & set(note["ids"])]
        for kind, assigned in env.toc_fignumbers.get(chapter, {}).items():  # a figure keeps its number in the chapter
            own = env.toc_fignumbers.setdefault(sheet["pp_page"], {})
            own[kind] = assigned | own.get(kind, {})
        if any(sheet.findall(lambda item: isinstance(item, nodes.math | nodes.math_block))):
            env.get_domain("math").data["has_equations"][page] = True
        if is_website(app) or app.builder.format == "latex":
            address_from(sheet, app.builder.get_relative_uri(page, chapter))


def _renumber(sheet: Any) -> None:
    """Number the tasks in the sheet's own order. "Exercise 1.3 (Pencil ★ By hand)" becomes "2. By hand (pencil)."."""
    boxes = (box for box in sheet.children if box["classes"])  # the top has none
    for number, box in enumerate(boxes, sheet["pp_number"]):
        heading = box.next_node(nodes.strong)
        title = heading.astext().partition("(")[2].removesuffix(")")
        kind, name = ("Lab", title) if heading.astext().startswith("Experiment") else _KIND.match(title).groups()
        heading[:] = [nodes.Text(f"{number}. {name}".strip() + (f" ({kind.lower()})." if kind else "."))]


def heading_of(app: Sphinx, chapter: str, exercise: Any) -> nodes.strong:
    """Such as "Exercise 1.3 (Pencil ★ One generation by hand)"."""
    numbers = app.env.toc_fignumbers.get(chapter, {}).get("exercise", {})
    number = next((numbers[name] for name in exercise["ids"] if name in numbers), None)
    named = number and not exercise[0].astext().startswith("Exercise")  # in LaTeX the title has its number already
    wording = app.config.numfig_format["exercise"] % ".".join(map(str, number or ())) if named else ""
    return nodes.strong("", wording, *exercise[0].deepcopy().children)


def _box(kind: str, heading: nodes.strong, *parts: nodes.Node) -> nodes.container:
    """The heading runs on into the first paragraph."""
    box = nodes.container(classes=[kind])
    for part in (part.deepcopy() for part in parts):
        box += part.children if isinstance(part, nodes.section) else part
    if not box.children or not isinstance(box[0], nodes.paragraph):
        box.insert(0, nodes.paragraph())
    box.next_node(nodes.paragraph)[:0] = [heading, nodes.Text(" ")]
    for item in list(box.findall(lambda item: is_solution_node(item) or is_for_typing(item))):
        item.parent.remove(item)
    return box


def _experiments(app: Sphinx, chapter: str) -> list[tuple[str, dict[str, Any], nodes.strong]]:
    return [
        (study, task, nodes.strong(text=f"{task['number']} ({task['title']})"))
        for study, lab in labs_of(app.env, chapter).items()
        for task in lab["tasks"]
        if task["question"]
    ]


def _questions(app: Sphinx, chapter: str, source: nodes.document) -> dict[str, nodes.Element]:
    parts: dict[str, nodes.Element] = {TOP: _top(app, chapter)}
    for study, task, heading in _experiments(app, chapter):
        guesses = " ".join(f"☐\u00a0{guess}".replace(" ", "\u00a0") + "\u2003" for guess in task["guesses"])
        predict = nodes.paragraph("", "", nodes.strong(text="I predict: "), nodes.Text(guesses), classes=["pp-predict"])
        then = nodes.paragraph()
        for index, words in enumerate(f"{task['text']} What happened, and why?".split("**")):
            then += nodes.emphasis(text=words) if index % 2 else nodes.Text(words)
        link = [task_link(lab_file(app, chapter, study), task)] if is_website(app) else []
        parts[task["id"]] = _box("pp-experiment", heading, nodes.paragraph(text=task["question"]), predict, then, *link)
    for exercise in source.findall(is_exercise_node):
        parts[exercise["label"]] = _box("pp-question", heading_of(app, chapter, exercise), *exercise[1:])
    return parts


def _answers(app: Sphinx, chapter: str, source: nodes.document) -> dict[str, nodes.Element]:
    parts: dict[str, nodes.Element] = {
        task["id"]: _box("pp-answer", heading, nodes.paragraph(text=task["explanation"]))
        for _, task, heading in _experiments(app, chapter)
    }
    solutions = {item["target_label"]: item for item in source.findall(is_solution_node)}
    for exercise in source.findall(is_exercise_node):
        if solution := solutions.get(exercise["label"]):
            parts[exercise["label"]] = _box("pp-answer", heading_of(app, chapter, exercise), *solution[1:])
    return parts


def _top(app: Sphinx, chapter: str) -> nodes.container:
    """Without `html_baseurl` only the browser knows the whole address, so teaching.js fills it in."""
    top = nodes.container("", nodes.paragraph(text="Name:", classes=["pp-name"]))
    for study in labs_of(app.env, chapter):
        base, words = app.config.html_baseurl, lab_address(app.config, study)
        link: nodes.Node = nodes.Text(words)
        if is_website(app):
            target = lab_file(app, chapter, study)
            link = nodes.reference("", words, refuri=target, internal=True, classes=[] if base else ["pp-address"])
        advice = nodes.Text(". Choose each lab task by its name in the Task menu.")
        top += nodes.paragraph("", "The lab is at ", link, advice)
    return top


def address_from(copy: nodes.Element, chapter: str) -> None:
    """The links in a copy were resolved from the chapter, which is at this address."""
    own = {name for item in copy.findall(nodes.Element) for name in item["ids"]}
    for link in copy.findall(nodes.reference):
        address = link.get("refuri", f"#{link['refid']}" if "refid" in link else "")  # a download has neither
        if address.startswith("#") and address[1:] not in own:
            link["refuri"] = chapter + address
            link.attributes.pop("refid", None)
        elif urlsplit(address).path and not urlsplit(address).scheme and not address.startswith(("/", "%")):
            link["refuri"] = posixpath.join(posixpath.dirname(chapter), address)
            for image in (item for item in link.findall(nodes.image) if item["uri"] == address):  # a figure of ours
                image["uri"] = link["refuri"]
    for raw in copy.findall(nodes.raw):
        if raw.astext().startswith('<p class="pp-files">'):
            raw[0] = nodes.Text(raw.astext().replace('href="', f'href="{posixpath.dirname(chapter) or "."}/'))
    for note in copy.findall(nodes.footnote):
        note["backrefs"] = [name for name in note["backrefs"] if name in own]


def setup(app: Sphinx) -> None:
    app.add_directive("worksheet", Worksheet)
    resolved = cache(lambda chapter: app.env.get_and_resolve_doctree(chapter, app.builder))
    app.connect("doctree-resolved", partial(_fill, resolved), priority=600)
