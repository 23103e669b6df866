"""The one answer to "has anything changed?". Every cache is named or stamped by `fingerprint`."""

import hashlib
import os
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path

from predprey.common.draft import is_quick
from predprey.common.files import files_in

PACKAGE = Path(__file__).resolve().parents[1]
PRESENTATION = ("answers", "figures", "lab", "painting", "tasks")  # no model, analysis or claim may import these
_LARGEST_READ = 10_000_000  # bytes; a larger file is known by its size and date


def fingerprint(study: str = "", files: Iterable[Path] = (), *, numbers: bool = False) -> str:
    """A short hash of a study's source (or else the whole package's), the libraries, the draft flag and `files`.

    With `numbers`, it leaves out the study's PRESENTATION.
    """
    state = (_source(study, numbers), _libraries(), is_quick(), [(str(file), _content(file)) for file in files])
    return _hash(ascii(state).encode())


@cache
def versions() -> dict[str, str]:
    """The main libraries, for a figure's record."""
    return {name: version(name) for name in ("predprey", "numpy", "scipy", "numba", "pandas", "matplotlib")}


@cache  # a process keeps the code that it imported, whatever happens to the files
def _source(study: str, numbers: bool) -> str:
    folders = [PACKAGE / study, PACKAGE / "common"] if study else [PACKAGE]
    files = {file.relative_to(PACKAGE).as_posix(): file for folder in folders for file in files_in(folder)}
    left_out = ("_book/", *(f"{study}/{part}{end}" for part in PRESENTATION if numbers for end in "./"))
    code = [(name, _content(file)) for name, file in files.items() if not name.startswith(left_out)]
    return _hash(ascii(code).encode())


@cache
def _libraries() -> str:
    """Python, and everything installed. A distribution's folder is named for its version."""
    installed = {item.name for folder in sys.path for item in Path(folder).glob("*-info")}
    return _hash(ascii((sys.version, sorted(installed))).encode())


def _content(file: Path) -> str:
    status = file.stat()
    if status.st_size > _LARGEST_READ or not os.access(file, os.R_OK):
        return f"{status.st_size} {status.st_mtime_ns}"
    return _hash(file.read_bytes())


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
