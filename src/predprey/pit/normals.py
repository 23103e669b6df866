"""NumPy's own standard normal numbers, to the last bit, but sooner. Drawing them is most of a herd's cost.

The method is the ziggurat, on NumPy's tables. NumPy calls its generator through a pointer and branches on a random
sign; here the generator, SFC64, stays in the processor's registers.
"""

import math
from typing import Any

import numpy as np
from numba.np.random import _constants as ziggurat

from predprey.common.compiled import equation, kernel

_SURE, _WIDTH, _HEIGHT = ziggurat.ki_double.astype(np.int64), ziggurat.wi_double, ziggurat.fi_double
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


@kernel
def _fill(values: np.ndarray, stored: np.ndarray) -> None:
    state, filled = (stored[0], stored[1], stored[2], stored[3]), 0
    while filled < len(values):
        word, state = _word(state)
        bits = np.int64(word)
        layer, sign, place = bits & 255, 1 - (bits >> 7 & 2), bits >> 9 & (2**52 - 1)
        size = place * _WIDTH[layer]
        if place >= _SURE[layer] and layer:  # in the wedge between the layer and the curve
            share, state = _uniform(state)
            if (_HEIGHT[layer - 1] - _HEIGHT[layer]) * share + _HEIGHT[layer] >= math.exp(-0.5 * size * size):
                continue
        while place >= _SURE[layer] and not layer:  # in the tail
            first, state = _uniform(state)
            second, state = _uniform(state)
            beyond = -_PER_TAIL * math.log1p(-first)
            if -2 * math.log1p(-second) > beyond * beyond:
                sign, size = 1 - (place >> 7 & 2), _TAIL + beyond
                break
        values[filled] = sign * size
        filled += 1
    stored[0], stored[1], stored[2], stored[3] = state


def standard_normal(rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    """`rng.standard_normal(shape)`, for a generator on SFC64."""
    values, saved = np.empty(shape), rng.bit_generator.state
    _fill(values.reshape(-1), saved["state"]["state"])
    rng.bit_generator.state = saved
    return values
