"""The files that a person keeps in a folder, without what tools leave there, and whether any has changed."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import predprey
from predprey.common.checksums import contents, digest
from predprey.common.validation import InputError
from predprey_book.draft import is_quick

PACKAGE, MODELS = (Path(file).resolve().parent for file in (__file__, predprey.__file__))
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


def write_together(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace none of these files until all are written.

    Each waits beside its place, under a fixed name, so that what a killed process leaves goes at the next try. A
    temporary folder would not do, since on Windows a file that is moved out of one stays private.
    """
    waiting = {folder / name: (folder / name).with_name(f".partial-{Path(name).name}") for name in files}
    try:
        for spare, content in zip(waiting.values(), files.values(), strict=True):
            spare.parent.mkdir(parents=True, exist_ok=True)
            spare.write_bytes(content)
        for file, spare in waiting.items():
            spare.replace(file)
    finally:
        for spare in filter(Path.exists, waiting.values()):
            spare.unlink()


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


def fingerprint(*, files: Iterable[Path] = ()) -> str:
    """A short hash of both packages, Python and its libraries, whether this is a draft, and `files`."""
    code = [file for file in files_in(MODELS) + files_in(PACKAGE) if not file.is_relative_to(PACKAGE / "_book")]
    libraries = {item.name for folder in sys.path for item in Path(folder).glob("*-info")}  # named for their versions
    return digest(contents([*code, *files]), sys.version, sorted(libraries), is_quick())


def csv_encoding(table: str) -> str:
    """Excel knows UTF-8 only by its byte-order mark."""
    return "ascii" if table.isascii() else "utf-8-sig"
