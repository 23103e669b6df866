"""Putting a new site in place of the old one, and keeping any files that its owner has added."""

from sphinx.application import Sphinx

from predprey_book.site.publishing import stale_files


def setup(app: Sphinx) -> None:
    stale_files.setup(app)
