"""The folder beside a site in which builds keep their work. It is safe to delete."""

import shutil
from collections.abc import Collection
from pathlib import Path

from predprey import STUDIES
from predprey.common.draft import is_quick
from predprey.common.fingerprint import fingerprint

WORK = ".predprey-work"


def work_folder(out: Path) -> Path:
    """Drafts have their own, so that making one costs the next full build nothing."""
    return out / WORK / ("draft" if is_quick() else "full")


def current_cache(work: Path) -> Path:
    """The folder for `common.cache`, without what is out of date."""
    prune(work / "cache", {f"{study}-{fingerprint(study, numbers=n)}" for study in STUDIES for n in (True, False)})
    return work / "cache"


def prune(folder: Path, keep: Collection[str]) -> None:
    for item in folder.glob("*"):
        if item.name not in keep:
            shutil.rmtree(item, ignore_errors=True)
