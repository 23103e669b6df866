"""Building the site: the figure notebooks, then Jupyter Book, then one swap that publishes both."""

import json
import os
import shutil
import sys
import time
from pathlib import Path

from filelock import FileLock, Timeout

from predprey.common import book
from predprey.common.draft import QUICK_VARIABLE
from predprey.common.files import files_in, is_clutter
from predprey.common.fingerprint import fingerprint
from predprey.common.validation import InputError
from predprey.tools import plain
from predprey.tools.processes import run_workers, with_variables
from predprey.tools.progress import progress
from predprey.tools.publish import prepare, publish
from predprey.tools.regenerate import note_departure, run_notebooks
from predprey.tools.work import WORK, current_cache, prune, work_folder


def build(out: Path, quick: bool = False) -> Path:
    """Build the book into `out`/html, which changes only if every step succeeds. Returns the front page."""
    root, out = book.find(), out.resolve()
    if not (root / "_toc.yml").is_file():
        raise InputError(f"the book in {root} has no _toc.yml, which lists its pages")
    site = (out / "html").resolve()
    (out / WORK).mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(out / WORK / "lock", timeout=0), with_variables({QUICK_VARIABLE: str(int(quick))}):
            prepare(site)
            work, start = work_folder(out), time.perf_counter()
            figures = _figures(root, work)
            drawn = time.perf_counter()
            pages = _pages(root, work)
            _add_missing(figures, pages / "figures")
            prepare(site)  # minutes have passed
            publish(pages, site)
    except Timeout:
        raise InputError(f"another build is writing to {out}; wait for it, or choose another --out") from None
    print(f"Figures {drawn - start:.0f} s; claims and pages {time.perf_counter() - drawn:.0f} s", file=sys.stderr)
    return site / "index.html"


def _figures(root: Path, work: Path) -> dict[Path, Path]:
    """The folder with each figure notebook's files. Only those that are out of date are run."""
    anything = fingerprint(files=[file for file in files_in(root) if file.suffix not in (".md", ".rst")])
    done = {}
    for notebook in sorted((root / book.NOTEBOOKS).glob("*.ipynb")):
        if not is_clutter(notebook) and b'"parameters"' in notebook.read_bytes():
            simple = plain.read(notebook)  # any other notebook can read anything
            stamp = fingerprint(simple.study, [notebook]) if simple else anything
            done[notebook] = work / "notebooks" / f"{notebook.stem}-{stamp}"
    prune(work / "notebooks", {folder.name for folder in done.values()})
    if stale := [notebook for notebook, folder in done.items() if not folder.exists()]:
        with run_notebooks(stale, {}, work / "notebooks", current_cache(work)) as folders:
            for notebook, folder in zip(stale, folders, strict=True):
                shutil.copyfile(notebook, folder / notebook.name)
                folder.rename(done[notebook])
    return done


def _pages(root: Path, work: Path) -> Path:
    """Run Jupyter Book into an empty folder. It reads again only the pages that are out of date."""
    html = work / "pages" / "html"
    shutil.rmtree(html, ignore_errors=True)
    unfinished = work / "pages" / "unfinished"
    if unfinished.exists():  # Sphinx does not repeat its warnings, so a failed run's pages are never reused
        shutil.rmtree(html.parent)
    html.mkdir(parents=True)
    unfinished.touch()
    with progress("Claims and pages", None) as advance:
        run_workers([["site", root, html, work]], {}, advance)
    unfinished.unlink()
    return html


def _add_missing(figures: dict[Path, Path], folder: Path) -> None:
    """The pages have brought the files of the figures that they show, and a link must give what is shown."""

    def copy(source: str, destination: str) -> None:
        if not os.path.lexists(destination):
            shutil.copyfile(source, destination)

    records = {files: files / f"{notebook.stem}.json" for notebook, files in figures.items()}
    # An author's altered copy of a notebook must not take the place of the original's files, so it goes last.
    for files, record in sorted(records.items(), key=lambda pair: not pair[1].exists()):
        if (folder / record.name).exists():
            note_departure(record, json.loads((folder / record.name).read_bytes())["parameters"])
        shutil.copytree(files, folder, dirs_exist_ok=True, copy_function=copy)
