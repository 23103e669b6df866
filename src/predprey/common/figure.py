"""What a figure function is: checked settings in, a picture with its numbers and words out."""

import inspect
from collections.abc import Callable, Mapping
from functools import cached_property, partial, update_wrapper
from typing import Any

import pandas as pd
from pydantic import create_model

from predprey.common import cache
from predprey.common.kept import KeptPlot
from predprey.common.plot import Plot
from predprey.common.style import book_style
from predprey.common.validation import Checked, InputError, unknown


class FigureFunction:
    """A function `(p, *, options) -> Plot` that also takes the model's parameters by name."""

    def __init__(self, draw: Callable[..., Plot], fixes: tuple[str, ...]) -> None:
        update_wrapper(self, draw)
        self.draw = draw
        self.study = draw.__module__.split(".")[1]
        self.name = draw.__name__
        self.id = f"{self.study}_{self.name}"
        self.summary = inspect.cleandoc(draw.__doc__ or "").partition("\n")[0]
        first, *self._options = inspect.signature(draw).parameters.values()
        self.parameters: Checked = first.default
        self.fixes = fixes

    @cached_property
    def options(self) -> type[Checked]:
        fields: dict[str, Any] = {item.name: (item.annotation, item.default) for item in self._options}
        return create_model("Options", __base__=Checked, **fields)

    @property
    def fields(self) -> dict[str, Any]:
        """Everything that a user can set."""
        everything = {**type(self.parameters).model_fields, **self.options.model_fields}
        return {name: item for name, item in everything.items() if name not in self.fixes}

    def settings(self, given: Mapping[str, Any], p: Checked | None = None) -> dict[str, Any]:
        """The defaults, with what was given checked and laid over them."""
        for name in given:
            if name in self.fixes:
                raise InputError(f"{name} cannot be set for {self.id}, which varies it or does not use it")
            if name not in self.fields:
                raise InputError(f"{self.id}: {unknown('parameter', name, self.fields)}")
        model, options = self._split(given, p)
        return {name: value for name, value in (*model, *options) if name not in self.fixes}

    def _split(self, given: Mapping[str, Any], p: Checked | None) -> tuple[Checked, Checked]:
        options = {name: value for name, value in given.items() if name in self.options.model_fields}
        changes = {name: value for name, value in given.items() if name not in options}
        return (self.parameters if p is None else p).replace(**changes), self.options(**options)

    def __call__(self, p: Checked | None = None, /, **given: Any) -> Plot:
        settings = self.settings(given, p)
        if cache.in_build() and settings == self.settings({}):
            return KeptPlot(partial(self._drawn, settings), cache.folder(self.study) / self.id, settings)
        return self._drawn(settings)

    def __reduce__(self) -> str:
        return self.name  # pickled by name, as a plain function is

    def _drawn(self, settings: dict[str, Any]) -> Plot:
        model, options = self._split(settings, None)
        with book_style():
            plot = self.draw(model, **dict(options))
        plot.id, plot.settings, plot.is_default = self.id, settings, settings == self.settings({})
        return plot


def figure(*, fixes: tuple[str, ...] = ()) -> Callable[[Callable[..., Plot]], FigureFunction]:
    """Mark a figure function. `fixes` names the model parameters that it sweeps, sets or has no use for.

    Its first argument is the model's parameters, with a default. Every other has an annotated range.
    """
    return lambda draw: FigureFunction(draw, fixes)


def by_panel(**tables: pd.DataFrame) -> pd.DataFrame:
    """Stack the panels' numbers into one table, with a first column that names the panel."""
    return pd.concat(tables, names=["panel", None]).reset_index(level=0).reset_index(drop=True)
