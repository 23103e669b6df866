"""Building the site: Jupyter Book's own build into an empty folder, and then one swap that publishes it."""

import filecmp
import io
import re
import shutil
import sys
from contextlib import redirect_stderr
from pathlib import Path

from filelock import FileLock, Timeout

from predprey.common.checksums import is_sealed, seal
from predprey.common.draft import QUICK_VARIABLE
from predprey.common.validation import InputError
from predprey_book import book
from predprey_book.files import BOOK_MARKER
from predprey_book.processes import AT_ONCE, RunError, leaving_no_process, with_variables
from predprey_book.site.publishing.work import all_files, prune, remove, work_folder
from predprey_book.site.publishing.written import CLASH, beside, entries, write_list, written


def build(out: Path, quick: bool = False) -> Path:
    """Build the book into `out`/html, which changes only if every step succeeds. Returns the front page."""
    root, out = book.find(), out.expanduser().resolve()
    if not (root / "_toc.yml").is_file():
        raise InputError(f"the book in {root} has no _toc.yml, which lists its pages")
    site = (out / "html").resolve()
    out.mkdir(parents=True, exist_ok=True)
    with with_variables({QUICK_VARIABLE: str(int(quick))}), work_folder(out) as work:
        if (lock := work.with_name("lock")).is_dir():
            remove(lock)
        try:
            with FileLock(lock, timeout=0):
                prepare(site)
                pages = _pages(root, work)
                prepare(site)  # minutes have passed
                publish(pages, site)
        except Timeout:
            raise InputError(f"another build is writing to {out}; wait for it, or choose another --out") from None
    return site / "index.html"


def _pages(root: Path, work: Path) -> Path:
    """Sphinx skips the pages that have not changed, if its files are just as a successful build left them.

    After a failure they are not, which matters because Sphinx does not repeat a skipped page's warnings.
    """
    folder, marker = work / "pages", work / "pages.seal"
    html = folder / "html"

    def sphinx_files() -> list[Path]:
        return [file for file in all_files(folder) if not file.is_relative_to(html)]

    if not is_sealed(marker, sphinx_files()):
        prune(folder, keep=())
        remove(marker)
    remove(html)
    html.mkdir(parents=True)
    _jupyter_book(root, html, work)
    write_list(html, entries(html))
    seal(marker, sphinx_files())
    return html


def _jupyter_book(root: Path, html: Path, work: Path) -> None:
    """What `jupyter-book build -W -n --keep-going` does, but with the chapters run side by side."""
    from jupyter_book.sphinx import build_sphinx

    overrides = {
        "external_toc_path": (root / "_toc.yml").as_posix(),
        "latex_individualpages": False,
        "nitpicky": True,
        "predprey_work": str(work),
    }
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


_LEFT_BY_DESKTOPS = {".DS_Store", ".directory", "Thumbs.db", "desktop.ini"}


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


def publish(pages: Path, site: Path) -> None:
    new, old = beside(site, "new"), beside(site, "old")
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        shutil.copytree(pages, new)  # on Windows, what is moved out of a temporary folder stays private
        if site.exists():
            _carry_over(site, new)
            site.rename(old)
        new.rename(site)
    except PermissionError as error:  # Windows renames no folder that is in use
        raise InputError(f"{site} cannot be replaced ({error}); close what has it open, and build again") from None
    finally:
        _roll_back(site)
        for leftover in (pages, new, old):
            shutil.rmtree(leftover, ignore_errors=True)
