"""Styles and scripts. All are local, and a page gets only those that it needs."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.fileutil import copy_asset_file

from predprey import STUDIES
from predprey.common.draft import is_quick
from predprey.common.fingerprint import PACKAGE

DRAFT_BANNER = "Draft build: few replicates and coarse maps. Its numbers and verdicts are not the book's."
_FRAME = ("tools.js", "chart.js", "link.js", "frame.js")
_WIDGET = "application/vnd.jupyter.widget-view+json"


def is_website(app: Sphinx) -> bool:
    """Whether the output has a file for each page, as the links to figures and notebooks need."""
    return app.builder.name in ("html", "dirhtml")


def _configure(app: Sphinx, config: Any) -> None:
    static = Path(__file__).with_name("static")
    config.html_static_path = [str(static), *config.html_static_path]
    config.html_favicon = config.html_favicon or str(static / "favicon.svg")
    options = config.html_theme_options
    if is_quick():
        options["announcement"] = DRAFT_BANNER
    if not options.get("launch_buttons", {}).get("thebe"):  # unasked for, its script throws on every page
        for listener in list(app.events.listeners["env-before-read-docs"]):
            if getattr(listener.handler, "__name__", "") == "init_thebe_core":
                app.disconnect(listener.id)


def _copy_labs(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static", "labs")
    folder.mkdir(parents=True, exist_ok=True)
    for name in _FRAME:
        copy_asset_file(PACKAGE / "common" / "lab" / name, folder / name)
    for file in (PACKAGE / "common" / "lab" / "vendor" / "uplot").iterdir():
        copy_asset_file(file, folder / file.name)
    for study in STUDIES:
        if (twin := PACKAGE / study / "lab.js").exists():
            copy_asset_file(twin, folder / f"{study}.js")


def _prefer_html_labs(app: Sphinx, tree: nodes.document) -> None:
    """A lab is both a widget and HTML. The widget needs a kernel, and its saved state would weigh the page down."""
    widgets = [item for item in tree.findall(nodes.container) if item.get("mime_type") == _WIDGET]
    labs = [item for item in widgets if 'class="pp-lab"' in item.parent.astext()]
    for item in labs:
        item.parent.remove(item)
    if len(labs) == len(widgets):
        getattr(app.env, "nb_metadata", {}).get(app.env.docname, {}).pop("js_files", None)


def _add_scripts(app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    body = context.get("body", "")
    if any(str(script.filename).endswith("maths.js") for script in context.get("script_files", ())):
        app.add_css_file("vendor/katex/katex.min.css")
        app.add_js_file("vendor/katex/katex.min.js", priority=400)
    if 'class="pp-filter"' in body:
        app.add_js_file("scorecard.js")
    studies = [study for study in STUDIES if f'data-study="{study}"' in body]
    if studies:
        app.add_css_file("labs/uPlot.min.css")
        app.add_js_file("labs/uPlot.iife.min.js")
        for name in (*_FRAME, *(f"{study}.js" for study in studies)):
            app.add_js_file(f"labs/{name}")


def _mend_citation_list(_app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: Any) -> None:
    """docutils gives the entries of a bibliography a role that screen readers no longer take for a list's item."""
    if "body" in context:
        context["body"] = context["body"].replace(' role="doc-biblioentry">', ' role="listitem">')


def setup(app: Sphinx) -> None:
    app.add_css_file("predprey.css", priority=700)  # before an author's own, which come at 800
    app.add_js_file("page.js")
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _copy_labs)
    app.connect("doctree-read", _prefer_html_labs)
    app.connect("html-page-context", _add_scripts, priority=600)  # once Sphinx has seen whether there is maths
    app.connect("html-page-context", _mend_citation_list)
