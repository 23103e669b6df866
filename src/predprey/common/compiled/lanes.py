"""The loops of `predprey.foxes.orbits`, laid out for the compiler. Read them there; a test holds the two together.

One orbit is a chain of dependent steps, which leaves a processor mostly idle. So LANES orbits are stepped together, out
of one flat array whose fixed offsets let the compiler prove that it can use vector instructions.
"""

import math
from collections.abc import Callable

import numpy as np

from predprey.common.compiled import equation, kernel

LANES = 64

# The rows of that array, each of LANES numbers. The first ten hold the rates.
STATE = 10  # four rows
SAVED = NUDGE = 14  # four rows: `watch` keeps there the state to come back to, and `stretch` its nudge
LOWEST, MOST_FOXES = 18, 19  # both loops report the rows from here on
PERIOD, GAP, RODENTS, FOXES = 20, 21, 22, 23  # only in `watch`
EXPONENT = 20  # only in `stretch`
ROWS = 24

Four = tuple[float, float, float, float]


@equation
def _four(work: np.ndarray, row: int, i: int) -> Four:
    at = row * LANES + i
    return work[at], work[at + LANES], work[at + 2 * LANES], work[at + 3 * LANES]


@equation
def _put(work: np.ndarray, row: int, i: int, values: Four) -> None:
    at = row * LANES + i
    work[at], work[at + LANES], work[at + 2 * LANES], work[at + 3 * LANES] = values


@equation
def _rates(work: np.ndarray, i: int) -> tuple[float, ...]:
    return _four(work, 0, i) + _four(work, 4, i) + _four(work, 8, i)[:2]


@equation
def _advance(work: np.ndarray, i: int, state: Four) -> None:
    _put(work, STATE, i, state)
    lowest = work[LOWEST * LANES + i]
    for value in state:
        lowest = value if value < lowest else lowest  # unlike min, this remembers a negative past a NaN
    work[LOWEST * LANES + i] = lowest


@equation
def _note_return(work: np.ndarray, i: int, back: bool, found: Four) -> None:
    """Fill PERIOD and the rows after it, the first time. It adds, since a store under a condition is slow."""
    period, gap, rodents, foxes = _four(work, PERIOD, i)
    a, b, c, d = found if back & (period == 0) else (0.0, 0.0, 0.0, 0.0)
    _put(work, PERIOD, i, (period + a, gap + b, rodents + c, foxes + d))


@equation
def _load(orbits: np.ndarray, first: int, work: np.ndarray) -> int:
    """Fill the lanes; spare ones repeat the last orbit. Returns how many to step, since slow orbits are few."""
    work[:] = 0
    for row in range(SAVED):
        for i in range(LANES):
            work[row * LANES + i] = orbits[row, min(first + i, orbits.shape[1] - 1)]
    return min((orbits.shape[1] - first + 7) // 8 * 8, LANES)


@equation
def _unload(work: np.ndarray, first: int, orbits: np.ndarray, report: np.ndarray) -> None:
    for i in range(min(LANES, orbits.shape[1] - first)):
        for row in range(4):
            orbits[STATE + row, first + i] = work[(STATE + row) * LANES + i]
        for row in range(len(report)):
            report[row, first + i] = work[(LOWEST + row) * LANES + i]


def loops(
    step: Callable[..., tuple], nudged: Callable[..., tuple], rates: type
) -> tuple[Callable[..., np.ndarray], Callable[..., np.ndarray]]:
    """The kernels `watch` and `stretch` for a map, its Jacobian, and the named tuple that holds its rates."""

    @kernel
    def watch(orbits: np.ndarray, skip: int, span: int, near: float) -> np.ndarray:
        work, report = np.empty(ROWS * LANES), np.empty((6, orbits.shape[1]))
        for first in range(0, orbits.shape[1], LANES):
            lanes = _load(orbits, first, work)
            for _ in range(skip):
                for i in range(lanes):
                    _advance(work, i, step(rates(*_rates(work, i)), *_four(work, STATE, i)))
            for i in range(lanes):
                _put(work, SAVED, i, _four(work, STATE, i))
            for time in range(1, span + 1):
                for i in range(lanes):
                    a, b, c, d = _four(work, SAVED, i)
                    x1, x2, y1, y2 = step(rates(*_rates(work, i)), *_four(work, STATE, i))
                    _advance(work, i, (x1, x2, y1, y2))
                    work[MOST_FOXES * LANES + i] = max(work[MOST_FOXES * LANES + i], y1 + y2)
                    gap = abs(x1 - a) + abs(x2 - b) + abs(y1 - c) + abs(y2 - d)
                    _note_return(work, i, gap < near, (float(time), gap, x1 + x2, y1 + y2))
            for i in range(lanes):
                a, b, c, d = _four(work, SAVED, i)
                if work[PERIOD * LANES + i]:
                    work[RODENTS * LANES + i] /= a + b
                    work[FOXES * LANES + i] /= c + d
            _unload(work, first, orbits, report)
        return report

    @kernel
    def stretch(orbits: np.ndarray, nudge: np.ndarray, weights: np.ndarray, burst: int) -> np.ndarray:
        work, report = np.empty(ROWS * LANES), np.empty((3, orbits.shape[1]))
        for first in range(0, orbits.shape[1], LANES):
            lanes = _load(orbits, first, work)
            for i in range(lanes):
                at = min(first + i, orbits.shape[1] - 1)
                _put(work, NUDGE, i, (nudge[0, at], nudge[1, at], nudge[2, at], nudge[3, at]))
            for weight in weights:
                for _ in range(burst):
                    for i in range(lanes):
                        p, state = rates(*_rates(work, i)), _four(work, STATE, i)
                        _put(work, NUDGE, i, nudged(p, *(state + _four(work, NUDGE, i))))
                        _advance(work, i, step(p, *state))
                for i in range(lanes):
                    a, b, c, d = _four(work, NUDGE, i)
                    work[MOST_FOXES * LANES + i] = max(work[MOST_FOXES * LANES + i], work[(STATE + 3) * LANES + i])
                    size = math.sqrt(a * a + b * b + c * c + d * d) + 1e-300
                    _put(work, NUDGE, i, (a / size, b / size, c / size, d / size))
                    work[EXPONENT * LANES + i] += weight * math.log(size)
            _unload(work, first, orbits, report)
        return report

    return watch, stretch
