"""The site's top folder: its markers, and the first edition's addresses, which had no `book/` in them."""

import json
import shutil
from html import escape
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from predprey_book.files import BOOK_MARKER
from predprey_book.site.assets import is_website

_FORWARD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>{title}</title>
<link rel="canonical" href="{address}">
<script>location.replace({quoted} + location.search + location.hash)</script>
<noscript><meta http-equiv="refresh" content="0; url={address}"></noscript>
<p>Go on to <a href="{address}">{title}</a>.</p>
</html>
"""


def _mark(app: Sphinx) -> None:
    if is_website(app):
        Path(app.outdir).mkdir(parents=True, exist_ok=True)
        for name in (BOOK_MARKER, ".nojekyll"):  # without the second, GitHub Pages does not serve _static
            Path(app.outdir, name).touch()


def _is_authors(app: Sphinx, address: str) -> bool:
    extras = [Path(app.confdir, extra) for extra in app.config.html_extra_path]
    return any((extra / address).exists() or (extra.is_file() and extra.name == address) for extra in extras)


def _forward(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.name != "html":
        return
    site, uri = Path(app.outdir), app.builder.get_target_uri
    moved = {page.removeprefix("book/"): page for page in app.env.found_docs}
    for old, page in (moved | {"index": app.config.root_doc}).items():
        if old in app.env.found_docs or old in ("search", "genindex") or _is_authors(app, f"{old}.html"):
            continue
        address, file = relative_uri(uri(old), uri(page)), site / f"{old}.html"
        title = escape(app.env.titles[page].astext())
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(_FORWARD.format(title=title, address=escape(address), quoted=json.dumps(address)).encode())
        for suffix in {Path(app.env.doc2path(page)).suffix, ".ipynb"}:
            source, copy = (site / "_sources" / f"{name}{suffix}" for name in (page, old))
            if source.exists() and page == f"book/{old}":
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, copy)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _mark)
    app.connect("build-finished", _forward, priority=600)  # once the notebooks for download are written
