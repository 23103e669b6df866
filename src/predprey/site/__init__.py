"""The book's Sphinx extension: offline assets, labs, worksheets and notebook downloads."""

import os
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.fileutil import copy_asset_file

from predprey import STUDIES
from predprey.common.fingerprint import PACKAGE
from predprey.site import download, worksheet
from predprey.tools.processes import STEP_DONE

_FRAME = ("tools.js", "chart.js", "link.js", "frame.js")


def _configure(app: Sphinx, config: Any) -> None:
    static = Path(__file__).with_name("static")
    config.html_static_path.append(str(static))
    config.html_favicon = config.html_favicon or str(static / "favicon.svg")
    if config.predprey_banner:
        config.html_theme_options["announcement"] = config.predprey_banner


def _copy_labs(app: Sphinx) -> None:
    folder = Path(app.outdir, "_static", "labs")
    folder.mkdir(parents=True, exist_ok=True)
    for name in _FRAME:
        copy_asset_file(PACKAGE / "common" / "lab" / name, folder / name)
    for study in STUDIES:
        if (twin := PACKAGE / study / "lab.js").exists():
            copy_asset_file(twin, folder / f"{study}.js")


def _add_scripts(app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    body = context.get("body", "")
    if 'class="math' in body:
        app.add_css_file("vendor/katex/katex.min.css")
        app.add_js_file("vendor/katex/katex.min.js", priority=400)
    if 'class="pp-filter"' in body:
        app.add_js_file("scorecard.js")
    for study in STUDIES:
        if f'data-study="{study}"' in body:
            app.add_css_file("vendor/uplot/uPlot.min.css")
            for script in ("vendor/uplot/uPlot.iife.min.js", *(f"labs/{name}" for name in (*_FRAME, f"{study}.js"))):
                app.add_js_file(script)


def _deal_pages(app: Sphinx, env: Any, pages: list[str]) -> None:
    """Sphinx gives each process a run of pages in alphabetical order, so one would get all the chapters."""
    if numbering := app.extensions.get("sphinx_multitoc_numbering"):
        numbering.parallel_read_safe = True  # it only acts once all pages are read, but does not say so
    by_size = sorted(pages, key=lambda page: -Path(env.doc2path(page)).stat().st_size)
    hands = max(app.parallel, 1)
    pages[:] = [page for hand in range(hands) for page in by_size[hand::hands]]


def _page_read(app: Sphinx, _tree: nodes.document) -> None:
    # The lab's HTML stands in for its widgets, so their saved state would only weigh the page down.
    getattr(app.env, "nb_metadata", {}).get(app.env.docname, {}).pop("js_files", None)
    if app.config.predprey_figure_files:
        os.write(1, f"{STEP_DONE}{app.env.docname}\n".encode())


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("predprey_figure_files", False, "env")  # whether the build puts files in figures/
    app.add_config_value("predprey_banner", "", "html")
    app.add_css_file("predprey.css", priority=900)
    app.add_js_file("page.js")
    app.add_directive("worksheet", worksheet.Worksheet)
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _copy_labs)
    app.connect("html-page-context", _add_scripts)
    app.connect("env-before-read-docs", _deal_pages)
    app.connect("doctree-read", _page_read)
    download.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
