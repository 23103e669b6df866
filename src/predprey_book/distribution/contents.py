"""The files that a book names. Nothing else in its folder is run, published or copied."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from predprey.common.validation import InputError
from predprey_book import book
from predprey_book.files import MODELS, PACKAGE, files_in, is_clutter
from predprey_book.source_text import Notebook, prose_and_code

_PAGES = (".md", ".ipynb", ".rst")
_CODE = re.compile(r".*\.(py|typed|js|css|svg|woff2|sha256)|LICENSE|LICENCES\.txt")  # the package's own kinds of file
_LINKS = re.compile(
    r"""(?mx)
    (?:src|href)="([^"]+)"
    | \]\(([^)\s]+)(?<!\.md)\)  # a link or a picture; a page is published by the table of contents alone
    | (?:\{(?:image|figure|include|literalinclude)\}|^:(?:file|load|figure):)\ +(\S+)
    | \{download\}`(?:[^`<]*<)?([^`>]+)
    """
)


def _texts(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Each text in a tree of YAML, with the key that it stands under."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else ((key, item) for item in value):
            yield from _texts(item, name)


def _settings(file: Path) -> Iterator[tuple[str, str]]:
    try:
        return _texts(yaml.load(file.read_bytes(), yaml.BaseLoader) if file.exists() else None)
    except yaml.YAMLError as error:
        raise InputError(f"{file} cannot be read: {error}") from None


def _pages(root: Path) -> Iterator[Path]:
    for key, name in _settings(root / "_toc.yml"):
        if key == "glob":
            yield from (file for suffix in _PAGES for file in sorted(root.glob(name + suffix)) if not is_clutter(file))
        elif key in ("root", "file"):
            yield from [file for suffix in ("", *_PAGES) if (file := root / (name + suffix)).is_file()][:1]


def _figures_in(code: str, names: list[str], figures: list[Path], own_way: list[Notebook]) -> Iterator[Path]:
    """Those that some code calls, or whose id or files are among these names.

    A notebook that saves in its `own_way` may give a file any name, so that name is looked for in its code.
    """
    modules = "|".join(["figures", *re.findall(r"figures as (\w+)", code)])
    called = re.findall(rf"""\b(?:{modules})(?:["']\))?\.(\w+)""", code)
    called += re.findall(r"\w+", " ".join(re.findall(r"\.figures import (.*)", code)))
    linked = {Path(name) for name in names if "figures/" in name}
    for file in figures:
        study, _, name = file.stem.partition("_")
        is_called = name in called and re.search(rf"""_book\.{study}\b|["']{study}["']|STUDIES""", code)
        if is_called or file.stem in (*names, *(link.stem for link in linked)):
            yield file
    yield from (notebook.file for notebook in own_way if any(link.name in notebook.source for link in linked))


def named_files(root: Path) -> list[Path]:
    """The pages in the table of contents, the files in _config.yml, and whatever those name in their turn."""
    figures, found = book.notebooks(root), set[Path]()
    own_way = [Notebook(file) for file in figures if b"FigureNotebook(" not in file.read_bytes()]
    waiting = [*_pages(root), root / "book" / "references.bib"]
    waiting += [root / name for _, name in _settings(root / "_config.yml")]
    while waiting:
        file = Path(os.path.normpath(waiting.pop()))
        if file in found or not os.path.isfile(file):  # noqa: PTH113  (pathlib's raises if a text is too long)
            continue
        found.add(file)
        prose, cells = prose_and_code(file) if file.suffix in _PAGES else ("", [])
        code = file.read_text("utf-8", "replace") if file.suffix == ".py" else "\n".join(cells)
        code = re.sub(r"(?m)(^|\s)#.*", "", code)
        names = [*map("".join, _LINKS.findall(prose)), *re.findall(r"""["']([^"'\n]+)(?=["'])""", code)]
        modules = [name.replace(".", "/") for name in re.findall(r"(?m)^ *(?:from|import) (\w[\w.]*)", code)]
        names += [module + ending for module in modules for ending in (".py", "/__init__.py")]
        waiting += [root / name[1:] if name.startswith("/") else file.parent / name for name in names]
        waiting += _figures_in(code, names, figures, own_way)
    return sorted(found)


def named_figures(root: Path) -> list[str]:
    return [file.stem for file in sorted({*named_files(root)} & {*book.notebooks(root)})]


def carried(root: Path) -> list[Path]:
    """What the package takes of the book at `root`, so that it can build it and make copies of it."""
    tops = [root / name for name in ("_config.yml", "_toc.yml", "requirements.txt", book.WORKFLOW)]
    return [*filter(Path.is_file, tops), *(file for file in named_files(root) if file.is_relative_to(root / "book"))]


def packaged(root: Path) -> dict[str, Path]:
    """The files of a wheel, by their places in it: this package's code, and the book at `root`."""
    code = {file.relative_to(top.parent).as_posix(): file for top in (MODELS, PACKAGE) for file in files_in(top)}
    own = {place: file for place, file in code.items() if _CODE.fullmatch(file.name) and "/_book/" not in place}
    return own | {f"predprey_book/_book/{file.relative_to(root).as_posix()}": file for file in carried(root)}
