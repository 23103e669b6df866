"""Short hashes of values and files, by which a cache is seen to be current."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

_LARGEST_READ = 10_000_000  # bytes; a larger file is known by its size and date


def digest(*values: object) -> str:
    """A short hash of values whose `repr` tells all about them."""
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:16]


def contents(files: Iterable[Path]) -> str:
    """A short hash of some files' names and contents."""
    return digest([(str(file), _content(file)) for file in files])


def _content(file: Path) -> str:
    status = file.stat()
    if status.st_size > _LARGEST_READ or not os.access(file, os.R_OK):
        return f"{status.st_size} {status.st_mtime_ns}"
    return hashlib.sha256(file.read_bytes()).hexdigest()
