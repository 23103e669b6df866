"""The chapters as notebooks, to download or to open in Colab and Binder."""

from sphinx.application import Sphinx

from predprey_book.site.downloads import launch, offers


def setup(app: Sphinx) -> None:
    offers.setup(app)
    launch.setup(app)
