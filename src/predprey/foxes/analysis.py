"""Numbers from the fox-rodent model: the maps that we chose, and measurements on them.

In every function, `p` is the model's `Parameters`. A map has the `Axis` `x` across and `y` up, with `cells` along each,
and a `grid` is such a `ModeMap`.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from predprey.common.compiled import each, kernel
from predprey.common.libraries import pd
from predprey.common.parallel import pieces
from predprey.foxes import classify
from predprey.foxes.classify import CHAOTIC, EXTINCT, INFEASIBLE, QUASIPERIODIC, UNRESOLVED, Axis, ModeMap
from predprey.foxes.model import Constants, Parameters, next_year, satiation, simulate
from predprey.foxes.orbits import rates_of, state_of

CELLS = 300
COARSE = 60  # enough to measure a share
LIGHT_HARVESTS = np.linspace(0, 0.15, 31).round(4)

# The paper's axis ranges, and most of its panels' values, are lost from our copy. All of these are chosen.
W = Axis("predator_fecundity", 0, 5)
R1 = Axis("young_fecundity", 0, 40)
LOW_R1 = Axis("young_fecundity", 0, 10)
BASIN = Axis("initial_prey_young", 0, 3), Axis("initial_prey_adult", 0, 3)
MANY_RODENTS = {"initial_prey_young": 1.5, "initial_prey_adult": 1.5}
UNCOUPLED = {"consumption": 0.0, "half_saturation": 0.0}
NO_FOXES = {"initial_predator_young": 0.0, "initial_predator_adult": 0.0}
DOMAINS = {  # a point in each of the paper's domains A and B
    "A": {"young_fecundity": 26.0, "predator_fecundity": 0.9},
    "B": {"young_fecundity": 24.0, "predator_fecundity": 2.7},
}
SLOW_WAVE = {"prey_harvest": 0.7, "young_fecundity": 2.5, "predator_fecundity": 2.0}
BEATS = {"prey_harvest": 0.5, "young_fecundity": 2.75, "predator_fecundity": 3.0}  # searched for a deep envelope

NAMES = {QUASIPERIODIC: "Q", CHAOTIC: "C", INFEASIBLE: "IV", EXTINCT: "E", UNRESOLVED: "?"}
KINDS = ("1", "2", "3", "4", "6", "n", "Q", "C", "IV", "E", "?")  # n is any other period


def mode_map(p: Parameters, x: Axis = W, y: Axis = R1, cells: int = CELLS) -> ModeMap:
    """The `ModeMap` of what each cell settles into."""
    return classify.mode_map(p, x, y, cells)


def most_eaten(p: Parameters, years: int = classify.LONG_PERIOD, **varied: np.ndarray) -> np.ndarray:
    """The largest share of the young rodents eaten in any of so many settled `years`; NaN if an orbit is infeasible.

    `varied` is as for `classify.orbits_at`.
    """
    orbits = classify.orbits_at(p, **varied)
    lowest, most = classify.advance(orbits, 1000), np.zeros(orbits.shape[1])
    for some in pieces(len(most), 256):  # few enough to stay in the processor's cache
        part = orbits[:, some].copy()
        _note_eaten(rates_of(part), state_of(part), years, most[some], lowest[some])
    return np.where(lowest < 0, np.nan, most)


@kernel
def _note_eaten(rates: tuple, state: tuple, years: int, most: np.ndarray, lowest: np.ndarray) -> None:
    """Move many communities on. Raise `most` to each year's share eaten, and lower `lowest` to each year's numbers."""
    r1, r2, rho, v, w, c, alpha, half, h1, h2 = rates
    x1, x2, y1, y2 = state
    for _ in range(years):
        for i in each(len(most)):  # read `each` as `range`
            p = Constants(r1[i], r2[i], rho[i], v[i], w[i], c[i], alpha[i], half[i], h1[i], h2[i])
            most[i] = np.fmax(most[i], p.consumption * satiation(p, x1[i]) * y2[i] / x1[i])
            x1[i], x2[i], y1[i], y2[i] = next_year(p, x1[i], x2[i], y1[i], y2[i])
            lowest[i] = np.fmin(lowest[i], np.fmin(np.fmin(x1[i], x2[i]), np.fmin(y1[i], y2[i])))


def overeaten(p: Parameters, x: Axis = W, y: Axis = R1, cells: int = 100) -> np.ndarray:
    """For each cell of a map, whether settled foxes eat more young rodents than exist, yet none turns negative."""
    across, up = np.meshgrid(x.centres(cells), y.centres(cells))
    return most_eaten(p, **{x.name: across.ravel(), y.name: up.ravel()}).reshape(cells, cells) > 1


def overeaten_in(grid: ModeMap) -> np.ndarray:
    """`overeaten`, for each cell of a `grid` from `mode_map`. An orbit that comes within a tenth is watched longer."""
    most = 1.0 * (grid.foxes & (grid.mode != 1))  # in a steady state, it would make the adult rodents negative
    across, up = np.meshgrid(grid.x.centres(len(most)), grid.y.centres(len(most)))
    for years in (classify.LONG_PERIOD, 2000):
        if grid.p is not None and (unsure := (most > 0.9) & (most <= 1)).any():
            most[unsure] = most_eaten(grid.p, years, **{grid.x.name: across[unsure], grid.y.name: up[unsure]})
    return most > 1


def basins(p: Parameters, cells: int = CELLS) -> ModeMap:
    """The `ModeMap` over the rodents' starting numbers."""
    return mode_map(p, *BASIN, cells)


