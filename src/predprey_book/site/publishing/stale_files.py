"""Sphinx removes nothing from a site. This drops what an earlier build wrote and this one does not, and no more."""

import atexit
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from predprey_book.files import BOOK_MARKER
from predprey_book.site.publishing.written import CLASH, beside, entries, write_list, written
from predprey_book.website import is_website


def _start(app: Sphinx) -> None:
    if not is_website(app) or app.config.predprey_cache:  # `predprey build` begins with an empty folder
        return
    site = Path(app.outdir).resolve()
    earlier, fresh, aside = written(site), {BOOK_MARKER}, beside(site, "old")
    theirs = entries(site) - earlier if earlier else set()
    write_list(site, earlier)
    shutil.rmtree(aside, ignore_errors=True)

    def list_each_write(event: str, about: tuple[Any, ...]) -> None:
        """Python tells of every file that this process writes. Dates could not tell those from someone else's."""
        if event == "os.rename" or (event == "open" and about[2] & (os.O_WRONLY | os.O_RDWR)):
            file = Path(str(about[1] if event == "os.rename" else about[0])).absolute()
            if file.is_relative_to(app.outdir) and (name := file.relative_to(app.outdir).as_posix()) not in fresh:
                if name in theirs:
                    raise ExtensionError(CLASH.format(file))
                fresh.add(name)
                with (site / BOOK_MARKER).open("ab") as listed:  # at once, in case the build is killed
                    listed.write(f"{name}\n".encode())

    def set_aside(_app: Sphinx, _env: Any) -> None:
        """Every page is about to be written. An extension that keeps its styles in the site may write them once."""
        styles = [Path(app.confdir, folder).resolve() for folder in app.config.html_static_path]
        for name in earlier - fresh:
            if not any(map((site / name).is_relative_to, styles)):
                os.renames(site / name, aside / name)

    def finish(_app: Sphinx, error: BaseException | None) -> None:
        atexit.unregister(finish)
        for name in entries(aside) - entries(site) if error else ():
            os.renames(aside / name, site / name)
        shutil.rmtree(aside, ignore_errors=True)
        write_list(site, written(site))

    sys.addaudithook(list_each_write)
    app.connect("env-updated", set_aside, priority=0)
    app.connect("build-finished", finish, priority=2000)
    atexit.register(finish, app, KeyboardInterrupt())  # of which Sphinx tells no extension


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _start, priority=200)  # after the figure notebooks, and before anything is written
