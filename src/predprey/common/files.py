"""The files that a person keeps in a folder, without what tools and desktops leave there."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from predprey.common.validation import InputError

BOOK_MARKER = ".predprey-book"  # a build leaves it in its site
WORKING_COPIES = "my-notebooks"  # a student's work in the book's folder is no reason to build it again
_LEFT_BY_TOOLS = {
    WORKING_COPIES,
    "__pycache__",
    "__MACOSX",
    "_build",
    "node_modules",
    "Thumbs.db",
    "desktop.ini",
    "Icon\r",
}


def check_destination(folder: Path) -> Path:
    """The folder, with any ~ expanded. One within a built book is refused, so that its figures are never replaced."""
    folder = Path(os.path.expanduser(folder))  # noqa: PTH111  (pathlib's raises if there is no such user)
    resolved = folder.resolve()
    if any((parent / BOOK_MARKER).exists() for parent in (resolved, *resolved.parents)):
        raise InputError(f"{folder} is part of a built book; choose another folder for your own figures")
    return folder


def is_clutter(item: Path) -> bool:
    return item.name.startswith((".", "~$")) or item.name.endswith("~") or item.name in _LEFT_BY_TOOLS


def is_environment(folder: Path) -> bool:
    return (folder / "pyvenv.cfg").exists() or (folder / "conda-meta").exists()


def walk(folder: Path, above: frozenset[Path] = frozenset()) -> Iterator[Path]:
    """Every file, through links, and every folder that is not entered: clutter, an environment, a site or a loop."""
    above |= {folder.resolve(), *folder.resolve().parents}
    with suppress(PermissionError):
        for item in sorted(folder.iterdir()):
            with suppress(PermissionError):
                if not item.is_dir() or is_clutter(item) or is_environment(item) or (item / BOOK_MARKER).exists():
                    yield item
                else:
                    yield from [item] if item.resolve() in above else walk(item, above)


def files_in(folder: Path) -> list[Path]:
    return [item for item in walk(folder) if item.is_file() and not is_clutter(item)]
