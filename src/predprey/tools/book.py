"""Where the book's text is, and making a copy of it."""

import shutil
import tempfile
from pathlib import Path

from predprey.common.validation import InputError

PARTS = ("_config.yml", "_toc.yml", "book")


def _is_book(folder: Path) -> bool:
    return all((folder / part).exists() for part in (*PARTS, "book/figures"))


def own_copy() -> Path:
    """The book that came with the package: inside an installed wheel, or around a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_book" if _is_book(package / "_book") else package.parents[1]


def find() -> Path:
    """The book in or above the current folder, or else the package's own."""
    here = Path.cwd()
    return next((folder for folder in (here, *here.parents) if _is_book(folder)), own_copy())


def files(root: Path) -> list[Path]:
    """The book's files, relative to `root`."""
    found = [root / "_config.yml", root / "_toc.yml", *(root / "book").rglob("*")]
    relative = sorted(file.relative_to(root) for file in found if file.is_file())
    return [file for file in relative if not any(part.startswith((".", "__")) for part in file.parts)]


def copy_to(folder: Path) -> None:
    """Write an editable copy of the book. Nothing that is already there is touched."""
    taken = [part for part in PARTS if (folder / part).exists() or (folder / part).is_symlink()]
    if taken:
        raise InputError(f"{folder} already has {', '.join(taken)}; nothing was written. Choose another folder")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".partial-") as scratch:
        for file in files(own_copy()):
            Path(scratch, file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(own_copy() / file, Path(scratch, file))
        for part in PARTS:
            Path(scratch, part).rename(folder / part)
