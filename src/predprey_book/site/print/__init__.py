"""The book on paper: as a PDF, and as a browser prints its pages."""

from sphinx.application import Sphinx

from predprey_book.site.print import layout


def setup(app: Sphinx) -> None:
    layout.setup(app)
