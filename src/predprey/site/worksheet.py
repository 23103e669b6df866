"""The `worksheet` directive: a chapter's experiments and exercises, with room to write and no solutions."""

import posixpath
from typing import Any
from urllib.parse import urlsplit

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import getLogger
from sphinx_exercise.nodes import is_exercise_node, is_solution_node

from predprey.site.assets import is_website
from predprey.site.labs import lab_file, labs_of, task_link


class Worksheet(SphinxDirective):
    """Its argument is a page in the folder above, or a path as in the `doc` role. It is filled once all are read."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        sheet = nodes.container(classes=["pp-worksheet"], pp_chapter=self.arguments[0], pp_page=self.env.docname)
        self.set_source_info(sheet)
        sheet += nodes.paragraph(text="Name:", classes=["pp-name"])
        return [sheet]


def _fill(app: Sphinx, tree: nodes.document, page: str) -> None:
    env: Any = app.env
    for sheet in [item for item in tree.findall(nodes.container) if "pp_chapter" in item]:
        here, name = "/" + posixpath.dirname(sheet["pp_page"]), sheet.attributes.pop("pp_chapter")
        places = (posixpath.normpath(posixpath.join(here, up, name)).lstrip("/") for up in ("..", ""))
        chapter = next((place for place in places if place in env.found_docs and place != sheet["pp_page"]), None)
        if chapter is None:
            getLogger(__name__).warning("there is no page %r to take exercises from", name, location=sheet)
            continue
        source, numbers = env.get_and_resolve_doctree(chapter, app.builder), env.toc_fignumbers.get(chapter, {})
        if is_website(app):
            sheet += _experiments(app, chapter)
        for exercise in source.findall(is_exercise_node):
            sheet += _question(exercise, numbers.get("exercise", {}), app.config.numfig_format["exercise"])
        cited = {item.get("refid") for item in sheet.findall(nodes.footnote_reference)}
        sheet += [note.deepcopy() for note in source.findall(nodes.footnote) if cited & set(note["ids"])]
        for kind, assigned in numbers.items():  # a figure or an equation keeps the number that it has in the chapter
            own = env.toc_fignumbers.setdefault(sheet["pp_page"], {})
            own[kind] = assigned | own.get(kind, {})
        if any(sheet.findall(lambda item: isinstance(item, nodes.math | nodes.math_block))):
            env.get_domain("math").data["has_equations"][page] = True
        if is_website(app):
            _point_back(sheet, app.builder.get_relative_uri(page, chapter))


def _experiments(app: Sphinx, chapter: str) -> list[nodes.container]:
    boxes = []
    for study, lab in labs_of(app.env, chapter).items():
        for task in (task for task in lab["tasks"] if task["question"]):
            heading = nodes.paragraph("", "", nodes.strong(text=f"{task['number']} ({task['title']})"))
            question = nodes.paragraph(text=f"{task['question']} Write down your prediction first.")
            link = task_link(lab_file(app, chapter, study), task)
            boxes.append(nodes.container("", heading, question, link, classes=["pp-experiment"]))
    return boxes


def _question(exercise: Any, numbers: dict[str, tuple[int, ...]], wording: str) -> nodes.container:
    title, *parts = exercise.deepcopy().children
    number = next((numbers[name] for name in exercise["ids"] if name in numbers), None)
    heading = nodes.strong("", wording % ".".join(map(str, number)) if number else "", *title.children)
    question = nodes.container("", nodes.paragraph("", "", heading), classes=["pp-question"])
    for part in parts:
        question += part.children if isinstance(part, nodes.section) else part
    for solution in list(question.findall(is_solution_node)):
        solution.parent.remove(solution)
    return question


def _point_back(sheet: nodes.Element, chapter: str) -> None:
    """The links were resolved from the chapter, which is at this address."""
    own = {name for item in sheet.findall(nodes.Element) for name in item["ids"]}
    for link in sheet.findall(nodes.reference):
        address = link.get("refuri", f"#{link['refid']}" if "refid" in link else "")  # a download has neither
        if address.startswith("#") and address[1:] not in own:
            link["refuri"] = chapter + address
        elif urlsplit(address).path and not urlsplit(address).scheme and not address.startswith("/"):
            link["refuri"] = posixpath.join(posixpath.dirname(chapter), address)
    for raw in sheet.findall(nodes.raw):
        if raw.astext().startswith('<p class="pp-files">'):
            raw[0] = nodes.Text(raw.astext().replace('href="', f'href="{posixpath.dirname(chapter) or "."}/'))
    for note in sheet.findall(nodes.footnote):
        note["backrefs"] = [name for name in note["backrefs"] if name in own]


def setup(app: Sphinx) -> None:
    app.add_directive("worksheet", Worksheet)
    app.connect("doctree-resolved", _fill, priority=600)
