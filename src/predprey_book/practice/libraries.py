"""Undoing what a student's code did to the libraries, which outlast its variables.

A module of `predprey` is noted only after the cell that first imports it, so that cell's changes to it stay.
"""

import math
import random
import sys

import numpy as np

_PRINTING, _ERRORS = np.get_printoptions(), np.geterr()
_contents = {item: dict(vars(item)) for item in (math, random, np, np.random)}


def note() -> None:
    """Remember what is in each module of the models that has been imported since."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] == "predprey" and module not in _contents:
            _contents[module] = dict(vars(module))


def restore() -> None:
    """Put back the names, as after the slip `np.random.seed = 1`, and then the settings and the shared dice."""
    for module, contents in _contents.items():
        vars(module).update(contents)
    np.set_printoptions(**_PRINTING)
    np.seterr(**_ERRORS)
    np.random.seed()  # noqa: NPY002
    random.seed()
