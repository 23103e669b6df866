"""The chapter's figures. `figures.NAME(...)` runs the code of `book/figures/foxes_NAME.ipynb`."""

from predprey.common.figure import figures_of

__getattr__, __dir__ = figures_of(__name__, "beyond", "paper", "primer", "scorecard")
