"""Putting a finished site in the old one's place, in one step."""

import shutil
from pathlib import Path

from predprey.common.validation import InputError
from predprey_book.files import BOOK_MARKER

_SIGNS_OF_OURS = (BOOK_MARKER, "_static/predprey.css")  # the first edition's stock build left only the second
_LEFT_BY_DESKTOPS = {".DS_Store", ".directory", "Thumbs.db", "desktop.ini"}


def _beside(site: Path, state: str) -> Path:
    return site.with_name(f".predprey-{state}-{site.name}")  # on the same disk, so that a rename will do


def _roll_back(site: Path) -> None:
    if _beside(site, "old").exists() and not site.exists():
        _beside(site, "old").rename(site)


def prepare(site: Path) -> None:
    """Refuse a folder that holds someone's own files, and undo a swap that was killed half way."""
    _roll_back(site)
    if not site.exists() or any((site / sign).exists() for sign in _SIGNS_OF_OURS):
        return
    if not site.is_dir() or {item.name for item in site.iterdir()} - _LEFT_BY_DESKTOPS:
        raise InputError(f"{site} exists and is not a site that predprey built; move it, or choose another --out")


def publish(pages: Path, site: Path) -> None:
    new, old = _beside(site, "new"), _beside(site, "old")
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        site.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(pages, new)
        if site.exists():
            site.rename(old)
        new.rename(site)
    finally:
        _roll_back(site)
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
