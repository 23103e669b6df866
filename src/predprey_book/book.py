"""Where the book's text and notebooks are."""

import os
from contextlib import suppress
from pathlib import Path

from predprey.common.validation import InputError
from predprey_book.files import PACKAGE, is_clutter
from predprey_book.source_text import Notebook

NOTEBOOKS = Path("book", "figures")
WORKFLOW = Path(".github", "workflows", "pages.yml")
VARIABLE = "PREDPREY_BOOK"  # a build sets it, since a page may run in a folder outside the book


def _is_book(folder: Path) -> bool:
    config = folder / "_config.yml"
    return config.is_file() and ((folder / NOTEBOOKS).is_dir() or b"predprey_book.site" in config.read_bytes())


def own_copy() -> Path:
    """The book that came with the package: inside an installed wheel, or around a checkout."""
    return PACKAGE / "_book" if _is_book(PACKAGE / "_book") else PACKAGE.parents[1]


def around(folder: Path) -> Path:
    """The book in or above a folder, or else the package's own."""
    return next((place for place in (folder, *folder.parents) if _is_book(place)), own_copy())


def find() -> Path:
    """The book that is being built, or else the one around the current folder."""
    return Path(os.environ.get(VARIABLE) or around(Path.cwd()))


def _objection(file: Path) -> str:
    """Why a notebook is not a figure. One that is damaged is taken for one, so that running it names the cause."""
    if b'"parameters"' not in file.read_bytes():
        return "it has no cell tagged `parameters`"
    with suppress(InputError):
        if (own := Notebook(file).id) != file.stem:
            return f"it is a copy or a run of {own}. To make it one, give its FigureNotebook the id {file.stem!r}"
    return ""


def notebooks(root: Path) -> list[Path]:
    """A book's figure notebooks."""
    files = sorted((root / NOTEBOOKS).glob("*.ipynb"))
    return [file for file in files if file.is_file() and not is_clutter(file) and not _objection(file)]


def figure_ids(root: Path) -> list[str]:
    return sorted({file.stem for folder in {root, own_copy()} for file in notebooks(folder)})


def notebook(figure: str, root: Path) -> Path:
    """A figure's notebook in the book at `root`, or the package's if that book has dropped it."""
    mine, original = (folder / NOTEBOOKS / f"{figure}.ipynb" for folder in (root, own_copy()))
    if cause := why_no_figure(figure, root):
        raise InputError(cause)
    return mine if mine.exists() else original


def why_no_figure(figure: str, root: Path) -> str:
    """What is wrong, if a name is a notebook's but no figure's."""
    file = root / NOTEBOOKS / f"{figure}.ipynb"
    return f"{file} is not a figure, since {cause}" if file.is_file() and (cause := _objection(file)) else ""
