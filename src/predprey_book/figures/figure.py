"""A figure as a function: checked settings in, a picture with its numbers and words out."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from typing import Any

import pandas as pd
from pydantic.fields import FieldInfo

from predprey.common.validation import Checked, InputError, unknown
from predprey_book import book
from predprey_book.book import built_figures
from predprey_book.figures.cells import Call, Notebook, beside
from predprey_book.figures.form import Form
from predprey_book.figures.plot import Plot, SavedPlot
from predprey_book.figures.style import isolated


class FigureFunction:
    """Call it as `(parameters, **settings)` to run the code of a figure's notebook, and get a `Plot`."""

    def __init__(self, figure: str) -> None:
        self.id = figure
        self.study, _, self.name = figure.partition("_")
        self.__name__ = self.name

    def __call__(self, p: Checked | None = None, /, **given: Any) -> Plot:
        settings, is_default = self._settled(given, p)
        if is_default and (folder := built_figures()) and (saved := SavedPlot.read(folder, self.id, self._drawn)):
            return saved
        plot = self._drawn(settings)
        plot.id, plot.settings, plot.is_default = self.id, settings, is_default
        return plot

    def __repr__(self) -> str:
        return f"<figure {self.id}: {self.summary}>"

    @property
    def summary(self) -> str:
        title = self._notebook().title
        return title and f"{title}."

    @property
    def fields(self) -> dict[str, FieldInfo]:
        """Everything that a user can set."""
        return self._declared()[0].fields

    def settings(self, given: Mapping[str, Any], p: Checked | None = None) -> dict[str, Any]:
        """The defaults, with what was given checked and laid over them."""
        return self._settled(given, p)[0]

    def _settled(self, given: Mapping[str, Any], p: Checked | None) -> tuple[dict[str, Any], bool]:
        form, defaults = self._declared()
        if p is not None and not isinstance(p, type(form.model)):
            raise InputError(f"parameters must be a {type(form.model).__module__}.Parameters, not {p!r}")
        of_model = {name: value for name, value in p or () if name in form.fields}
        settings = form.check({**defaults, **of_model, **given})[1]
        return settings, settings == defaults

    def _notebook(self) -> Notebook:
        return Notebook(book.notebook(self.id, book.find()))

    def _place(self, notebook: Notebook) -> AbstractContextManager[None]:
        """The working folder is every thread's, so it changes only for an author's notebook, which may read files."""
        return beside(notebook.file) if book.reads_files(notebook.source) else nullcontext()

    def _declared(self) -> tuple[Form, dict[str, Any]]:
        """The form, and the defaults."""
        notebook = self._notebook()
        with isolated(), self._place(notebook):
            checked = Call(notebook, {}).checked()
        return checked.form, checked.settings

    def _drawn(self, settings: Mapping[str, Any]) -> Plot:
        notebook = self._notebook()
        with isolated(), self._place(notebook):
            return Call(notebook, settings).drawn()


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
            cause = book.why_no_figure(f"{study}_{name}") or unknown("figure", name, names())
            raise AttributeError(f"{module}: {cause}")
        found = function_of(f"{study}_{name}")
        found.__doc__ = found.summary  # for `help`
        return found

    return function, names


def by_panel(**tables: pd.DataFrame) -> pd.DataFrame:
    """Stack the panels' numbers into one table, with a first column that names the panel."""
    return pd.concat(tables, names=["panel", None]).reset_index(level=0).reset_index(drop=True)
