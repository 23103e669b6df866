"""What a lesson is made of: self-checks, worksheets and slides."""

from sphinx.application import Sphinx

from predprey_book.site.teaching import directives, slides, worksheet
from predprey_book.website import add_static


def setup(app: Sphinx) -> None:
    directives.setup(app)
    worksheet.setup(app)
    slides.setup(app)
    add_static(app, __file__, "teaching.css", "teaching.js")
