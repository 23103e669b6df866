"""Building the site: figures, then pages, then one swap that publishes both."""

import re
import shutil
import sys
import time
from pathlib import Path

from filelock import FileLock, Timeout

from predprey import STUDIES
from predprey.common.cache import FOLDER_VARIABLE
from predprey.common.draft import QUICK_VARIABLE
from predprey.common.export import BOOK_MARKER
from predprey.common.fingerprint import PACKAGE, digest, study_fingerprint, versions
from predprey.common.validation import InputError
from predprey.tools import book
from predprey.tools.processes import run_workers
from predprey.tools.progress import progress
from predprey.tools.regenerate import run_notebooks, study_of

DRAFT_BANNER = "Draft build: few replicates and coarse maps. Its numbers and verdicts are not the book's."


def build(out: Path, quick: bool = False) -> Path:
    """Build the book into `out`/html, which changes only if every step succeeds. Returns the front page."""
    root, site, work = book.find(), out.resolve() / "html", out.resolve() / ".predprey-work"
    if site.exists() and not (site / BOOK_MARKER).exists() and (not site.is_dir() or any(site.iterdir())):
        raise InputError(f"{site} exists and is not a site that predprey built; move it, or choose another --out")
    if site.is_relative_to(root / "book"):
        raise InputError(f"--out {out} is inside the book's own text; choose a folder outside {root / 'book'}")
    work.mkdir(parents=True, exist_ok=True)
    variables = {FOLDER_VARIABLE: str(work / "cache"), QUICK_VARIABLE: str(int(quick))}
    try:
        with FileLock(work / "lock", timeout=0):
            start = time.perf_counter()
            figures = _figures(root, work, variables)
            drawn = time.perf_counter()
            pages = _pages(root, work, variables, DRAFT_BANNER if quick else "")
            _publish(pages, figures, site)
    except Timeout:
        raise InputError(f"another build is writing to {out}; wait for it, or choose another --out") from None
    print(f"Figures {drawn - start:.0f} s; claims and pages {time.perf_counter() - drawn:.0f} s", file=sys.stderr)
    return site / "index.html"


def _prune(folder: Path, keep: set[str]) -> None:
    for item in folder.glob("*"):
        if item.name not in keep:
            shutil.rmtree(item)


def _figures(root: Path, work: Path, variables: dict[str, str]) -> list[Path]:
    """A folder of files for each figure notebook, named after everything that the figure depends on."""
    store, quick = work / "figures", variables[QUICK_VARIABLE]
    folders = {
        notebook: store / f"{notebook.stem}-{digest([notebook], study_fingerprint(study_of(notebook)), quick)}"
        for notebook in sorted((root / "book" / "figures").glob("*.ipynb"))
    }
    _prune(work / "cache", {f"{study}-{study_fingerprint(study)}" for study in STUDIES})
    _prune(store, {folder.name for folder in folders.values()})
    missing = [notebook for notebook, folder in folders.items() if not folder.exists()]
    with run_notebooks(missing, {}, store, variables) as scratch:
        for notebook in missing:
            ready = scratch / f"ready-{notebook.stem}"
            ready.mkdir()
            for file in list(scratch.glob(f"{notebook.stem}.*")):
                file.rename(ready / file.name)
            shutil.copyfile(notebook, ready / notebook.name)
            ready.rename(folders[notebook])
    return list(folders.values())


def _pages(root: Path, work: Path, variables: dict[str, str], banner: str) -> Path:
    """Run Jupyter Book on a copy of the text. Only edited pages are rerun, and only if nothing else changed."""
    folder, stamp = work / "pages", work / "pages.stamp"
    source, html = folder / "source", folder / "html"
    files = [file for file in book.files(root) if file.parts[:2] != ("book", "figures") or file.suffix != ".ipynb"]
    code = [
        file for file in PACKAGE.rglob("*.*") if not {"__pycache__", "_book"} & set(file.relative_to(PACKAGE).parts)
    ]
    inputs = [*code, *(root / file for file in files if file.suffix != ".md")]
    state = digest(filter(Path.is_file, inputs), files, banner, versions(), work)
    if folder.exists() and not (stamp.exists() and stamp.read_text() == state):
        shutil.rmtree(folder)
    stamp.unlink(missing_ok=True)  # Sphinx does not repeat its warnings, so a failed run's pages are never reused
    for file in files:
        # The pages move up out of book/, so that the front page is index.html itself.
        content, copy = (root / file).read_bytes(), source.joinpath(*file.parts[file.parts[0] == "book" :])
        if file.name == "_toc.yml":
            content = re.sub(rb"(: +)book/", rb"\1", content)
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    with progress("Claims and pages", sum(file.suffix == ".md" for file in files)) as advance:
        run_workers([["site", source, html, banner]], variables, advance)
    stamp.write_text(state)
    return html


def _publish(pages: Path, figures: list[Path], site: Path) -> None:
    new, old = pages.with_name("new"), pages.with_name("old")
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    shutil.copytree(pages, new)
    for folder in figures:
        shutil.copytree(folder, new / "figures", dirs_exist_ok=True)
    (new / ".nojekyll").touch()
    (new / BOOK_MARKER).touch()
    try:
        if site.exists():
            site.rename(old)
        new.rename(site)
    finally:
        if old.exists() and not site.exists():
            old.rename(site)
    shutil.rmtree(old, ignore_errors=True)
