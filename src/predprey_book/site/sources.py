"""Which files are pages, and when a page must be read again."""

import re
from pathlib import Path
from typing import Any

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx

from predprey.common.checksums import contents
from predprey_book import book
from predprey_book.files import fingerprint, is_environment, walk
from predprey_book.site import notebooks
from predprey_book.tools.work import prune


def _pattern(name: str) -> str:
    return re.sub(r"[\[\]*]", "?", name)


def _take_over_listing(app: Sphinx, config: Any) -> None:
    """Jupyter Book's `only_build_toc_files` lets hidden folders through, and fails if the path has a `[`."""
    if getattr(config, "external_toc_exclude_missing", False) and config.include_patterns == ["**"]:
        config.external_toc_exclude_missing, config.include_patterns = False, []


def _list_pages(app: Sphinx, config: Any) -> None:
    if not config.include_patterns:
        names = [*map(_pattern, config.external_site_map), *sorted(config.external_site_map.globs())]
        config.include_patterns = [name + suffix for name in names for suffix in ("", *config.source_suffix)]
    root = Path(app.srcdir)
    endless = [item for item in walk(root) if item.is_dir() and (item.is_symlink() or is_environment(item))]
    skipped = [_pattern(item.relative_to(root).as_posix()) for item in endless]
    config.exclude_patterns = [*config.exclude_patterns, *skipped, "._*", "**/._*", "**.predprey-*"]


def _out_of_date(app: Sphinx, env: Any, added: set[str], changed: set[str], _removed: set[str]) -> list[str]:
    """A page's code can read any file beside it, so its stamp covers all but the other pages."""
    pages = {page: Path(env.doc2path(page)) for page in env.found_docs}
    texts = set(pages.values())
    others = [file for file in notebooks.own_files(app, Path(app.srcdir)) if file not in texts]
    shared = fingerprint(
        files=[*others, *notebooks.seals(app), *book.notebooks(book.find()), *book.notebooks(book.own_copy())]
    )
    if not app.config.nb_execution_cache_path:  # jupyter-cache, if an author turns it on, looks only at the cells
        store = Path(app.doctreedir, "executed")
        prune(store, {shared})
        env.mystnb_config = env.mystnb_config.copy(execution_cache_path=str(store / shared))
    before = getattr(env, "predprey_stamps", {})
    env.predprey_stamps = {page: shared + contents([file]) for page, file in pages.items()}
    stale = [page for page in pages if before.get(page) != env.predprey_stamps[page] or _failed(env, page)]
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
