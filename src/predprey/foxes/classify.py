"""What does each orbit settle into? `orbits`, from `orbits_at`, has a column of rates and state for each."""

import math
from typing import NamedTuple

import numpy as np

from predprey.common.compiled import has_numba
from predprey.common.ensemble import check_size
from predprey.common.libraries import scipy
from predprey.common.parallel import in_parallel
from predprey.common.validation import InputError, unknown
from predprey.foxes import model
from predprey.foxes.model import Parameters
from predprey.foxes.orbits import STATE, Loops, compile_loops, rates_of, state_of

UNRESOLVED, QUASIPERIODIC, CHAOTIC, INFEASIBLE, EXTINCT = 0, -1, -2, -3, -4

BUDGET = 5000  # steps allowed for settling, before the Lyapunov exponent is asked
SHORT_PERIOD, LONG_PERIOD = 32, 256
SETTLED = 1e-9  # a return this close is a cycle
GONE = 1e-6  # a species this rare, and still falling, is lost
FLAT, STEEP = 1e-4, 2e-3  # Lyapunov exponents: within FLAT of zero is quasiperiodic, above STEEP is chaotic
SCOUTING = 400  # steps, by which most cycles have been found
WORTH_SCOUTING = 64  # orbits still open
ON_CURVE = 1e-3  # an orbit this close to a closed curve that attracts has joined it
TILE = 8192

LOOPS = compile_loops(model.next_year, model.nudged)
NAMES = (*model.RATES, *model.STARTS)


class Fates(NamedTuple):
    """For each orbit, its `mode` and whether its `foxes` persist.

    A positive mode is a period. The others are UNRESOLVED, QUASIPERIODIC, CHAOTIC, INFEASIBLE and EXTINCT.
    """

    mode: np.ndarray
    foxes: np.ndarray


class _Pool:
    """The orbits whose fate is still open."""

    def __init__(self, orbits: np.ndarray, loops: Loops) -> None:
        self.orbits, self.loops = orbits, loops
        self.cells = np.arange(orbits.shape[1])
        self.fates = Fates(np.zeros(len(self.cells), np.int16), np.zeros(len(self.cells), bool))

    def retire(self, modes: np.ndarray, foxes: np.ndarray) -> None:
        self.fates.mode[self.cells], self.fates.foxes[self.cells] = modes, foxes & (modes > INFEASIBLE)
        still_open = np.flatnonzero(modes == UNRESOLVED)
        self.cells, self.orbits = self.cells[still_open], self.orbits.take(still_open, axis=1)

    def watch(self, skip: int, span: int) -> np.ndarray:
        """Retire the cycles. Returns which of the others are creeping: nearly repeating, but not quite."""
        lowest, most_foxes, period, gap, rodent_change, fox_change = self.loops.watch(self.orbits, skip, span)
        x1, x2, y1, y2 = state_of(self.orbits)
        # Only the first near return counts, and it must be very near. So an orbit that is still spiralling in to
        # a fixed point is never taken for a cycle. A species that is rare but recovering keeps the case open too.
        lost = (most_foxes < GONE) & ~(fox_change >= 1)
        barren = (x1 + x2 < GONE) & ~(rodent_change >= 1)
        settled = (period > 0) & (gap < SETTLED)
        settled &= (lost | (abs(fox_change - 1) < GONE)) & (barren | (abs(rodent_change - 1) < GONE))
        modes = np.where(settled, period, UNRESOLVED)
        modes[settled & barren & lost] = EXTINCT
        modes[(lowest < 0) | ~np.isfinite(x1 + x2 + y1 + y2)] = INFEASIBLE
        self.retire(modes, ~lost)
        return ((period > 0) & (period <= SHORT_PERIOD))[modes == UNRESOLVED]

    def follow_scout(self, budget: int) -> bool:
        """Starts under the same rates share attractors. If one reaches waves, retire all that lie on its curve."""
        scout = self.orbits[:, :1].copy()
        mode, foxes = fates(scout, budget)
        if mode[0] != QUASIPERIODIC or not foxes[0]:  # without foxes, a neighbour could be one where they recover
            return False
        curve = np.empty((2 * BUDGET, 4))
        model.orbit(rates_of(scout[:, 0]), tuple(scout[STATE:, 0]), len(curve) - 1, curve)
        gaps = scipy.spatial.KDTree(curve[BUDGET:]).query(self.orbits[STATE:].T, distance_upper_bound=ON_CURVE)[0]
        self.retire(np.where(gaps < ON_CURVE, QUASIPERIODIC, UNRESOLVED), np.isfinite(gaps))
        return True

    def measure(self, steps: int) -> None:
        """Retire the orbits whose Lyapunov exponent is clear."""
        creeping = self.watch(0, LONG_PERIOD)
        early, late = (self.loops.stretch(self.orbits, steps) for _ in range(2))
        # Both halves must agree. A negative exponent means slow convergence, and leaves the case open.
        modes = np.full(len(self.cells), UNRESOLVED)
        modes[np.maximum(abs(early.exponent), abs(late.exponent)) < FLAT] = QUASIPERIODIC
        modes[np.minimum(early.exponent, late.exponent) > STEEP] = CHAOTIC
        modes[creeping] = UNRESOLVED
        modes[np.fmin(early.lowest, late.lowest) < 0] = INFEASIBLE
        self.retire(modes, late.most_foxes > GONE)


