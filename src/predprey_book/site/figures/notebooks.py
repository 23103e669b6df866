"""Running the figure notebooks before the pages, and publishing their files.

A notebook's files are kept until it, the package or a library changes. One that may read files is run every time.
"""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from predprey.common.checksums import contents, digest, is_sealed, seal
from predprey.common.validation import InputError
from predprey_book import book
from predprey_book.book import FIGURES_VARIABLE
from predprey_book.distribution.contents import named_figures
from predprey_book.distribution.wheel import with_set_up
from predprey_book.files import MODELS, PACKAGE, fingerprint
from predprey_book.processes import RunError
from predprey_book.site.publishing.work import all_files, prune, remove
from predprey_book.source_text import INJECTED, Notebook, reads_files
from predprey_book.website import is_website

_SEAL = ".seal"


class NotebookError(SphinxError):
    category = "A figure could not be made"


def folder_of(figure: str) -> Path:
    return Path(os.environ[FIGURES_VARIABLE], figure)


def seals() -> list[Path]:
    """Files that change whenever one of the book's notebooks is run."""
    return sorted(Path(os.environ[FIGURES_VARIABLE]).glob(f"*/{_SEAL}"))


def shown_figures(app: Sphinx) -> list[str]:
    """The figures that some page shows at their defaults, and that have a notebook."""
    labels = {label for page in app.env.found_docs for label in app.env.metadata[page].get("pp_figures", ())}
    return sorted(labels & set(book.figure_ids(book.find())))


def _stamp(notebook: Notebook, package: str) -> str:
    unasked = notebook.file.parent.glob("matplotlibrc")
    return digest(package, contents(unasked), notebook.file.read_bytes())


def _is_current(notebook: Notebook, stamp: str) -> bool:
    folder = folder_of(notebook.file.stem)
    calls_another = re.search(r"(?<!predprey_book\.)\bfigures\b", notebook.source)
    return not (calls_another or reads_files(notebook.source)) and is_sealed(folder / _SEAL, _made(folder), stamp)


def _made(folder: Path) -> list[Path]:
    return [file for file in all_files(folder) if file != folder / _SEAL]


def _bring_up_to_date(figures: Iterable[str]) -> None:
    notebooks = {name: Notebook(book.notebook(name, book.find())) for name in figures}
    package = fingerprint()
    stamps = {name: _stamp(notebook, package) for name, notebook in notebooks.items()}
    if stale := [notebook for name, notebook in notebooks.items() if not _is_current(notebook, stamps[name])]:
        _run(stale, stamps)


_FOLDER = "results"  # where the notebook will write if a reader runs it again


def publishable(notebook: NotebookNode, name: str, output_folder: Path) -> str:
    """The notebook's text, as if it had been run in its own folder under `name`."""
    notebook.metadata.papermill.input_path = notebook.metadata.papermill.output_path = name
    notebook.metadata.papermill.parameters.output_folder = _FOLDER
    for cell in notebook.cells:
        if INJECTED in cell.metadata.get("tags", ()):
            cell.source = re.sub(
                r"(?ms)^output_folder = .*?(?=^\w+ = |\Z)", f'output_folder = "{_FOLDER}"\n', cell.source
            )
            if "id" in cell:
                cell.id = "injected-parameters"  # papermill's is random
        for output in cell.get("outputs", ()):
            for part in (output, output.get("data", {})):
                for key in part.keys() & {"text", "evalue", "text/plain", "text/markdown"}:
                    part[key] = _without_paths(part[key], output_folder)
            if "traceback" in output:
                output.traceback = [_without_paths(line, output_folder) for line in output.traceback]
    return nbformat.writes(notebook) + "\n"


def _without_paths(text: str, output_folder: Path) -> str:
    """A warning names the file that it came from, and a cell may print a path. Windows spells one in three ways."""
    text = re.sub(rf"{re.escape(tempfile.gettempdir())}.ipykernel_\d+.\d+\.py", "<cell>", text)
    words = {Path.home(): "~", book.find(): "<book>", output_folder: _FOLDER}
    words |= {package: f"<{package.name}>" for package in (MODELS, PACKAGE)}
    words |= {Path(prefix): "<python>" for prefix in (sys.base_prefix, sys.prefix)}
    for path in sorted(words, key=lambda path: -len(str(path))):
        for spelling in (str(path), path.as_posix(), repr(str(path))[1:-1]) if path != path.parent else ():
            text = text.replace(spelling, words[path])
    return text


def _run(notebooks: list[Notebook], stamps: dict[str, str]) -> None:
    from predprey_book.figures.execute import Job, running

    jobs = [Job(notebook, folder_of(notebook.file.stem), for_pages=True) for notebook in notebooks]
    for job in jobs:
        remove(job.folder)
        job.folder.mkdir()
    with running(jobs) as ended:
        for job, executed in ended:
            file = job.notebook.file
            (job.folder / file.name).write_bytes(publishable(executed, file.name, job.folder).encode())
            if _stamp(job.notebook, fingerprint()) == stamps[file.stem]:  # or something was edited while it ran
                seal(job.folder / _SEAL, _made(job.folder), stamps[file.stem])


def _run_the_books(app: Sphinx) -> None:
    """This comes before anything is written, so that a failure leaves the old site as it was."""
    try:
        figures = named_figures(Path(app.srcdir))
        prune(Path(os.environ[FIGURES_VARIABLE]), keep=figures)
        _bring_up_to_date(figures)
    except (InputError, RunError) as error:
        raise NotebookError(str(error)) from None


def _publish(app: Sphinx, _env: object) -> None:
    if not is_website(app):
        return
    figures = named_figures(Path(app.srcdir))
    borrowed = [name for name in shown_figures(app) if name not in figures]  # by a page built alone, for one
    _bring_up_to_date(borrowed)
    # A notebook that writes another figure's files must not replace them, so it is copied first.
    for name in sorted(figures + borrowed, key=lambda name: (folder_of(name) / f"{name}.json").exists()):
        hidden = shutil.ignore_patterns(".*")
        shutil.copytree(folder_of(name), Path(app.outdir, "figures"), ignore=hidden, dirs_exist_ok=True)
        executed = Path(app.outdir, "figures", f"{name}.ipynb")
        executed.write_bytes(with_set_up(executed.read_text("utf-8"), app.config.html_baseurl).encode())


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _run_the_books, priority=100)
    app.connect("env-updated", _publish)
