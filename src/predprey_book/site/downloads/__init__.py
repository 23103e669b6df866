"""The chapters as notebooks, to download or to open in Colab and Binder."""

from sphinx.application import Sphinx

from predprey_book.site.downloads import launch, offers
from predprey_book.website import add_static


def setup(app: Sphinx) -> None:
    offers.setup(app)
    launch.setup(app)
    add_static(app, __file__, "downloads.js")
