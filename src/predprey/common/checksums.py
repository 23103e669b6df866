"""Hashes of values and files, and the seal that shows a cache to be current and whole."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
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


def seal(marker: Path, files: Iterable[Path], stamp: str = "") -> None:
    """Note in `marker` what a cache's files hold, and the `stamp` of what they were made from."""
    with suppress(OSError):  # unsealed, they are only made again
        marker.write_text(_checksum(marker, files, stamp))


def is_sealed(marker: Path, files: Iterable[Path], stamp: str = "") -> bool:
    """False if the stamp has changed, or if any file has been added, lost or altered."""
    try:
        return marker.read_bytes() == _checksum(marker, files, stamp).encode()
    except OSError:
        return False


def _checksum(marker: Path, files: Iterable[Path], stamp: str) -> str:
    """Names count from the marker's folder, so that a cache still holds after a move."""
    return digest(stamp, [(file.relative_to(marker.parent).parts, _content(file)) for file in sorted(files)])
