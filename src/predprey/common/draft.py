"""Smaller sizes for `predprey build --quick`."""

import os
from collections.abc import Mapping
from typing import Any

QUICK_VARIABLE = "PREDPREY_QUICK"
# The settings of a figure that a draft makes smaller: what each is divided by, and the least that it leaves.
SIZES = {"replicates": (10, 100), "experiments": (10, 20), "cells": (5, 10)}


def is_quick() -> bool:
    return os.environ.get(QUICK_VARIABLE) == "1"


def sized(full: int, *, quick: int) -> int:
    """The source's own size, or a smaller one in a draft build."""
    return quick if is_quick() else full


def drafted(settings: Mapping[str, Any]) -> dict[str, Any]:
    """A figure's settings, with smaller SIZES in a draft build."""
    smaller = {
        name: min(settings[name], max(settings[name] // divisor, least))
        for name, (divisor, least) in SIZES.items()
        if is_quick() and isinstance(settings.get(name), int)
    }
    return {**settings, **smaller}
