"""Writing a figure's files."""

import json
import tempfile
from importlib.metadata import distributions
from pathlib import Path

from predprey_book.figures.parameter_file import RECORD_FORMAT
from predprey_book.figures.plot import Plot
from predprey_book.figures.spelling import in_ascii

_LIBRARIES = ("predprey", "numpy", "scipy", "numba", "pandas", "matplotlib")  # numba may be missing


def save(plot: Plot, folder: Path) -> dict[str, bytes]:
    """Write PNG, SVG, CSV and the JSON record, and return them. None is replaced until all four are ready."""
    versions = {name: found.version for name in _LIBRARIES for found in list(distributions(name=name))[:1]}
    record = {"format": RECORD_FORMAT, "figure": plot.id, "parameters": plot.settings, "versions": versions}
    files = plot.images("png", "svg") | {
        "csv": in_ascii(plot.data.to_csv(index=False, lineterminator="\n")).encode(),
        "json": (json.dumps(record, indent=2) + "\n").encode(),
    }
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".partial-") as scratch:
        for kind, content in files.items():
            Path(scratch, f"{plot.id}.{kind}").write_bytes(content)
        for file in list(Path(scratch).iterdir()):
            file.replace(folder / file.name)
    return files
