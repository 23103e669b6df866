"""Running figure notebooks, for `predprey figures` and for the build."""

import json
import os
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from predprey import studies
from predprey.common.cache import FOLDER_VARIABLE
from predprey.common.validation import InputError, unknown
from predprey.tools import book
from predprey.tools.processes import run_workers
from predprey.tools.progress import progress


def study_of(notebook: Path) -> str:
    return notebook.stem.partition("_")[0]


@contextmanager
def run_notebooks(
    notebooks: Sequence[Path], settings: Mapping[str, Any], near: Path, variables: Mapping[str, str]
) -> Iterator[Path]:
    """Gives a scratch folder inside `near` with every notebook's files, once all have succeeded."""
    near.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=near.resolve(), prefix=".partial-") as scratch:
        groups = [study for study, _ in Counter(map(study_of, notebooks)).most_common()]  # long jobs first
        jobs: list[list[str | Path]] = [
            ["notebooks", scratch, json.dumps(settings), *(item for item in notebooks if study_of(item) == study)]
            for study in groups
        ]
        with progress("Figures", len(notebooks)) as advance:
            run_workers(jobs, {FOLDER_VARIABLE: str(Path(scratch, "cache")), **variables}, advance)
        files = Path(scratch, "files")
        files.mkdir()
        # An author's altered copy of a notebook must not take the place of the original's files, so it goes first.
        for notebook in sorted(notebooks, key=lambda item: Path(scratch, item.name, f"{item.stem}.json").exists()):
            if Path(scratch, notebook.name).exists():
                shutil.copytree(Path(scratch, notebook.name), files, dirs_exist_ok=True, copy_function=os.replace)
        yield files


def regenerate(ids: Sequence[str], given: Mapping[str, Any], out: Path) -> list[str]:
    """Write these figures' files to `out`. With no ids, write every figure that takes the given parameters."""
    from predprey.common.export import check_destination

    figures = studies.figures(ids)
    chosen = [name for name, item in figures.items() if ids or given.keys() <= item.fields.keys()]
    if not chosen:
        known = dict.fromkeys(name for item in figures.values() for name in item.fields)
        strange = [unknown("parameter", name, known) for name in given if name not in known]
        raise InputError("\n".join(strange) or f"no one figure takes all of {', '.join(given)}")
    checked = [figures[name].settings(given) for name in chosen]
    check_destination(out)
    notebooks = [book.notebook(name, book.find()) for name in chosen]
    with run_notebooks(notebooks, {name: checked[0][name] for name in given}, out, {}) as files:
        for name, settings in zip(chosen, checked, strict=True):
            note_departure(files / f"{name}.json", json.loads(json.dumps(settings)))
        shutil.copytree(files, out, dirs_exist_ok=True, copy_function=os.replace)
    return chosen


def note_departure(record: Path, declared: Mapping[str, Any]) -> None:
    """A notebook holds copies of the defaults, so say when an edit to either has parted them."""
    used = json.loads(record.read_bytes())["parameters"] if record.exists() else declared
    if apart := [
        f"{name} = {used.get(name)}, not {value}" for name, value in declared.items() if used.get(name) != value
    ]:
        advice = "the chapters follow the package, and `python -m predprey.notebooks` rewrites the notebooks from it"
        print(f"note: {record.stem}.ipynb has {'; '.join(apart)}; {advice}", file=sys.stderr)
