"""A population that breeds once a year, and is held back by crowding.

With N animals::

    N' = N exp(r (1 − N / K))
"""

import numpy as np

from predprey.common.ensemble import Runs, Simulator
from predprey.common.parameters import parameter
from predprey.common.validation import Checked

YEARS = 40


class Parameters(Checked):
    """The growth rate, the capacity and the start."""

    # Each has a default, a symbol, a meaning, a unit and a range. Its origin is "stated" by the source, "inferred"
    # from it, or "chosen" by us.
    growth_rate: float = parameter(1.8, "r", "growth rate when rare", "per year", origin="chosen", ge=0, le=4)
    capacity: float = parameter(100, "K", "carrying capacity", "animals", origin="chosen", ge=1, le=1e9)
    initial_population: float = parameter(5, "N₀", "population at the start", "animals", origin="chosen", ge=0, le=1e9)


def next_year(p: Parameters, population: np.ndarray) -> np.ndarray:
    """What a `population` has become a year later."""
    return population * np.exp(p.growth_rate * (1 - population / p.capacity))


def _run_block(p: Parameters, rng: np.random.Generator, replicates: int, steps: int, final: bool) -> Runs:
    """Some `replicates` at once. A model with chance in it would draw from `rng`; here they are all alike."""
    population = np.full(replicates, p.initial_population)
    states = np.empty((replicates, 1 if final else steps + 1, 1))  # [replicate, time, variable]
    for year in range(steps + 1):
        states[:, 0 if final else year, 0] = population
        population = next_year(p, population)
    return Runs(states, last_time=np.full(replicates, steps))


simulate = Simulator(Parameters, ("population",), YEARS, _run_block)
