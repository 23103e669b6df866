"""`predprey figures`: running some figures' notebooks with a user's settings."""

import json
import os
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from predprey.common.validation import InputError, unknown
from predprey_book import book, studies
from predprey_book.figures.cells import Notebook
from predprey_book.files import check_destination


def regenerate(ids: Sequence[str], given: Mapping[str, Any], out: Path) -> list[str]:
    """Write these figures' files to `out`. With no ids, write every figure that takes the given parameters."""
    figures = studies.figures(ids)
    checked: dict[str, dict[str, Any]] = {name: {} for name in figures}
    if given:
        chosen = [name for name, item in figures.items() if ids or given.keys() <= item.fields.keys()]
        if not chosen:
            known = dict.fromkeys(name for item in figures.values() for name in item.fields)
            strange = [unknown("parameter", name, known) for name in given if name not in known]
            raise InputError("\n".join(strange) or f"no one figure takes all of {', '.join(given)}")
        checked = {name: json.loads(json.dumps(figures[name].settings(given))) for name in chosen}  # lists, not tuples
    out = check_destination(out)
    out.mkdir(parents=True, exist_ok=True)

    from predprey_book.tools.execute import Job, running  # only now, so that bad input is refused sooner

    with tempfile.TemporaryDirectory(dir=out.resolve(), prefix=".partial-") as scratch:
        jobs = [
            Job(Notebook(book.notebook(name, book.find())), Path(scratch, name), {key: settings[key] for key in given})
            for name, settings in checked.items()
        ]
        for job in jobs:
            job.folder.mkdir()
        with running(jobs) as ended:
            list(ended)
        written = [job.folder.name for job in jobs if any(job.folder.iterdir())]
        for name in written:  # only once all have succeeded
            shutil.copytree(Path(scratch, name), out, dirs_exist_ok=True, copy_function=os.replace)
    for name in (name for name in checked if name not in written):
        print(f"note: {name}.ipynb ran, but put nothing in its output_folder", file=sys.stderr)
    return written
