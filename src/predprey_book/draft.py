"""Smaller sizes for `predprey build --quick`."""

import os

QUICK_VARIABLE = "PREDPREY_QUICK"


def is_quick() -> bool:
    return os.environ.get(QUICK_VARIABLE) == "1"


def sized(full: int, *, quick: int) -> int:
    """The source's own size, or a smaller one in a draft build."""
    return quick if is_quick() else full