def fates(orbits: np.ndarray, budget: int = BUDGET, *, periods_only: bool = False, loops: Loops = LOOPS) -> Fates:
    """The `Fates` of some `orbits`, each dropped as soon as its own is known.

    :param budget: the years allowed for settling into a cycle.
    :param periods_only: leave the rest unresolved, and measure no Lyapunov exponent.
    :param loops: another map to follow, from `orbits.compile_loops`.
    """
    pool, done = _Pool(orbits.copy(), loops), 0
    one_model = not periods_only and loops is LOOPS and (orbits[:STATE] == orbits[:STATE, :1]).all()
    with np.errstate(invalid="ignore", over="ignore"):
        while len(pool.cells) and done < budget:
            skip = min(32 + done // 2, budget - done)
            pool.watch(skip, SHORT_PERIOD)
            done += skip + SHORT_PERIOD
            if one_model and done > SCOUTING and len(pool.cells) > WORTH_SCOUTING:
                one_model = pool.follow_scout(budget)
        if not periods_only:
            for steps in (budget // 4, budget // 2, budget, 2 * budget, 4 * budget):
                if len(pool.cells):
                    pool.measure(steps)
            pool.watch(0, LONG_PERIOD)
    return pool.fates


def orbits_at(p: Parameters, **varied: np.ndarray) -> np.ndarray:
    """A set of orbits, `[NAMES, orbit]`, under `p`. Each name in `varied` has an array, with a value for each."""
    return np.array(np.broadcast_arrays(*(varied.get(name, [getattr(p, name)]) for name in NAMES)), dtype=float)


def advance(orbits: np.ndarray, steps: int) -> np.ndarray:
    """Move `orbits` on by `steps` years, in place. Returns the lowest number that each met, or 0 if that is lower."""
    return LOOPS.watch(orbits, steps, 0).lowest


class Axis(NamedTuple):
    """The `name` of a parameter or starting value, and its range from `low` to `high`."""

    name: str
    low: float
    high: float

    def centres(self, cells: int) -> np.ndarray:
        """The middles of so many equal `cells`."""
        return self.low + (self.high - self.low) * (np.arange(cells) + 0.5) / cells


class ModeMap(NamedTuple):
    """The axes `x` and `y`, and the two parts of `Fates` for each cell, as `[row of y, column of x]`, about `p`."""

    x: Axis
    y: Axis
    mode: np.ndarray
    foxes: np.ndarray
    p: Parameters | None = None

    @property
    def foxless(self) -> np.ndarray:
        """Where the rodents go on alone."""
        return ~self.foxes & (self.mode > INFEASIBLE)


def mode_map(
    p: Parameters, x: Axis, y: Axis, cells: int, budget: int = BUDGET, *, periods_only: bool = False
) -> ModeMap:
    """The `ModeMap` about `p` over the axes `x` and `y`, with `cells` along each.

    Each cell is judged at its centre, by `fates` with this `budget` and `periods_only`.
    """
    for axis in (x, y):
        if axis.name not in NAMES:
            raise InputError(unknown("parameter", axis.name, NAMES))
        for value in axis.centres(cells)[[0, -1]]:
            p.replace(**{axis.name: value})
    if x.name == y.name:
        raise InputError(f"both axes are {x.name}; choose two different parameters")
    check_size(values=cells**2, work=cells**2 * budget)
    across, up = x.centres(cells), y.centres(cells)
    result = ModeMap(x, y, np.empty((cells, cells), np.int16), np.empty((cells, cells), bool), p)
    # Kernels like tiles that fit the processor's cache, shared among threads. NumPy likes them large.
    tiles = 2 * math.ceil(cells**2 / (2 * TILE)) if has_numba() else math.ceil(cells**2 / (8 * TILE))

    def classify_tile(tile: int) -> None:
        chosen = np.arange(tile, cells**2, tiles)  # spread over the map, so that tiles take equally long
        orbits = orbits_at(p, **{x.name: across[chosen % cells], y.name: up[chosen // cells]})
        result.mode.flat[chosen], result.foxes.flat[chosen] = fates(orbits, budget, periods_only=periods_only)

    list(in_parallel(classify_tile, range(tiles)))
    return result


def lyapunov(orbits: np.ndarray, steps: int = 4000, loops: Loops = LOOPS) -> np.ndarray:
    """The largest Lyapunov exponent of each of some `orbits` over `steps` settled years; NaN if it is infeasible.

    `loops` is as for `fates`.
    """
    moved = orbits.copy()
    before = loops.watch(moved, BUDGET, 0).lowest
    start = state_of(orbits)
    # Put back a trace of adult foxes, the last row, where `watch` rounded them to 0, so that they can still invade.
    moved[-1] += 1e-100 * (start.predator_young + start.predator_adult > 0)
    after = loops.stretch(moved, steps)
    return np.where(np.fmin(before, after.lowest) < 0, np.nan, after.exponent)
