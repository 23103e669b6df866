"""The two things that a figure's notebook asks of the package: checking its parameters, and saving its figure."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from predprey.common.checksums import digest
from predprey.common.draft import is_quick
from predprey.common.validation import Checked, InputError, unknown
from predprey_book.figures.parameter_file import unwrap
from predprey_book.figures.settings import Assignment, Form, Limits, assignments, between, names_used, span
from predprey_book.files import check_destination
from predprey_book.source_text import Notebook

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from predprey_book.figures.plot import Plot

__all__ = ["FigureNotebook", "between", "span"]

CALL = "__call__"  # the variable by which `figures.NAME(...)` makes itself known to the notebook's code
_INJECTED = "# Parameters\n"  # how papermill begins the cell that it adds
# The settings of a figure that a draft makes smaller: what each is divided by, and the least that it leaves.
SIZES = {"replicates": (10, 100), "experiments": (10, 20), "cells": (5, 10)}


@dataclass
class Call:
    """One call of `figures.NAME(p, ...)`, as its notebook's `FigureNotebook` sees it."""

    notebook: Notebook
    given: Mapping[str, Any]  # all that the caller set, in `p` or by name
    p: Checked | None
    defaults: Mapping[str, Any] = field(default_factory=dict)  # the variables, as the parameters cell left them
    checked: "FigureNotebook | None" = None


class FigureNotebook:
    """Checks the values of a notebook's parameters cell, and any that papermill passed.

    :param figure: the figure's id, which names its files. It must be the notebook's own name.
    :param variables: the notebook's `globals()`. The checked values are put back there, so that a list which
        came as text, or a value which came in a record, can be used like any other.
    :param model: the study's `Parameters` class. Its fields are checked by it, and `parameters` is the result.
    :param fixed: those of its fields that the figure varies for itself or does not use, and so must refuse.
    :param limits: `between(...)` or `span(...)` for any other name. `cells`, `replicates` and `seed` need none.
    """

    def __init__(
        self,
        figure: str,
        variables: dict[str, Any],
        model: type[Checked] = Checked,
        /,
        *,
        fixed: Collection[str] = (),
        **limits: Limits,
    ) -> None:
        self.id, self._variables = figure, variables
        self.plot: Plot | None = None
        self._call: Call | None = variables.get(CALL)
        if call := self._call:
            if call.p is not None and not isinstance(call.p, model):
                raise InputError(f"parameters must be a {model.__module__}.Parameters, not {call.p!r}")
            cell, given, values, call.checked = call.notebook.parameters or "", call.given, call.defaults, self
        else:
            cell, passed = _last_run(variables)
            given, values, self._folder = _settings_in(passed, figure), variables, _output_folder(variables)
        # A notebook that is run as a script has no history of cells.
        known = (name for name in (*model.model_fields, *limits, *SIZES, "seed") if name in values)
        lines = list(assignments(cell)) or [Assignment(name, "", "") for name in dict.fromkeys(known)]
        self.form = Form(figure, model(), [line for line in lines if line.name not in fixed], values, limits)
        self._unlimited = [name for name in self.form.fields if name not in {*model.model_fields, *limits}]
        written = [line.name for line in lines if line.name in {*self.form.fields, *fixed}]
        self._defaults = _drafted({name: values[name] for name in written})
        self.parameters: Any
        self.parameters, self.settings = self.form.check({**self._defaults, **given})
        variables |= _with_lists(self.settings)

    @property
    def stamp(self) -> str:
        """A short code for these settings, which changes if any of them does."""
        return digest(sorted(self.settings.items()))[:8]

    def findings_at(self, stamp: str) -> Callable[..., str]:
        """For words that are known to be true only at the settings with this `stamp`, such as what a picture shows.

        It gives a function `finding(words, otherwise="")`, which returns `words` there, and `otherwise` elsewhere.
        """
        return lambda words, otherwise="": words if stamp == self.stamp else otherwise

    def save(self, figure: "Figure", data: "pd.DataFrame", *, caption: str, alt: str) -> None:
        """Show the figure, and write its PNG, SVG, CSV and JSON record to `output_folder`.

        The caption is plain text, and its first sentence is set in bold. `alt` is for those who cannot see it.
        """
        from predprey_book.figures import style
        from predprey_book.figures.plot import Plot, save

        self._refuse_unused()
        if figure.get_children() == [figure.patch]:
            raise InputError("the figure is empty; with pyplot, save `plt.gcf()` in the cell that draws, before `show`")
        is_default = _with_lists(self.settings) == _with_lists(self._defaults)
        self.plot = Plot(figure, data, caption, alt, self.id, self.settings, is_default, style.in_force())
        if not self._call:
            self.plot.display(save(self.plot, self._folder)["png"])

    def _refuse_unused(self) -> None:
        """A misspelt name looks like a setting of the notebook's own, until every cell has run without using it."""
        cells = self._call.notebook.code if self._call else _history(self._variables)
        used = {name for cell in cells for name in names_used(cell)}
        if cells and (unused := [name for name in self._unlimited if name not in used]):
            known = (name for name in self.settings | dict(self.parameters) if name not in unused)
            hint = unknown("parameter", unused[0], known)
            raise InputError(f"{self.id} never uses {unused[0]}, which its parameters cell sets: {hint}")


def _with_lists(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: list(value) if isinstance(value, tuple) else value for name, value in settings.items()}


def _drafted(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A figure's settings, with smaller SIZES in a draft build."""
    smaller = {
        name: min(settings[name], max(settings[name] // divisor, least))
        for name, (divisor, least) in SIZES.items()
        if is_quick() and isinstance(settings.get(name), int)
    }
    return {**settings, **smaller}


def _history(variables: Mapping[str, Any]) -> list[str]:
    """The cells that this kernel has run, as they were typed."""
    return variables["get_ipython"]().history_manager.input_hist_raw if "In" in variables else []


def _last_run(variables: Mapping[str, Any]) -> tuple[str, dict[str, Any]]:
    """The parameters cell as it last ran, and the values that papermill's cell has passed since.

    papermill only warns of a name that it does not know, and a kernel keeps the variables of its earlier runs. So
    the names are read from the kernel's history. The parameters cell is the one that declares `output_folder`.
    """
    history = _history(variables)
    annotated = [place for place, cell in enumerate(history) if re.search(r"(?m)^output_folder *:", cell)]
    bare = [place for place, cell in enumerate(history) if re.search(r"(?m)^output_folder *=", cell)]
    start = max(annotated or [place for place in bare if not history[place].startswith(_INJECTED)], default=-1)
    if start == 2 and history[1].startswith(_INJECTED):  # papermill put its cell first, and the defaults overwrote it
        raise InputError("the parameters cell needs the tag `parameters`, or papermill's values are lost")
    injected = [cell for cell in history[start + 1 :] if cell.startswith(_INJECTED)]
    names = [line.name for line in assignments(injected[-1])] if injected else []
    return history[start] if start >= 0 else "", {name: variables[name] for name in names if name in variables}


def _settings_in(passed: Mapping[str, Any], figure: str) -> dict[str, Any]:
    recorded, given = unwrap(passed)
    if recorded not in (None, figure):
        raise InputError(f"this record is for {recorded}, not {figure}")
    given.pop("output_folder", None)
    return given


def _output_folder(variables: Mapping[str, Any]) -> Path:
    if "output_folder" not in variables:
        raise InputError('the parameters cell needs the line: output_folder: str = "results"')
    return check_destination(Path(str(variables["output_folder"])))
