"""Running figure notebooks, for `predprey figures` and for the build."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from predprey import studies
from predprey.common import book
from predprey.common.cache import FOLDER_VARIABLE
from predprey.common.validation import InputError, unknown
from predprey.tools import plain
from predprey.tools.processes import AT_ONCE, run_workers
from predprey.tools.progress import progress


@contextmanager
def run_notebooks(
    notebooks: Sequence[Path], settings: Mapping[str, Any], near: Path, cache: Path | None = None
) -> Iterator[list[Path]]:
    """Gives a scratch folder inside `near` with each notebook's files, once all have succeeded."""
    near.mkdir(parents=True, exist_ok=True)
    groups = _dealt(notebooks)
    with (
        tempfile.TemporaryDirectory(dir=near.resolve(), prefix=".partial-") as scratch,
        progress("Figures", len(notebooks)) as advance,
    ):
        folders = [Path(scratch, notebook.name) for notebook in notebooks]
        for folder in folders:
            folder.mkdir()
        if not cache and [task for task, _ in groups] == ["plain"]:  # a worker would import it all again
            for notebook, folder in zip(notebooks, folders, strict=True):
                plain.run(notebook, settings, folder)
                advance(notebook.stem)
        else:
            jobs = [(task, scratch, json.dumps(settings), *map(str, group)) for (task, _), group in groups.items()]
            run_workers(jobs, {FOLDER_VARIABLE: str(cache or Path(scratch, "cache"))}, advance)
        yield folders


def _dealt(notebooks: Sequence[Path]) -> dict[tuple[str, int], list[Path]]:
    """The notebooks of each (task, worker). A study's stay together, since they share kernels and analyses.

    A worker with plain ones goes on to the others' from the far end, and runs those that are not yet taken.
    """
    names = sorted({notebook.stem.partition("_")[0] for notebook in notebooks})
    groups: dict[tuple[str, int], list[Path]] = {}
    for notebook in sorted(notebooks, key=lambda item: not item.stem.endswith("_verdicts")):  # the longest first
        worker = names.index(notebook.stem.partition("_")[0]) % AT_ONCE
        groups.setdefault(("plain" if plain.read(notebook) else "papermill", worker), []).append(notebook)
    shared = [notebook for (task, _), group in groups.items() if task == "plain" for notebook in reversed(group)]
    return {key: list(dict.fromkeys(own + shared)) if key[0] == "plain" else own for key, own in groups.items()}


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
    notebooks, written = [book.notebook(name, book.find()) for name in chosen], []
    with run_notebooks(notebooks, {name: checked[0][name] for name in given}, out) as folders:
        for name, settings, folder in zip(chosen, checked, folders, strict=True):
            note_departure(folder / f"{name}.json", json.loads(json.dumps(settings)))
            if any(folder.iterdir()):
                shutil.copytree(folder, out, dirs_exist_ok=True, copy_function=os.replace)
                written.append(name)
            else:
                print(f"note: {name}.ipynb ran, but put nothing in its output_folder", file=sys.stderr)
    return written


def note_departure(record: Path, declared: Mapping[str, Any]) -> None:
    """A notebook holds copies of the defaults, so say when an edit to either has parted them."""
    used = json.loads(record.read_bytes())["parameters"] if record.exists() else declared
    if apart := [
        f"{name} = {used.get(name)}, not {value}" for name, value in declared.items() if used.get(name) != value
    ]:
        advice = "the chapters follow the package, and `python -m predprey.notebooks` rewrites the notebooks from it"
        print(f"note: {record.stem}.ipynb has {'; '.join(apart)}; {advice}", file=sys.stderr)
