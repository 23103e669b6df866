"""Herds and their outcomes under one reading, as estimates with their errors."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from predprey.pit import analysis
from predprey.pit.model import YEARS, Parameters
from predprey_book.claims.cache import cached
from predprey_book.claims.evidence import Estimate, Missing, Z, above, exactly, mean
from predprey_book.claims.readings import Setting
from predprey_book.pit.readings import Choices

S = Setting[Parameters, Choices]

HERDS = 4 * analysis.REPLICATES  # four times the paper's, so that its error outweighs ours
OUTCOMES = ("High", "Pit", "Low")
LEVELS = np.linspace(0, 2, 41).round(2)  # of predation noise: the paper's range
VISIBLE = 0.01  # of the herds: how far a peak must rise above the trough


def modelled(s: S, case: Parameters) -> Parameters:
    """The model that a set of the paper's numbers stands for."""
    return analysis.as_variances(case) if s.choices.noise_scale == "variance" else case


def habitat(s: S, name: str) -> Parameters:
    return analysis.habitats(s.p)[name]


def ends(s: S, cases: Iterable[Parameters], *, lag: bool = True) -> np.ndarray:
    """Densities in year 500, `[case, herd]`."""
    return cached(analysis.finals)([modelled(s, case) for case in cases], s.size(HERDS), YEARS, s.seed, lag)


def low(s: S, case: Parameters, herds: np.ndarray) -> Estimate:
    return mean(herds < s.choices.low_below * case.capacity)


def high(s: S, case: Parameters, herds: np.ndarray) -> Estimate:
    return mean(herds > s.choices.high_above * case.capacity)


def extinct(herds: np.ndarray) -> Estimate:
    return mean(herds < analysis.EXTINCT)


def outcomes(s: S, cases: Sequence[Parameters], *, lag: bool = True) -> pd.DataFrame:
    """For each case, the lead of each outcome; only the one that occurs is positive."""
    if s.choices.outcome_by == "averaged-growth":
        rows = [_by_growth(s, modelled(s, case)) for case in cases]
    else:
        rows = [_by_herds(s, *pair) for pair in zip(cases, ends(s, cases, lag=lag), strict=True)]
    return pd.DataFrame(rows, columns=OUTCOMES)


def _one_of(pit: float, mostly_high: float) -> tuple[float, float, float]:
    return min(-pit, mostly_high), pit, min(-pit, -mostly_high)


def _by_growth(s: S, case: Parameters) -> tuple[float, float, float]:
    top = max(analysis.equilibria(case, analysis.averaged_growth), default=0)
    return _one_of(exactly(analysis.pit_margin(case) > 0), exactly(top > s.choices.high_above * case.capacity))


def _by_herds(s: S, case: Parameters, herds: np.ndarray) -> tuple[float, float, float]:
    if s.choices.outcome_by == "peaks":
        third = np.digitize(herds / case.capacity, [1 / 3, 2 / 3])
        bottom, middle, top = (mean(third == place) for place in range(3))
        return _one_of(min(above(bottom - middle, VISIBLE), above(top - middle, VISIBLE)), above(top, bottom))
    bottom, top = low(s, case, herds), high(s, case, herds)
    return _one_of(min(above(share, s.choices.least_share) for share in (bottom, top)), above(top, bottom))


def along_noise(s: S, case: Parameters, levels: np.ndarray = LEVELS) -> pd.DataFrame:
    """`outcomes` at each level of predation noise."""
    return outcomes(s, [case.replace(predation_sd=tau) for tau in levels]).set_index(levels)


def at_high_noise(s: S, name: str) -> pd.DataFrame:
    """The same, from the level that the paper calls high to the top of its range."""
    if s.p.predation_sd > LEVELS[-1]:
        raise Missing("the high noise is above the paper's whole range")
    return along_noise(s, habitat(s, name), LEVELS[np.searchsorted(LEVELS, s.p.predation_sd) :])


def needs_herds(s: S) -> None:
    if s.choices.outcome_by == "averaged-growth":
        raise Missing("the averaged growth rate cannot see this change")


def table2(s: S, column: str = "") -> pd.DataFrame:
    """Each cell of Table 2, with our outcome and how well the paper's could have come from 1,000 of our herds."""
    cells = analysis.table2_cells()
    cells = cells[cells.parameter == column].reset_index(drop=True) if column else cells
    leads = outcomes(s, [analysis.changed(s.p, *cell) for cell in zip(cells.parameter, cells.change, strict=True)])
    papers = np.array([leads.at[row, outcome] for row, outcome in enumerate(cells.paper)])
    return cells.assign(ours=leads.idxmax(axis=1), pit=leads.Pit, fits=papers + both_sides(s))


def both_sides(s: S) -> float:
    """The 99% gap between a result of ours and one from the paper's 1,000 herds, in our standard errors."""
    return Z * (1 + s.size(HERDS) / 1000) ** 0.5
