"""What every part of the Sphinx extension needs in order to add its own files to a site."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx


def is_website(app: Sphinx) -> bool:
    """Whether the output has a file for each page, as the links to figures and notebooks need."""
    return app.builder.name in ("html", "dirhtml")


def save(app: Sphinx, name: str, content: str | bytes) -> None:
    """Write a file of the site."""
    file = Path(app.outdir, name)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content.encode() if isinstance(content, str) else content)


def add_static(app: Sphinx, module_file: str, *on_every_page: str) -> None:
    """Publish the folder `static` beside a module in the site's `_static`, and load some of its styles and scripts."""

    def add(_app: Sphinx, config: Any) -> None:
        config.html_static_path = [str(Path(module_file).with_name("static")), *config.html_static_path]

    app.connect("config-inited", add)
    for name in on_every_page:
        if name.endswith(".css"):
            app.add_css_file(name, priority=700)  # before an author's own, which come at 800
        else:
            app.add_js_file(name)
