"""Rodents and arctic foxes, each in two age classes, with harvest.

With young and adult rodents x₁ and x₂, and young and adult foxes y₁ and y₂, all scaled::

    f = x₁ / (x* + x₁)                how well fed the foxes are
    u = x₁ − α f y₂                   young rodents left uneaten

    x₁' = (r₁ u + r₂ x₂) exp(−ρ u − x₂) (1 − h₁)
    x₂' = (u + v x₂) (1 − h₁)
    y₁' = w f y₂ (1 − h₂)
    y₂' = (y₁ (1 − y₁) + c y₂) (1 − h₂)
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from predprey.common.compiled import Values, equation, exp, kernel
from predprey.common.ensemble import Runs, Simulator
from predprey.common.parameters import parameter
from predprey.common.validation import Checked

YEARS = 200


class State(NamedTuple):
    """The community in one year: `prey_young`, `prey_adult`, `predator_young` and `predator_adult`."""

    prey_young: Values
    prey_adult: Values
    predator_young: Values
    predator_adult: Values


@equation
def satiation(p: Rates, x1: Values) -> Values:
    """f, how well fed the foxes are among `x1` young rodents, from 0 to 1."""
    return x1 / (p.half_saturation + x1 + 1e-300)  # the speck avoids 0 / 0 when x* = 0


@equation
def next_year(p: Rates, x1: Values, x2: Values, y1: Values, y2: Values) -> State:
    """Next year's `State`, from this year's rodents `x1` and `x2`, and foxes `y1` and `y2`."""
    fed = satiation(p, x1)
    u = x1 - p.consumption * fed * y2
    litters = p.young_fecundity * u + p.adult_fecundity * x2
    return State(
        prey_young=litters * exp(-p.competition_ratio * u - x2) * (1 - p.prey_harvest),
        prey_adult=(u + p.prey_survival * x2) * (1 - p.prey_harvest),
        predator_young=p.predator_fecundity * fed * y2 * (1 - p.predator_harvest),
        predator_adult=(y1 * (1 - y1) + p.predator_survival * y2) * (1 - p.predator_harvest),
    )


@equation
def nudged(
    p: Rates, x1: Values, x2: Values, y1: Values, y2: Values, dx1: Values, dx2: Values, dy1: Values, dy2: Values
) -> State:
    """What a small nudge `dx1`, `dx2`, `dy1`, `dy2` to the state `x1`, `x2`, `y1`, `y2` has become a year later.

    This is the Jacobian of `next_year`, applied to the nudge.
    """
    fed = satiation(p, x1)
    d_eaten = (1 - fed) / (p.half_saturation + x1 + 1e-300) * dx1 * y2 + fed * dy2
    u, du = x1 - p.consumption * fed * y2, dx1 - p.consumption * d_eaten
    litters = p.young_fecundity * u + p.adult_fecundity * x2
    d_litters = p.young_fecundity * du + p.adult_fecundity * dx2
    crowding = exp(-p.competition_ratio * u - x2)
    return State(
        (d_litters - litters * (p.competition_ratio * du + dx2)) * crowding * (1 - p.prey_harvest),
        (du + p.prey_survival * dx2) * (1 - p.prey_harvest),
        p.predator_fecundity * d_eaten * (1 - p.predator_harvest),
        ((1 - 2 * y1) * dy1 + p.predator_survival * dy2) * (1 - p.predator_harvest),
    )


@kernel
def orbit(p: Constants, start: tuple[Values, ...], steps: int, path: np.ndarray) -> int:
    """Follow one community from `start` for `steps` years, and write each year's state in a row of `path`.

    Returns the last year in which no number is negative. A `path` of one row ends up holding that year.
    """
    x1, x2, y1, y2 = start
    for year in range(steps + 1):
        row = path[min(year, len(path) - 1)]
        row[0], row[1], row[2], row[3] = x1, x2, y1, y2  # all at once would take seconds to compile
        x1, x2, y1, y2 = next_year(p, x1, x2, y1, y2)
        if not (min(x1, x2, y1, y2) >= 0 and x1 < np.inf):
            return year
    return steps


class Parameters(Checked):
    """The scaled model's parameters. The stated ones come from the captions of the paper's Figs. 4 and 6."""

    young_fecundity: float = parameter(
        10, "r₁", "fecundity of young rodents", origin="chosen", ge=0, le=1000, slider=(0.5, 40, 0.5)
    )
    adult_fecundity: float = parameter(10, "r₂", "fecundity of adult rodents", origin="stated", ge=0, le=1000)
    competition_ratio: float = parameter(
        1.56, "ρ", "crowding by young rodents, relative to adults", origin="stated", ge=0.001, le=100
    )
    prey_survival: float = parameter(0.15, "v", "yearly survival of adult rodents", origin="stated", ge=0, lt=1)
    predator_fecundity: float = parameter(
        1.5, "w", "fecundity of well-fed foxes", origin="chosen", ge=0, le=100, slider=(0.05, 5, 0.05)
    )
    predator_survival: float = parameter(0.33, "c", "yearly survival of adult foxes", origin="stated", ge=0, lt=1)
    consumption: float = parameter(0.45, "α", "young rodents eaten by a well-fed fox", origin="stated", ge=0, le=100)
    half_saturation: float = parameter(
        0.15, "x*", "young rodents at which foxes are half fed", origin="stated", ge=0, le=100
    )
    prey_harvest: float = parameter(
        0, "h₁", "share of rodents harvested", "per year", origin="stated", ge=0, le=1, slider=(0, 0.8, 0.01)
    )
    predator_harvest: float = parameter(
        0, "h₂", "share of foxes harvested", "per year", origin="stated", ge=0, le=1, slider=(0, 0.5, 0.01)
    )
    initial_prey_young: float = parameter(
        0.015, "x₁", "young rodents at the start", origin="stated", ge=0, le=1000, slider=(0, 3, 0.005)
    )
    initial_prey_adult: float = parameter(
        0.1, "x₂", "adult rodents at the start", origin="stated", ge=0, le=1000, slider=(0, 3, 0.005)
    )
    initial_predator_young: float = parameter(
        0.1, "y₁", "young foxes at the start", origin="stated", ge=0, le=1000, slider=(0, 0.6, 0.01)
    )
    initial_predator_adult: float = parameter(
        0.1, "y₂", "adult foxes at the start", origin="stated", ge=0, le=1000, slider=(0, 0.6, 0.01)
    )

    @property
    def start(self) -> tuple[float, ...]:
        return tuple(getattr(self, name) for name in STARTS)


class Constants(NamedTuple):
    """The ten rates as plain numbers, or as arrays for many communities at once."""

    young_fecundity: Values
    adult_fecundity: Values
    competition_ratio: Values
    prey_survival: Values
    predator_fecundity: Values
    predator_survival: Values
    consumption: Values
    half_saturation: Values
    prey_harvest: Values
    predator_harvest: Values


Rates = Parameters | Constants
RATES, COLUMNS = Constants._fields, State._fields
STARTS = tuple(f"initial_{name}" for name in COLUMNS)


def constants(p: Parameters, **arrays: Values) -> Constants:
    """The `Constants` of a set of parameters. Any rate that is named in `arrays` takes its values from there."""
    return Constants(**{name: getattr(p, name) for name in RATES} | arrays)


def _run_block(p: Parameters, _rng: object, runs: int, steps: int, final: bool) -> Runs:
    path = np.full((1 if final else steps + 1, 4), np.nan)
    last = orbit(constants(p), p.start, steps, path)
    return Runs(np.repeat(path[None], runs, axis=0), np.full(runs, last))


# simulate(p, steps=200, replicates=1, seed=None) gives a table of replicate, time and the four parts of `State`.
simulate = Simulator(
    Parameters,
    COLUMNS,
    YEARS,
    _run_block,
    cut_short="infeasible; the next year would hold a negative number of animals",
)
