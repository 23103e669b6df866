"""Following many communities at once, to see whether each comes back on itself and whether a nudge to it grows.

A set of `orbits` is an array with a column for each: its ten rates, and then its present state.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from predprey.common.compiled import has_numba, lanes
from predprey.foxes.model import RATES, Constants, State

STATE = len(RATES)  # the row where the state begins
NEAR = 1e-4  # an orbit has come back when it is this close, summed over its variables
BURST = 13  # steps between rescalings of the nudge; a prime, so that short cycles do not keep time with it
NEGLIGIBLE = 1e-150  # smaller numbers are set to zero, before they shrink to where a processor handles them slowly

Map = Callable[..., State]


def rates_of(orbits: np.ndarray) -> Constants:
    """The rates of some `orbits`, each as an array."""
    return Constants(*orbits[:STATE])


def state_of(orbits: np.ndarray) -> State:
    """The present state of some `orbits`, each part as an array."""
    return State(*orbits[STATE:].copy())


class Watched(NamedTuple):
    """For each orbit: its most negative value or 0, the most foxes, and its first return, if `period` is not 0."""

    lowest: np.ndarray
    most_foxes: np.ndarray
    period: np.ndarray
    gap: np.ndarray  # how close it came
    rodent_change: np.ndarray  # the factor by which the rodents had changed by then
    fox_change: np.ndarray


class Stretched(NamedTuple):
    """For each orbit: its most negative value or 0, the most adult foxes, and the largest Lyapunov exponent."""

    lowest: np.ndarray
    most_foxes: np.ndarray
    exponent: np.ndarray


def _advance(step: Map, orbits: np.ndarray, lowest: np.ndarray) -> None:
    orbits[STATE:] = step(rates_of(orbits), *orbits[STATE:])
    np.fmin(lowest, np.fmin.reduce(orbits[STATE:]), out=lowest)


def _watch(step: Map, orbits: np.ndarray, skip: int, span: int) -> Watched:
    found = Watched(*np.zeros((6, orbits.shape[1])))
    for _ in range(skip):
        _advance(step, orbits, found.lowest)
    saved = orbits[STATE:].copy()
    for time in range(1, span + 1):
        _advance(step, orbits, found.lowest)
        state = orbits[STATE:]
        rodents, foxes, gap = state[:2].sum(axis=0), state[2:].sum(axis=0), abs(state - saved).sum(axis=0)
        np.fmax(found.most_foxes, foxes, out=found.most_foxes)
        back = (gap < NEAR) & (found.period == 0)
        found.period[back], found.gap[back] = time, gap[back]
        found.rodent_change[back] = rodents[back] / saved[:2, back].sum(axis=0)
        found.fox_change[back] = foxes[back] / saved[2:, back].sum(axis=0)
    return found


def _stretch(step: Map, nudged: Map, orbits: np.ndarray, nudge: np.ndarray, weights: np.ndarray) -> Stretched:
    found = Stretched(*np.zeros((3, orbits.shape[1])))
    for weight in weights:
        for _ in range(BURST):
            nudge[:] = nudged(rates_of(orbits), *orbits[STATE:], *nudge)
            _advance(step, orbits, found.lowest)
        np.fmax(found.most_foxes, state_of(orbits).predator_adult, out=found.most_foxes)
        size = np.linalg.norm(nudge, axis=0) + 1e-300
        nudge /= size
        found.exponent[:] += weight * np.log(size)
    return found


class Loops(NamedTuple):
    """The two ways to move orbits on, in place."""

    watch: Callable[[np.ndarray, int, int], Watched]
    stretch: Callable[[np.ndarray, int], Stretched]


def compile_loops(step: Map, nudged: Map) -> Loops:
    """The `Loops` of any map `step` with four variables and ten rates, whose Jacobian is `nudged`."""
    quick_watch, quick_stretch = lanes.loops(step, nudged, Constants)

    @np.errstate(all="ignore")
    def watch(orbits: np.ndarray, skip: int, span: int) -> Watched:
        """Run `skip` steps, and then look for a return during `span` more."""
        orbits[STATE:][abs(orbits[STATE:]) < NEGLIGIBLE] = 0
        return Watched(*quick_watch(orbits, skip, span, NEAR)) if has_numba() else _watch(step, orbits, skip, span)

    @np.errstate(all="ignore")
    def stretch(orbits: np.ndarray, steps: int) -> Stretched:
        """Run about `steps` steps, and measure how fast a small nudge grows."""
        orbits[STATE:][abs(orbits[STATE:]) < NEGLIGIBLE] = 0
        now, nudge = state_of(orbits), np.outer([0.1, 0.7, 0.5, -0.5], np.ones(orbits.shape[1]))
        nudge[2:, now.predator_young + now.predator_adult == 0] = 0  # or the foxes' invasion would pass for chaos
        # A smooth bump of weights makes the average converge far faster on quasiperiodic orbits, and
        # ignores the start, while the nudge is still turning towards the direction of fastest growth.
        place = (np.arange(steps // BURST) + 0.5) / (steps // BURST)
        weights = np.exp(-1 / (place * (1 - place)))
        weights /= BURST * weights.sum()
        if has_numba():
            return Stretched(*quick_stretch(orbits, nudge, weights, BURST))
        return _stretch(step, nudged, orbits, nudge, weights)

    return Loops(watch, stretch)
