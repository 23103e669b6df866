"""A figure as a function: checked settings in, a picture with its numbers and words out."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import pandas as pd

from predprey.common.validation import Checked, InputError, unknown
from predprey_book import book
from predprey_book.figures import handover, in_process
from predprey_book.figures.plot import Plot, SavedPlot
from predprey_book.source_text import Notebook


class FigureFunction:
    """Call it as `(parameters, **settings)` to run the code of a figure's notebook, and get a `Plot`."""

    def __init__(self, figure: str) -> None:
        self.id = figure
        self.study, _, self.name = figure.partition("_")
        self.__name__ = self.name

    def __call__(self, p: Checked | None = None, /, **given: Any) -> Plot:
        saved = handover.take(f"plot-{self.id}", self.id) if p is None and not given else None
        return SavedPlot(self._drawn, **saved) if saved else self._drawn(given, p)

    def __repr__(self) -> str:
        return f"<figure {self.id}: {self.summary}>"

    @property
    def notebook(self) -> Notebook:
        return Notebook(book.notebook(self.id, book.find()))

    @property
    def summary(self) -> str:
        title = self.notebook.title
        return title and f"{title}."

    def settings(self, given: Mapping[str, Any], p: Checked | None = None) -> dict[str, Any]:
        """Everything that a user can set: the defaults, with what was given checked and laid over them."""
        return in_process.run(self.notebook, given, p, draw=False).settings

    def _drawn(self, given: Mapping[str, Any], p: Checked | None = None) -> Plot:
        notebook = self.notebook
        if not (notebook.draws and (plot := in_process.run(notebook, given, p, draw=True).plot)):
            raise InputError(f"{notebook.file} does not save a figure through a FigureNotebook")
        return plot


def figures_of(module: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` that give a study's `figures` module a function for each of its notebooks."""
    study = module.split(".")[1]
    function_of = cache(FigureFunction)  # so that a name gives the same object each time

    def names() -> list[str]:
        return [name.removeprefix(f"{study}_") for name in book.figure_ids(book.find()) if name.startswith(f"{study}_")]

    def function(name: str) -> Any:
        if name == "__all__":
            return names()
        if name.startswith("_") or name not in names():
            cause = book.why_no_figure(f"{study}_{name}", book.find()) or unknown("figure", name, names())
            raise AttributeError(f"{module}: {cause}")
        found = function_of(f"{study}_{name}")
        found.__doc__ = found.summary  # for `help`
        return found

    return function, names


def by_panel(**tables: pd.DataFrame) -> pd.DataFrame:
    """Stack the panels' numbers into one table, with a first column that names the panel."""
    return pd.concat(tables, names=["panel", None]).reset_index(level=0).reset_index(drop=True)
