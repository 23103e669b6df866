"""The chapter's figures. `figures.NAME(...)` runs the code of `book/figures/ricker_NAME.ipynb`."""

from predprey_book.figures.figure import figures_of

__getattr__, __dir__ = figures_of(__name__)
