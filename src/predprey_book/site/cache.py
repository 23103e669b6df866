"""What one build keeps for the next. Each entry is a ZIP file, whose checksums show any damage.

An entry that cannot be read is as good as none, and one that cannot be written is done without.
"""

import os
import shutil
import time
from contextlib import suppress
from pathlib import Path
from zipfile import ZipFile

from predprey_book.draft import is_quick


def cache_in(out: Path) -> Path:
    """It lies beside the site. Drafts have their own, so that making one costs the next full build nothing."""
    return out / ".predprey-work" / ("draft" if is_quick() else "full")


def store(entry: Path, stamp: str, folder: Path) -> None:
    """Keep a folder's files, with the `stamp` of what they were made from."""
    with suppress(OSError):
        entry.parent.mkdir(parents=True, exist_ok=True)
        with ZipFile(partial := entry.with_suffix(".partial"), "w", strict_timestamps=False) as archive:
            archive.comment = stamp.encode()
            for file in sorted(folder.rglob("*")):
                archive.write(file, file.relative_to(folder))
        partial.replace(entry)


def restore(entry: Path, stamp: str, folder: Path) -> bool:
    """Make a new `folder` of the kept files, if they are whole and have this stamp."""
    try:
        with ZipFile(entry) as archive:
            if archive.comment != stamp.encode():
                return False
            for item in archive.infolist():
                written = time.mktime((*item.date_time, 0, 0, -1))  # Sphinx goes by the dates of a page's pictures
                os.utime(archive.extract(item, folder), (written, written))
    except Exception:  # damage can take any form
        shutil.rmtree(folder, ignore_errors=True)
        return False
    return True
