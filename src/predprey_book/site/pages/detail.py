"""The `detail` directive: a list of the sections on a chapter's page of detail, to which their anchors forward."""

from collections.abc import Iterator
from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import docname_join
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import getLogger
from sphinx.util.nodes import make_refnode

from predprey_book.website import is_website


class Detail(SphinxDirective):
    """Its argument is a page, as in the `doc` role. The list is filled once all pages are read."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        listing = nodes.bullet_list(bullet="-", pp_detail=docname_join(self.env.docname, self.arguments[0]))
        self.set_source_info(listing)
        return [listing]


def _anchors(tree: nodes.Element) -> Iterator[str]:
    """Sphinx's own, such as `id3`, mean nothing on another page."""
    names = (name for item in tree.findall(nodes.Element) for name in item["ids"])
    return (name for name in names if not name.removeprefix("id").isdecimal())


def _fill(app: Sphinx, tree: nodes.document, page: str) -> None:
    for listing in [item for item in tree.findall(nodes.bullet_list) if "pp_detail" in item]:
        detail = listing.attributes.pop("pp_detail")
        if detail not in app.env.found_docs:
            getLogger(__name__).warning("there is no page %r to list", detail, location=listing)
            continue
        taken, top = set(_anchors(tree)), app.env.get_doctree(detail).next_node(nodes.section)
        for section in (item for item in top.children if isinstance(item, nodes.section)):
            link = make_refnode(app.builder, page, detail, section["ids"][0], nodes.inline(text=section[0].astext()))
            address = escape(link.get("refuri", "").partition("#")[0])
            moved = (escape(name) for name in _anchors(section) if name not in taken)
            html = "".join(f'<span id="{name}" data-moved-to="{address}#{name}"></span>' for name in moved)
            forwards = [nodes.raw("", html, format="html")] if is_website(app) else []
            listing += nodes.list_item("", nodes.paragraph("", "", *forwards, link))


def setup(app: Sphinx) -> None:
    app.add_directive("detail", Detail)
    app.connect("doctree-resolved", _fill)
