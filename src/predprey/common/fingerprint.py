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
_LARGEST_READ = 10_000_000  # bytes; a larger file is known by its size and date


def fingerprint(study: str = "", files: Iterable[Path] = ()) -> str:
    """A short hash of a study's source (or else the whole package's), the libraries, the draft flag and `files`."""
    state = (_source(study), _libraries(), is_quick(), [(str(file), _content(file)) for file in files])
    return _hash(ascii(state).encode())


@cache
def versions() -> dict[str, str]:
    """The main libraries, for a figure's record."""
    return {name: version(name) for name in ("predprey", "numpy", "scipy", "numba", "pandas", "matplotlib")}


@cache  # a process keeps the code that it imported, whatever happens to the files
def _source(study: str) -> str:
    folders = [PACKAGE / study, PACKAGE / "common"] if study else [PACKAGE]
    files = {file.relative_to(PACKAGE): file for folder in folders for file in files_in(folder)}
    code = [(name.as_posix(), _content(file)) for name, file in files.items() if name.parts[0] != "_book"]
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