def rodents_alone(p: Parameters, cells: int = CELLS) -> ModeMap:
    """The `ModeMap` over the rodents' two fecundities, with no foxes."""
    return mode_map(p.replace(**UNCOUPLED, **NO_FOXES), Axis("adult_fecundity", 0, 40), R1, cells)


def kinds(modes: np.ndarray) -> np.ndarray:
    """The index in KINDS of each of these `modes`."""
    result = np.full(modes.shape, KINDS.index("n"), np.int8)
    for mode, name in (NAMES | {period: str(period) for period in (1, 2, 3, 4, 6)}).items():
        result[modes == mode] = KINDS.index(name)
    return result


def label(mode: int, foxes: bool) -> str:
    """The paper's notation for a `mode`: a period or a letter, with a small zero if there are no `foxes`."""
    return NAMES.get(mode, str(mode)) + ("" if foxes or mode <= INFEASIBLE else "₀")


def fate(p: Parameters) -> tuple[int, bool]:
    """The mode of one orbit, and whether its foxes persist."""
    mode, foxes = classify.fates(classify.orbits_at(p))
    return int(mode[0]), bool(foxes[0])


def area(grid: ModeMap, mode: int, foxes: bool = True) -> float:
    """The share of a `grid` that is in one `mode`, with `foxes` or without."""
    return float(((grid.mode == mode) & (grid.foxes == foxes)).mean())


def start_matters(p: Parameters, y: Axis = R1) -> np.ndarray:
    """For each cell, whether the paper's start and one with many rodents are both feasible but end differently."""
    first, second = mode_map(p, W, y), mode_map(p.replace(**MANY_RODENTS), W, y)
    differs = (kinds(first.mode) != kinds(second.mode)) | (first.foxes != second.foxes)
    known = [(grid.mode != INFEASIBLE) & (grid.mode != UNRESOLVED) for grid in (first, second)]
    return differs & known[0] & known[1]


def strips(grid: ModeMap) -> pd.DataFrame:
    """A `grid` as a table, with a row for each unbroken strip of like cells."""
    cells = len(grid.mode)
    codes = 2 * grid.mode.astype(np.int16) + grid.foxes
    row, first = np.nonzero(np.diff(codes, prepend=codes[:, :1] - 1))
    beyond = np.where(np.append(first[1:], 0) == 0, cells, np.append(first[1:], 0))
    edges = np.linspace(grid.x.low, grid.x.high, cells + 1).round(10)
    return pd.DataFrame(
        {
            "x_name": grid.x.name,
            "y_name": grid.y.name,
            "x_from": edges[first],
            "x_to": edges[beyond],
            "y": grid.y.centres(cells).round(10)[row],
            "mode": [NAMES.get(mode, str(mode)) for mode in grid.mode[row, first].tolist()],
            "foxes": grid.foxes[row, first].astype(int),
        }
    )


