"""Which files are pages, and when a page must be read again."""

import re
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx
from sphinx.errors import ConfigError
from sphinx.util.matching import Matcher

from predprey.common.checksums import contents, digest
from predprey_book import book
from predprey_book.distribution.contents import named_files
from predprey_book.figures import handover
from predprey_book.files import files_in, fingerprint, is_environment, walk
from predprey_book.practice import student
from predprey_book.source_text import Notebook, prose_and_code, reads_files


def _pattern(name: str) -> str:
    return re.sub(r"[\[\]*]", "?", name)


def _take_over_listing(app: Sphinx, config: Any) -> None:
    """Jupyter Book's `only_build_toc_files` lets hidden folders through, and fails if the path has a `[`."""
    if getattr(config, "external_toc_exclude_missing", False) and config.include_patterns == ["**"]:
        config.external_toc_exclude_missing, config.include_patterns = False, []


def _is_twin(notebook: Path, is_excluded: Callable[[Path], bool]) -> bool:
    """Whether jupytext pairs it with a Markdown page, which is then the one to build."""
    if not (page := notebook.with_suffix(".md")).exists() or is_excluded(page) or is_excluded(notebook):
        return False
    texts = [[cell.source.strip() for cell in student.cells_of(file)] for file in (page, notebook)]
    if texts[0] != texts[1] and page.stat().st_mtime < notebook.stat().st_mtime:
        advice = "run `jupytext --sync` on it, or list it under `exclude_patterns` in _config.yml"
        raise ConfigError(f"{notebook} is newer than {page.name}, and differs from it; {advice}")
    return True


def _list_pages(app: Sphinx, config: Any) -> None:
    if not config.include_patterns:
        names = [*map(_pattern, config.external_site_map), *sorted(config.external_site_map.globs())]
        config.include_patterns = [name + suffix for name in names for suffix in ("", *config.source_suffix)]
    root = Path(app.srcdir)
    listed = [file for pattern in config.include_patterns if pattern.endswith(".ipynb") for file in root.glob(pattern)]
    excluded = Matcher(config.exclude_patterns)
    twins = [file for file in listed if _is_twin(file, lambda item: excluded(item.relative_to(root).as_posix()))]
    endless = [item for item in walk(root) if item.is_dir() and (item.is_symlink() or is_environment(item))]
    skipped = [_pattern(item.relative_to(root).as_posix()) for item in (*endless, *twins)]
    config.exclude_patterns = [*config.exclude_patterns, *skipped, "._*", "**/._*", "**.predprey-*"]


def _readers(pages: dict[str, Path]) -> Iterator[str]:
    """The pages that may read files. One may also find a figure that does by a way that we cannot follow."""
    root = book.find()
    unnamed = {*book.notebooks(root)} - {*named_files(root)}
    any_figure = any(reads_files(Notebook(file).source) for file in unnamed)
    for page, file in pages.items():
        prose, code = prose_and_code(file)
        if ":load:" in prose or any(reads_files(cell) or (any_figure and "figures" in cell) for cell in code):
            yield page


def _out_of_date(app: Sphinx, env: Any, added: set[str], changed: set[str], _removed: set[str]) -> list[str]:
    """A page whose code may read files is run every time. Any other may still include a file, or call a figure."""
    pages = {page: Path(env.doc2path(page)) for page in env.found_docs}
    readers = list(_readers(pages))
    outputs = (Path(app.outdir), Path(app.doctreedir), Path(app.outdir).with_name("jupyter_execute"), *pages.values())
    others = [file for file in files_in(Path(app.srcdir)) if not any(map(file.is_relative_to, outputs))]
    others += [*book.notebooks(book.find()), *book.notebooks(book.own_copy())]
    shared = digest(fingerprint(files=others), handover.checksum())
    if not app.config.nb_execution_cache_path:  # jupyter-cache, if an author turns it on, looks only at the cells
        store = Path(app.doctreedir, "executed")
        if readers or not (store / shared).exists():
            shutil.rmtree(store, ignore_errors=True)
        env.mystnb_config = env.mystnb_config.copy(execution_cache_path=str(store / shared))
    before = getattr(env, "predprey_stamps", {})
    env.predprey_stamps = {page: shared + contents([file]) for page, file in pages.items()}
    stale = [page for page in pages if before.get(page) != env.predprey_stamps[page] or _failed(env, page)]
    stale += [page for page in readers if page not in stale]
    if stale or added or changed:  # if this run is cut short, the next must not trust the old stamps
        Path(app.doctreedir, ENV_PICKLE_FILENAME).unlink(missing_ok=True)
    return stale


def _failed(env: Any, page: str) -> bool:
    return not getattr(env, "nb_metadata", {}).get(page, {}).get("exec_data", {}).get("succeeded", True)


def _write_every_page(_app: Sphinx, env: Any) -> list[str]:
    """It takes seconds, and another build may have replaced the site since."""
    return sorted(env.found_docs)


def setup(app: Sphinx) -> None:
    app.connect("config-inited", _take_over_listing, priority=850)  # the contents are read at 900
    app.connect("config-inited", _list_pages, priority=950)
    app.connect("env-get-outdated", _out_of_date)
    app.connect("env-updated", _write_every_page)
