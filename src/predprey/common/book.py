"""Where the book's text is, and making a copy of it."""

import shutil
import tempfile
from pathlib import Path

from predprey.common.files import files_in
from predprey.common.fingerprint import PACKAGE
from predprey.common.validation import InputError

PARTS = ("_config.yml", "_toc.yml", "book")
NOTEBOOKS = Path("book", "figures")


def _is_book(folder: Path) -> bool:
    config = folder / "_config.yml"
    return config.is_file() and ((folder / NOTEBOOKS).is_dir() or b"predprey.site" in config.read_bytes())


def own_copy() -> Path:
    """The book that came with the package: inside an installed wheel, or around a checkout."""
    return PACKAGE / "_book" if _is_book(PACKAGE / "_book") else PACKAGE.parents[1]


def find() -> Path:
    """The book in or above the current folder, or else the package's own."""
    here = Path.cwd()
    return next((folder for folder in (here, *here.parents) if _is_book(folder)), own_copy())


def notebook(figure: str, root: Path) -> Path:
    """A figure's notebook in the book at `root`, or the package's if that book has dropped it."""
    mine, original = (folder / NOTEBOOKS / f"{figure}.ipynb" for folder in (root, own_copy()))
    return mine if mine.exists() else original


def copy_to(folder: Path) -> None:
    """Write an editable copy of the book. Nothing that is already there is touched."""
    taken = [part for part in PARTS if (folder / part).exists() or (folder / part).is_symlink()]
    if taken:
        raise InputError(f"{folder} already has {', '.join(taken)}; nothing was written. Choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    root = own_copy()
    with tempfile.TemporaryDirectory(dir=folder, prefix=".partial-") as scratch:
        for file in (root / "_config.yml", root / "_toc.yml", *files_in(root / "book")):
            copy = Path(scratch, file.relative_to(root))
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
        for part in PARTS:
            Path(scratch, part).rename(folder / part)
