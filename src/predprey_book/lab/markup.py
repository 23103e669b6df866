"""A lab for a browser: its scripts, its styles, its place in a page, and a whole page of its own."""

import json
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from predprey_book.files import PACKAGE

WIDGET_MIME = "application/vnd.jupyter.widget-view+json"
_HERE = Path(__file__).parent
_UPLOT = _HERE / "vendor" / "uplot"
_VIEW = ("tools", "dom", "marks", "map", "probe", "chart", "player", "stage", "kept", "card", "csv", "pointer", "view")
_HOSTS = {"page": ("link", "trail", "controls", "note", "frame"), "notebook": ("notebook",)}

_PAGE = """<!DOCTYPE html>
<html lang="en" class="pp-alone">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<main>{lab}</main>
<script>{script}</script>
</body>
</html>
"""


def _joined(files: Iterable[Path]) -> str:
    return "\n".join(file.read_text(encoding="utf-8") for file in files)


def style() -> str:
    return _joined([_UPLOT / "uPlot.min.css", _HERE / "lab.css"])


def script(studies: Iterable[str], host: str = "page") -> str:
    """One script, with these studies' twins. For a notebook it is a module, as anywidget wants."""
    frame = [_HERE / f"{name}.js" for name in (*_VIEW, *_HOSTS[host])]
    own = [file for study in studies for file in sorted((PACKAGE / study).glob("[!.]*.js"))]
    licence = _joined([_UPLOT / "LICENSE"])
    return f'"use strict";\n/* uPlot:\n{licence} */\n' + _joined([_UPLOT / "uPlot.iife.min.js", *frame, *own])


def element(lab: dict[str, Any]) -> str:
    """`lab` is a declaration as JSON. The frame replaces the words inside."""
    return (
        f'<div class="pp-lab" id="lab" role="group" aria-label="{escape(lab["title"])}" data-study="{lab["study"]}" '
        f'data-lab="{escape(json.dumps(lab, separators=(",", ":")))}">'
        f"<p><b>{escape(lab['title'])}.</b> This lab needs JavaScript, or a running notebook.</p></div>"
    )


def page(lab: dict[str, Any]) -> str:
    return _PAGE.format(title=escape(lab["title"]), style=style(), lab=element(lab), script=script([lab["study"]]))
