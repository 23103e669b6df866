"""The look of a scorecard, and the script that filters its claims. `predprey_book.claims` writes its HTML."""

from typing import Any

from sphinx.application import Sphinx

from predprey_book.website import add_static


def _add_filter(app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    if 'class="pp-filter"' in context.get("body", ""):
        app.add_js_file("scorecard.js")


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _add_filter)
    add_static(app, __file__, "scorecard.css")
