"""The list that a site keeps of the files that a build wrote. No build removes any other."""

import re
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from predprey_book.files import BOOK_MARKER

CLASH = "no build wrote {}, and the new site has another file of that name; move it away"
_BUILT = re.compile(r"\w+/|(index|search|genindex|py-modindex)\.html|searchindex|objects|\.buildinfo|\.nojekyll")


def entries(site: Path) -> set[str]:
    """Every file, link and empty folder."""
    ends = (item for item in site.rglob("*") if item.is_symlink() or not item.is_dir() or not any(item.iterdir()))
    return {item.relative_to(site).as_posix() for item in ends}


def write_list(site: Path, names: Iterable[str]) -> None:
    site.mkdir(parents=True, exist_ok=True)
    (site / BOOK_MARKER).write_bytes("".join(f"{name}\n" for name in sorted({BOOK_MARKER, *names})).encode())


def written(site: Path) -> set[str]:
    """Those of a site's entries that are on its list."""
    marker = site / BOOK_MARKER
    if marker.exists() and not marker.stat().st_size:  # so the list must be guessed, and a wrong guess may lose nothing
        shutil.copytree(site, copy := site.with_name(f"{site.name}-0.1.0"), symlinks=True, dirs_exist_ok=True)
        print(f"note: {site} has no list of its files. If you miss one of yours, it is in {copy}", file=sys.__stderr__)
        write_list(site, (name for name in entries(site) if _BUILT.match(name) or (site / "book" / name).is_file()))
    return entries(site) & set(marker.read_text("utf-8").splitlines()) if marker.exists() else set()


def beside(site: Path, state: str) -> Path:
    return site.with_name(f".predprey-{state}-{site.name}")  # on the same disk, so that a rename will do
