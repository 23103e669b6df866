"""`predprey figures`: running some figures' notebooks with a user's settings."""

import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from predprey.common.validation import InputError, unknown
from predprey_book import studies
from predprey_book.figures.settings import Assignment, assignments
from predprey_book.files import check_destination, write_together
from predprey_book.processes import RunError
from predprey_book.site.publishing.work import all_files
from predprey_book.source_text import Notebook

if TYPE_CHECKING:
    from predprey_book.figures.figure import FigureFunction


def parameters_of(notebook: Notebook) -> dict[str, Assignment]:
    """What its parameters cell sets. papermill's own inspection misreads a line that a magic follows."""
    try:
        return {line.name: line for line in assignments(notebook.parameters or "") if line.name != "output_folder"}
    except SyntaxError as error:
        raise InputError(f"the parameters cell of {notebook.file} is not Python: {error.msg}") from None


def _to_pass(figure: "FigureFunction", given: Mapping[str, Any]) -> Mapping[str, Any]:
    """The values, checked, as the numbers and lists that papermill would pass."""
    try:
        settings = figure.settings(given) if given else {}
    except InputError:
        raise
    except Exception as error:
        raise RunError(f"the notebook {figure.id}.ipynb failed: {type(error).__name__}: {error}") from None
    return {name: list(value) if isinstance(value := settings[name], tuple) else value for name in given}


def regenerate(ids: Sequence[str], given: Mapping[str, Any], out: Path) -> list[str]:
    """Write these figures' files to `out`. With no ids, write every figure that takes the given parameters."""
    figures = list(studies.figures(ids).values())
    if given and not ids:
        takes = {item: parameters_of(item.notebook) for item in figures}
        if not (figures := [item for item in figures if given.keys() <= takes[item].keys()]):
            known = dict.fromkeys(name for names in takes.values() for name in names)
            strange = [unknown("parameter", name, known) for name in given if name not in known]
            raise InputError("\n".join(strange) or f"no one figure takes all of {', '.join(given)}")
    passed = {item: _to_pass(item, given) for item in figures}
    out = check_destination(out)

    from predprey_book.figures.execute import Job, running  # only now, so that bad input is refused sooner

    with tempfile.TemporaryDirectory(prefix="predprey-", ignore_cleanup_errors=True) as scratch:
        jobs = [Job(item.notebook, Path(scratch, item.id), values) for item, values in passed.items()]
        for job in jobs:
            job.folder.mkdir()
        with running(jobs) as ended:
            list(ended)
        made = {job.folder: all_files(job.folder) for job in jobs}
        write_together(out, {str(file.relative_to(top)): file.read_bytes() for top in made for file in made[top]})
    for folder in (folder for folder in made if not made[folder]):
        print(f"note: {folder.name}.ipynb ran, but put nothing in its output_folder", file=sys.stderr)
    return [folder.name for folder in made if made[folder]]
