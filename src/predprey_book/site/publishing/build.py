"""`predprey build`: Jupyter Book's own strict build into a fresh folder, and a rename that publishes it."""

import filecmp
import io
import re
import shutil
import sys
from contextlib import redirect_stderr
from pathlib import Path

from filelock import FileLock, Timeout

from predprey.common.checksums import digest
from predprey.common.validation import InputError
from predprey_book import book
from predprey_book.draft import QUICK_VARIABLE
from predprey_book.files import BOOK_MARKER
from predprey_book.processes import AT_ONCE, RunError, leaving_no_process, with_variables
from predprey_book.site.cache import cache_in, restore, store
from predprey_book.site.publishing.written import CLASH, beside, entries, write_list, written

_LEFT_BY_DESKTOPS = {".DS_Store", ".directory", "Thumbs.db", "desktop.ini"}


def build(out: Path, quick: bool = False) -> Path:
    """Build the book into `out`/html, which changes only if every step succeeds. Returns the front page."""
    root, out = book.find(), out.expanduser().resolve()
    if not (root / "_toc.yml").is_file():
        raise InputError(f"the book in {root} has no _toc.yml, which lists its pages")
    site = (out / "html").resolve()
    out.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(out / ".predprey-lock", timeout=0), with_variables({QUICK_VARIABLE: str(int(quick))}):
            _build(root, site, cache_in(out))
    except Timeout:
        raise InputError(f"another build is writing to {out}; wait for it, or choose another --out") from None
    return site / "index.html"


def _build(root: Path, site: Path, cache: Path) -> None:
    """Sphinx starts from what it knew after the last build that succeeded, and so skips the unchanged pages.

    What it knows after a failure is not kept, since it would not repeat the warnings of a page that it skips.
    """
    prepare(site)
    fresh = beside(site, "new")
    shutil.rmtree(fresh, ignore_errors=True)
    try:
        restore(cache / "pages.zip", digest(root, fresh), fresh)
        _jupyter_book(root, fresh / "html", cache)
        write_list(fresh / "html", entries(fresh / "html"))
        publish(fresh / "html", site)
        store(cache / "pages.zip", digest(root, fresh), fresh)
    finally:
        shutil.rmtree(fresh, ignore_errors=True)


def _jupyter_book(root: Path, html: Path, cache: Path) -> None:
    """What `jupyter-book build -W -n --keep-going` does, but with the chapters run side by side."""
    from jupyter_book.sphinx import build_sphinx

    overrides = {
        "external_toc_path": (root / "_toc.yml").as_posix(),
        "latex_individualpages": False,
        "nitpicky": True,
        "predprey_cache": str(cache),
    }
    html.mkdir(parents=True)
    with leaving_no_process(), redirect_stderr(io.StringIO()) as log:
        try:
            status = build_sphinx(
                root,
                html,
                noconfig=True,
                path_config=str(root / "_config.yml"),
                confoverrides=overrides,
                quiet=True,
                warningiserror=True,
                keep_going=True,
                jobs=AT_ONCE if sys.platform == "linux" else 1,  # Sphinx forks, which is safe only there
            )
        except Exception as error:  # Sphinx reports its own, so this is from reading the settings
            raise InputError(f"{root / '_config.yml'} cannot be used: {error}") from None
    if status:
        lines = re.sub(r"\x1b\[[0-9;]*m", "", log.getvalue()).strip().splitlines()
        if any("mystnb.exec" in line for line in lines):  # after a cell fails, so does every number in the prose
            lines = [line for line in lines if "mystnb.eval" not in line]
        raise RunError("\n".join([*lines, "the site did not build, for the reason above"]))


def _roll_back(site: Path) -> None:
    if beside(site, "old").exists() and not site.exists():
        beside(site, "old").rename(site)


def prepare(site: Path) -> None:
    """Refuse a folder that holds someone's own files, and undo a swap that was killed half way."""
    _roll_back(site)
    if not site.exists() or (site / BOOK_MARKER).exists():
        return
    if not site.is_dir() or {item.name for item in site.iterdir()} - _LEFT_BY_DESKTOPS:
        raise InputError(f"{site} exists and is not a site that predprey built; move it, or choose another --out")


def _carry_over(site: Path, new: Path) -> None:
    """Give the new site whatever someone has put in the old one, such as CNAME or .git."""
    for name in entries(site) - written(site):
        theirs, place = site / name, new / name
        place.parent.mkdir(parents=True, exist_ok=True)
        if theirs.is_dir() and not theirs.is_symlink():
            place.mkdir(exist_ok=True)
        elif not place.exists():
            shutil.copy2(theirs, place, follow_symlinks=False)
        elif not filecmp.cmp(theirs, place, shallow=False):
            raise InputError(CLASH.format(theirs))


def publish(new: Path, site: Path) -> None:
    """Put `new` in the place of `site`. They must be on one disk."""
    prepare(site)
    old = beside(site, "old")
    shutil.rmtree(old, ignore_errors=True)
    try:
        if site.exists():
            _carry_over(site, new)
            site.rename(old)
        new.rename(site)
    except PermissionError as error:  # Windows renames no folder that is in use
        raise InputError(f"{site} cannot be replaced ({error}); close what has it open, and build again") from None
    finally:
        _roll_back(site)
        shutil.rmtree(old, ignore_errors=True)
