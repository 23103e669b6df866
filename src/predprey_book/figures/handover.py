"""In a build, the figure notebooks leave their results for the pages, so that nothing is computed twice.

A page leaves nothing, so what its code does can reach no other page, and no later build.
"""

import os
import pickle
import re
import sys
from hashlib import sha256
from pathlib import Path
from types import ModuleType
from typing import Any

from predprey.common.checksums import digest

LEAVE_IN = "PREDPREY_KEEP"  # for a figure notebook's kernel, this variable names that notebook's folder
TAKE_FROM = "PREDPREY_FIGURES"  # for a page's kernel, it names the folder that holds all of those


def leave(name: str, result: object) -> None:
    """Outside a build's figure notebook, this does nothing."""
    if folder := os.environ.get(LEAVE_IN):
        Path(folder, f".{name}").write_bytes(pickle.dumps(result))


def take(name: str, notebook: str = "*") -> Any:
    """What this notebook, or any, left under this name; or `None` if it must be computed here."""
    if not is_page() or _page_alters_package():
        return None
    left = sorted(Path(os.environ[TAKE_FROM]).glob(f"{notebook}/.{name}"))
    return pickle.loads(left[0].read_bytes()) if left else None


def checksum() -> str:
    """A short hash of all that the notebooks have left, by which a build sees whether its pages are out of date."""
    left = sorted(file for file in Path(os.environ[TAKE_FROM]).glob("*/.*") if file.is_file())
    return digest([(file.name, sha256(file.read_bytes()).hexdigest()) for file in left])


def is_page() -> bool:
    """Whether this code runs for a page that is being built."""
    return bool(os.environ.get(TAKE_FROM))


def _page_alters_package() -> bool:
    """Whether the page has set something in one of our modules, which a notebook's result would not show."""
    page = vars(sys.modules["__main__"])
    ours = [
        name for name, item in page.items() if isinstance(item, ModuleType) and item.__name__.startswith("predprey")
    ]
    alters = rf"\b({'|'.join(['predprey', *ours])})\.[\w.]+(\[.*\])? *[-+*/|]?=(?!=)|\b(setattr|patch)\b"
    return any(re.search(alters, cell) for cell in page.get("In", ()))
