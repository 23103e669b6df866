"""Addresses: those without `book/`, which stored links have, and those that a page gives in raw HTML."""

import json
import posixpath
import re
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from predprey_book.website import is_website, save

_RELATIVE = re.compile(r'(?:(?<= href=")|(?<= src="))(?![\w+-]+:|/)[^"#?]+')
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


def _is_authors(app: Sphinx, address: str) -> bool:
    extras = [Path(app.confdir, extra) for extra in app.config.html_extra_path]
    return any((extra / address).exists() or (extra.is_file() and extra.name == address) for extra in extras)


def _forward(app: Any, error: Exception | None) -> None:
    if error or not is_website(app):
        return
    save(app, ".nojekyll", "")  # without it, GitHub Pages does not serve _static
    uri, moved = app.builder.get_target_uri, {page.removeprefix("book/"): page for page in app.env.found_docs}
    for old, page in (moved | {"index": app.config.root_doc}).items():
        name = Path(app.builder.get_outfilename(old)).relative_to(app.outdir).as_posix()
        if old in app.env.found_docs or old in ("search", "genindex") or _is_authors(app, name):
            continue
        address, title = relative_uri(uri(old), uri(page)), escape(app.env.titles[page].astext())
        save(app, name, _FORWARD.format(title=title, address=escape(address), quoted=json.dumps(address)))


def _mend_raw_links(app: Sphinx, tree: nodes.document, page: str) -> None:
    """They are written for PAGE.html, and the dirhtml builder puts each page in a folder of its own."""

    def moved(match: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), match[0]))
        uri, name = app.builder.get_target_uri, target.removesuffix(".html")
        return relative_uri(uri(page), uri(name) if name in app.env.found_docs else target)

    for raw in tree.findall(nodes.raw) if app.builder.name == "dirhtml" else ():
        raw[:] = [nodes.Text(_RELATIVE.sub(moved, raw.astext()))]


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _mend_raw_links, priority=100)  # before our own links are added
    app.connect("build-finished", _forward, priority=600)
