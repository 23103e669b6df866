"""The classifier's two compiled loops. They work for any map of four variables with the model's ten rates."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from predprey.common.compiled import equation, kernel
from predprey.foxes.model import Constants

# One orbit is a chain of dependent steps, which leaves a processor mostly idle. So LANES orbits are stepped
# together, out of one flat array whose fixed offsets let the compiler prove that it can use vector instructions.
LANES = 64
STATE, SAVED, LOWEST, PEAK, PERIOD, GAP, RODENTS, FOXES, ROWS = 10, 14, *range(18, 25)
NEAR = 1e-4  # an orbit has come back when it is this close, summed over its variables
BURST = 13  # steps between rescalings of the nudge; a prime, so that short cycles do not keep time with it


@equation
def _four(work: np.ndarray, row: int, i: int) -> Any:
    at = row * LANES + i
    return work[at], work[at + LANES], work[at + 2 * LANES], work[at + 3 * LANES]


@equation
def _put(work: np.ndarray, row: int, i: int, values: Any) -> None:
    at = row * LANES + i
    work[at], work[at + LANES], work[at + 2 * LANES], work[at + 3 * LANES] = values


@equation
def _rates(work: np.ndarray, i: int) -> Any:
    return Constants(*(_four(work, 0, i) + _four(work, 4, i) + _four(work, 8, i)[:2]))


@equation
def _advance(work: np.ndarray, i: int, state: Any) -> None:
    _put(work, STATE, i, state)
    lowest = work[LOWEST * LANES + i]
    for value in state:
        lowest = value if value < lowest else lowest  # unlike min, this remembers a negative past a NaN
    work[LOWEST * LANES + i] = lowest


@equation
def _note_return(work: np.ndarray, i: int, time: int, gap: float, rodents: float, foxes: float) -> None:
    """Fill PERIOD and the rows after it, the first time. It adds, since a store under a condition is slow."""
    a, b, c, d = _four(work, PERIOD, i)
    back = (gap < NEAR) & (a == 0)
    a, b = a + (time if back else 0.0), b + (gap if back else 0.0)
    _put(work, PERIOD, i, (a, b, c + (rodents if back else 0.0), d + (foxes if back else 0.0)))


@equation
def _load(orbits: np.ndarray, first: int, work: np.ndarray) -> int:
    """Fill the lanes; spare ones repeat the last orbit. Returns how many to step, since slow orbits are few."""
    work[:] = 0
    for row in range(SAVED):
        for i in range(LANES):
            value = orbits[row, min(first + i, orbits.shape[1] - 1)]
            work[row * LANES + i] = 0.0 if abs(value) < 1e-150 else value  # denormal numbers are very slow
    return min((orbits.shape[1] - first + 7) & -8, LANES)


@equation
def _unload(work: np.ndarray, first: int, orbits: np.ndarray, report: np.ndarray) -> None:
    for i in range(min(LANES, orbits.shape[1] - first)):
        for row in range(4):
            orbits[STATE + row, first + i] = work[(STATE + row) * LANES + i]
        for row in range(len(report)):
            report[row, first + i] = work[(LOWEST + row) * LANES + i]


class Loops(NamedTuple):
    """Each takes `orbits[10 rates + 4 variables, orbit]` and moves the variables on in place."""

    watch: Callable[[np.ndarray, int, int], np.ndarray]
    stretch: Callable[[np.ndarray, int], np.ndarray]


def compile_loops(step: Callable[..., Any], nudged: Callable[..., Any]) -> Loops:
    @kernel
    def watch(orbits: np.ndarray, skip: int, span: int) -> np.ndarray:
        """Run `skip` steps, then look `span` steps for a return.

        Reports the lowest value met; the most foxes in the span; and the time (0 if none) and gap of the first
        return, with the factors by which rodents and foxes had changed.
        """
        work, report = np.empty(ROWS * LANES), np.empty((6, orbits.shape[1]))
        for first in range(0, orbits.shape[1], LANES):
            lanes = _load(orbits, first, work)
            for _ in range(skip):
                for i in range(lanes):
                    _advance(work, i, step(_rates(work, i), *_four(work, STATE, i)))
            for i in range(lanes):
                _put(work, SAVED, i, _four(work, STATE, i))
            for time in range(1, span + 1):
                for i in range(lanes):
                    a, b, c, d = _four(work, SAVED, i)
                    x1, x2, y1, y2 = step(_rates(work, i), *_four(work, STATE, i))
                    _advance(work, i, (x1, x2, y1, y2))
                    work[PEAK * LANES + i] = max(work[PEAK * LANES + i], y1 + y2)
                    gap = abs(x1 - a) + abs(x2 - b) + abs(y1 - c) + abs(y2 - d)
                    _note_return(work, i, time, gap, x1 + x2, y1 + y2)
            for i in range(lanes):
                a, b, c, d = _four(work, SAVED, i)
                if work[PERIOD * LANES + i]:
                    work[RODENTS * LANES + i] /= a + b
                    work[FOXES * LANES + i] /= c + d
            _unload(work, first, orbits, report)
        return report

    @kernel
    def stretch(orbits: np.ndarray, steps: int) -> np.ndarray:
        """Run about `steps` steps. Reports the lowest value met, the most foxes, and the largest Lyapunov exponent."""
        # A smooth bump of weights makes the average converge far faster on quasiperiodic orbits, and
        # ignores the start, while the nudge is still turning towards the direction of fastest growth.
        bursts = steps // BURST
        weights = np.empty(bursts)
        for burst in range(bursts):
            place = (burst + 0.5) / bursts
            weights[burst] = math.exp(-1 / (place * (1 - place)))
        total = BURST * weights.sum()
        work, report = np.empty(ROWS * LANES), np.empty((3, orbits.shape[1]))
        for first in range(0, orbits.shape[1], LANES):
            lanes = _load(orbits, first, work)
            for i in range(lanes):
                # Where there are no foxes, a nudge must not bring any: their invasion would pass for chaos.
                foxes = 0.5 if work[(STATE + 2) * LANES + i] + work[(STATE + 3) * LANES + i] else 0.0
                _put(work, SAVED, i, (0.1, 0.7, foxes, -foxes))
            for weight in weights:
                for _ in range(BURST):
                    for i in range(lanes):
                        p, state = _rates(work, i), _four(work, STATE, i)
                        _put(work, SAVED, i, nudged(p, *(state + _four(work, SAVED, i))))
                        _advance(work, i, step(p, *state))
                for i in range(lanes):
                    a, b, c, d = _four(work, SAVED, i)
                    work[PEAK * LANES + i] = max(work[PEAK * LANES + i], work[(STATE + 3) * LANES + i])
                    size = math.sqrt(a * a + b * b + c * c + d * d) + 1e-300
                    _put(work, SAVED, i, (a / size, b / size, c / size, d / size))
                    work[PERIOD * LANES + i] += weight * math.log(size) / total
            _unload(work, first, orbits, report)
        return report

    return Loops(watch, stretch)
