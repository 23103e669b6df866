"""Writing a figure's files."""

import json
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

from predprey.common.files import BOOK_MARKER
from predprey.common.fingerprint import versions
from predprey.common.parameter_file import RECORD_FORMAT
from predprey.common.plot import Plot
from predprey.common.spelling import in_ascii
from predprey.common.style import DPI, book_style
from predprey.common.validation import InputError

DEFAULT_FOLDER = "results"


def check_destination(folder: Path) -> None:
    """Refuse a folder that belongs to a built book, so that a user's run never replaces its figures."""
    resolved = folder.resolve()
    if any((parent / BOOK_MARKER).exists() for parent in (resolved, *resolved.parents)):
        raise InputError(f"{folder} is part of a built book; choose another folder for your own figures")


def _fix_layout(figure: Figure) -> None:
    """Solve the layout once. While a figure has a layout engine, it is drawn twice for each file."""
    if engine := figure.get_layout_engine():
        dpi, figure.dpi = figure.dpi, DPI
        with book_style():
            engine.execute(figure)
            figure.set_layout_engine(None)
        figure.dpi = dpi


def _contents(plot: Plot) -> dict[str, bytes]:
    """A figure's four files, by their endings."""
    record = {"format": RECORD_FORMAT, "figure": plot.id, "parameters": plot.settings, "versions": versions()}
    if not plot._kept("svg"):
        _fix_layout(plot.figure)
    return {
        "png": plot.image("png"),
        "svg": plot.image("svg"),
        "csv": plot._kept("csv") or in_ascii(plot.data.to_csv(index=False, lineterminator="\n")).encode(),
        "json": (json.dumps(record, indent=2) + "\n").encode(),
    }


def save(plot: Plot, folder: Path) -> None:
    """Write PNG, SVG, CSV and the JSON record. None is replaced until all four are ready."""
    files = _contents(plot)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".partial-") as scratch:
        for kind, content in files.items():
            Path(scratch, f"{plot.id}.{kind}").write_bytes(content)
        for file in list(Path(scratch).iterdir()):
            file.replace(folder / file.name)
