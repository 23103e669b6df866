"""Running the pages' code: on this Python, with the figure notebooks' files, and side by side where Sphinx can."""

import atexit
import re
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from docutils import nodes
from jupyter_client.kernelspec import find_kernel_specs
from myst_nb.sphinx_ import Parser
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from predprey_book import book
from predprey_book.figures import handover
from predprey_book.processes import build_kernel, until_started, with_variables


class PageError(SphinxError):
    category = "A page could not be run"


class PageParser(Parser):
    def parse(self, inputstring: str, document: nodes.document) -> None:
        try:
            until_started(partial(super().parse, inputstring, document))
        except Exception as error:
            cause = error.__cause__ or error
            raise PageError(f"{document['source']}: {type(cause).__name__}: {cause}") from error


def _set_kernels(app: Sphinx, config: Any) -> None:
    stack = ExitStack()
    stack.enter_context(build_kernel())
    figures = stack.enter_context(TemporaryDirectory(prefix="predprey-", ignore_cleanup_errors=True))
    variables = {handover.TAKE_FROM: figures, book.VARIABLE: str(book.around(Path(app.srcdir)))}
    stack.enter_context(with_variables(variables))
    app.connect("build-finished", lambda *_: stack.close(), priority=1000)
    atexit.register(stack.close)  # Sphinx tells no extension of Ctrl-C, or of a failure before it has begun
    # A notebook names the kernel that it was written on, which other machines seldom have.
    installed = "|".join(map(re.escape, sorted(find_kernel_specs())))
    config.nb_kernel_rgx_aliases = {**config.nb_kernel_rgx_aliases, f"(?i)(?!(?:{installed})$).*": "python3"}


def _deal_pages(app: Sphinx, env: Any, pages: list[str]) -> None:
    """Sphinx gives each process a run of pages in alphabetical order, so one would get all the chapters."""
    if numbering := app.extensions.get("sphinx_multitoc_numbering"):
        numbering.parallel_read_safe = True  # it only acts once all pages are read, but does not say so
    if not all(item.parallel_read_safe and item.parallel_write_safe for item in app.extensions.values()):
        app.parallel = 1  # or an author's extension would earn a warning, which ends our build
    if app.parallel > 1 and len(pages) > 5:  # Sphinx reads fewer in turn
        texts = {page: Path(env.doc2path(page)).read_bytes() for page in pages}
        by_work = sorted(pages, key=lambda page: (b"kernelspec" not in texts[page], -len(texts[page])))
        pages[:] = [page for hand in range(app.parallel) for page in by_work[hand :: app.parallel]]


def _report(app: Sphinx, _tree: nodes.document) -> None:
    if app.config.predprey_cache:
        print(f"Pages: {app.env.docname}", file=sys.__stderr__, flush=True)  # `predprey build` keeps Sphinx quiet


def setup(app: Sphinx) -> None:
    app.add_config_value("predprey_cache", "", "")  # `predprey build` sets it
    app.add_source_parser(PageParser, override=True)
    app.connect("config-inited", _set_kernels)
    app.connect("env-before-read-docs", _deal_pages)
    app.connect("doctree-read", _report)
