"""NumPy's own standard normal numbers, to the last bit, but sooner. Drawing them is most of a herd's cost.

The method is the ziggurat, on NumPy's tables. NumPy calls its generator through a pointer and branches on a random
sign; here the generator, SFC64, stays in the processor's registers.
"""

import math
from typing import Any

import numpy as np
from numba.np.random import _constants as ziggurat

from predprey.common.compiled import equation, kernel

# A word's lowest nine bits pick a layer and a sign, so the tables are there twice.
_SURE = np.tile(ziggurat.ki_double.astype(np.int64), 2)
_WIDTH, _HEIGHT = np.concatenate([ziggurat.wi_double, -ziggurat.wi_double]), ziggurat.fi_double
_TAIL, _PER_TAIL = ziggurat.ziggurat_nor_r, ziggurat.ziggurat_nor_inv_r


@equation
def _word(state: Any) -> Any:
    a, b, c, count = state
    word, u = a + b + count, np.uint64
    return word, (b ^ b >> u(11), c + (c << u(3)), (c << u(24) | c >> u(40)) + word, count + u(1))


@equation
def _uniform(state: Any) -> Any:
    word, state = _word(state)
    return np.int64(word >> np.uint64(11)) * 2.0**-53, state


@equation
def _in_the_tail(state: Any) -> Any:
    while True:
        first, state = _uniform(state)
        second, state = _uniform(state)
        beyond = -_PER_TAIL * math.log1p(-first)
        if -2 * math.log1p(-second) > beyond * beyond:
            return _TAIL + beyond, state


@kernel
def _fill(values: np.ndarray, stored: np.ndarray) -> None:
    state = (stored[0], stored[1], stored[2], stored[3])
    for index in range(len(values)):
        while True:
            word, state = _word(state)
            row, place = word & np.uint64(511), np.int64(word >> np.uint64(9)) & (2**52 - 1)
            value = place * _WIDTH[row]
            if place < _SURE[row]:
                break
            layer = np.int64(row) & 255
            if layer == 0:
                size, state = _in_the_tail(state)
                value = -size if place & 256 else size
                break
            share, state = _uniform(state)  # in the wedge between the layer and the curve
            if (_HEIGHT[layer - 1] - _HEIGHT[layer]) * share + _HEIGHT[layer] < math.exp(-0.5 * value * value):
                break
        values[index] = value
    stored[0], stored[1], stored[2], stored[3] = state


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """`rng.standard_normal(shape)`, for a generator on SFC64."""
    values, saved = np.empty(shape), rng.bit_generator.state
    _fill(values.reshape(-1), saved["state"]["state"])
    rng.bit_generator.state = saved
    return values
