"""The book on paper: as a PDF, and as a browser prints its pages."""

from sphinx.application import Sphinx

from predprey_book.site.print import layout
from predprey_book.website import add_static


def setup(app: Sphinx) -> None:
    layout.setup(app)
    add_static(app, __file__, "print.css", "print.js")
