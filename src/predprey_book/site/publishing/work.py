"""The folder beside a site in which builds keep their work. It is safe to delete."""

import os
import shutil
import sys
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from predprey.common.draft import is_quick

WORK = ".predprey-work"


@contextmanager
def work_folder(out: Path) -> Iterator[Path]:
    """Drafts have their own, so that making one costs the next full build nothing."""
    kind = "draft" if is_quick() else "full"
    if _can_write(out / WORK / kind):
        yield out / WORK / kind
        return
    print(
        f"note: {out / WORK} cannot be written to, so this build starts afresh and keeps nothing", file=sys.__stderr__
    )
    with tempfile.TemporaryDirectory(prefix="predprey-", ignore_cleanup_errors=True) as scratch:
        Path(scratch, kind).mkdir()
        yield Path(scratch, kind)


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "trial").write_bytes(b"")  # on Windows, a TemporaryFile that is denied tries again without end
        within = (folder.parent, *folder.parent.glob("lock"), *folder.rglob("*"))
        return all(os.access(item, os.R_OK | os.W_OK) for item in within)
    except OSError:
        return False


def all_files(folder: Path) -> list[Path]:
    return [item for item in folder.rglob("*") if item.is_file()]


def remove(item: Path) -> None:
    """A damaged cache may have a file where a folder should be, or the other way round."""
    if item.is_dir() and not item.is_symlink():
        shutil.rmtree(item)
    else:
        item.unlink(missing_ok=True)


def prune(folder: Path, keep: Collection[str]) -> None:
    """Leave `folder` a folder, with nothing in it but these names."""
    if not folder.is_dir():
        remove(folder)
        folder.mkdir(parents=True)
    for item in folder.iterdir():
        if item.name not in keep:
            remove(item)
