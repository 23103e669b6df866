"""The labs on the site, and their pictures for slides and paper."""

from sphinx.application import Sphinx

from predprey_book.site.labs import embedding


def setup(app: Sphinx) -> None:
    embedding.setup(app)
