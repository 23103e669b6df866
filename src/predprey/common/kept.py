"""Drawing a figure once for a build, though its notebook and its pages all ask for it."""

import json
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from predprey.common.export import save
from predprey.common.plot import Plot


class KeptPlot(Plot):
    """A figure at its defaults, shown from files. It is drawn again only for code that reaches into it."""

    def __init__(self, draw: Callable[[], Plot], folder: Path, settings: dict[str, Any]) -> None:
        if not folder.exists():
            _keep(draw(), folder)
        self._draw, self._folder = draw, folder
        self.caption, self.alt = json.loads((folder / "words").read_bytes())
        self.id, self.settings, self.is_default = folder.name, settings, True

    @cached_property
    def _drawn(self) -> Plot:
        return self._draw()

    @cached_property
    def figure(self) -> Figure:  # type: ignore[override]
        return self._drawn.figure

    @cached_property
    def data(self) -> pd.DataFrame:
        return self._drawn.data

    def _kept(self, kind: str) -> bytes | None:
        file = self._folder / f"{self.id}.{kind}"
        may_be_altered = ("data" if kind == "csv" else "figure") in vars(self)
        return None if may_be_altered or not file.exists() else file.read_bytes()

    def _files(self) -> str:
        return "" if "figure" in vars(self) else f"{self._folder.parent.name}/{self._folder.name}"


def _keep(plot: Plot, folder: Path) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        ready = Path(scratch, folder.name)
        save(plot, ready)
        (ready / "words").write_bytes(json.dumps([plot.caption, plot.alt]).encode())
        with suppress(OSError):  # another page was quicker
            ready.rename(folder)
