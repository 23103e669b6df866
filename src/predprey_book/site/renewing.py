"""Sphinx removes nothing from a site. This drops what an earlier build wrote and this one does not, and no more."""

import atexit
import os
import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from predprey_book.files import BOOK_MARKER
from predprey_book.site.assets import is_website
from predprey_book.tools.written import beside, entries, write_list, written


def _dates(site: Path) -> set[tuple[str, int]]:
    return {(name, (site / name).lstat().st_mtime_ns) for name in entries(site)}


def _start(app: Sphinx) -> None:
    if not is_website(app):
        return
    site = Path(app.outdir).resolve()
    ours, aside = written(site), beside(site, "old")
    write_list(site, ours)
    before = _dates(site)
    shutil.rmtree(aside, ignore_errors=True)

    def untouched() -> set[str]:
        return {name for name, _ in before & _dates(site)} - {BOOK_MARKER}

    def set_aside(_app: Sphinx, _env: Any) -> None:
        """Every page is about to be written. An extension that keeps its styles in the site may write them once."""
        styles = [Path(app.confdir, folder).resolve() for folder in app.config.html_static_path]
        for name in ours & untouched():
            if not any(map((site / name).is_relative_to, styles)):
                os.renames(site / name, aside / name)

    def finish(_app: Sphinx, error: BaseException | None) -> None:
        atexit.unregister(finish)
        for name in entries(aside) - entries(site) if error else ():
            os.renames(aside / name, site / name)
        shutil.rmtree(aside, ignore_errors=True)
        write_list(site, entries(site) - (untouched() - ours))

    app.connect("env-updated", set_aside, priority=0)
    app.connect("build-finished", finish, priority=2000)
    atexit.register(finish, app, KeyboardInterrupt())  # of which Sphinx tells no extension


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _start, priority=200)  # after the figure notebooks, and before anything is written
