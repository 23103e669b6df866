"""The labs on the site, and their pictures for slides and paper."""

from sphinx.application import Sphinx

from predprey_book.site.labs import embedding
from predprey_book.website import add_static


def setup(app: Sphinx) -> None:
    embedding.setup(app)
    add_static(app, __file__, "embedding.css", "embedding.js")