def totals(p: Parameters, steps: int, skip: int = 0) -> pd.DataFrame:
    """A table of the rodents and foxes of both ages, for `steps` years from the year `skip`."""
    states = simulate.runs(p, skip + steps, 1, 0).states[0, skip:]
    both = {"rodents": states[:, :2].sum(axis=1), "foxes": states[:, 2:].sum(axis=1)}
    return pd.DataFrame({"time": np.arange(skip, skip + steps + 1), **both}).dropna()


def main_period(p: Parameters, envelope: int = 1) -> float:
    """The rodents' strongest period, in years, after a running maximum over `envelope` years."""
    rodents = totals(p, 4094 + envelope, skip=5000).rodents.rolling(envelope).max().dropna().to_numpy()
    return _strongest_period(rodents)


def _strongest_period(values: np.ndarray) -> float:
    """The strongest period in 4,096 yearly `values`; NaN for a run that was cut short."""
    if len(values) < 4096:
        return np.nan
    return float(4096 / (1 + abs(np.fft.rfft((values - values.mean()) * np.hanning(4096))[1:]).argmax()))


class Envelope(NamedTuple):
    """The years of one `swing`; the `period` in which the peaks rise and fall; and their `depth`, as a share."""

    swing: float
    period: float
    depth: float


def fox_envelope(p: Parameters) -> Envelope:
    """The `Envelope` of the settled foxes, which is the line that joins their peaks."""
    foxes = totals(p, 4095, skip=5000).foxes.to_numpy()
    tops = peaks(foxes)
    if len(tops) < 2:
        return Envelope(np.nan, np.nan, np.nan)
    line = np.interp(np.arange(len(foxes)), tops, foxes[tops])
    return Envelope(float(np.diff(tops).mean()), _strongest_period(line), float(np.ptp(line) / np.ptp(foxes)))


def peaks(values: np.ndarray) -> np.ndarray:
    """The places in `values` that top the two on either side, so that a ripple within one swing does not count."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, 3, constant_values=np.inf), 5)
    return np.flatnonzero(windows[1:-1].argmax(axis=1) == 2)


def bifurcations(p: Parameters, axis: Axis, columns: int, years: int = 150) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Two tables, for `columns` values along an `axis`.

    The first has the young rodents and adult foxes met in so many settled `years`, and the second the Lyapunov
    exponent.
    """
    values = axis.centres(columns)
    orbits = classify.orbits_at(p, **{axis.name: values})
    exponents = pd.DataFrame({axis.name: values, "lyapunov": classify.lyapunov(orbits)})
    classify.advance(orbits, classify.BUDGET)
    visits = []
    for _ in range(years):
        classify.advance(orbits, 1)
        now = state_of(orbits)
        visits.append(pd.DataFrame({axis.name: values, "rodents": now.prey_young, "foxes": now.predator_adult}))
    feasible = pd.concat(visits)[np.tile(exponents.lyapunov.notna(), years)]
    distinct = feasible.round({"rodents": 3, "foxes": 3, axis.name: 6}).drop_duplicates()
    return distinct.sort_values(axis.name, kind="stable"), exponents


def basin_shares(p: Parameters, name: str, rates: Iterable[float], cells: int) -> pd.DataFrame:
    """A table of the share of starts that ends in each fate, at each of the `rates` of the harvest `name`."""
    rows = []
    for rate in rates:
        grid = basins(p.replace(**{name: rate}), cells)
        codes, counts = np.unique(2 * kinds(grid.mode) + grid.foxes, return_counts=True)
        rows += [(rate, KINDS[code // 2], code % 2, n / cells**2) for code, n in zip(codes, counts, strict=True)]
    return pd.DataFrame(rows, columns=["harvest", "mode", "foxes", "share"])
