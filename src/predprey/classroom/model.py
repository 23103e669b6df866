"""Rabbits and foxes, with every birth, kill and death decided by chance.

With R rabbits and F foxes, and Bin(n, p) for the successes in n tries of chance p::

    births = Bin(R, b)                kills  = Bin(R, 1 − exp(−λ F))
    cubs   = Bin(kills, c)            deaths = Bin(F, d)

    R' = R + births − kills           F' = F + cubs − deaths

In the sequential order, this generation's newborn rabbits can be killed too, and its cubs can die.
"""

from __future__ import annotations

import math
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from predprey.common.compiled import equation, kernel
from predprey.common.ensemble import Runs, Simulator
from predprey.common.parallel import PIECE, pieces
from predprey.common.parameters import parameter
from predprey.common.validation import Checked

GENERATIONS = 100
CEILING = 1_000_000_000


class Dice(Protocol):
    """Whatever decides how many of some `trials` succeed, each with this `chance`."""

    def binomial(self, trials: Any, chance: float, /) -> float: ...


@equation
def next_generation(p: Constants, rabbits: float, foxes: float, chance: Dice) -> tuple[float, float]:
    """The `rabbits` and `foxes` one generation later. `chance` is a NumPy generator, or `NoLuck`."""
    births = chance.binomial(rabbits, p.prey_birth_rate)
    hunted = rabbits + births if p.sequential else rabbits
    kills = chance.binomial(hunted, 1 - math.exp(-p.predation_rate * foxes))
    cubs = chance.binomial(kills, p.pred_birth_rate)
    mortal = foxes + cubs if p.sequential else foxes
    deaths = chance.binomial(mortal, p.pred_death_rate)
    return rabbits + births - kills, foxes + cubs - deaths


class NoLuck:
    """Stands in for chance, and gives every draw its average. That turns the model into its mean-field map."""

    @staticmethod
    def binomial(trials: float, chance: float) -> float:
        return trials * chance


def mean_field(p: Parameters, steps: int = GENERATIONS) -> np.ndarray:
    """The numbers `[generation, species]` over `steps` generations without luck; fewer if they pass the ceiling."""
    rates, path = constants(p), [(float(p.prey_init), float(p.pred_init))]
    for _ in range(steps):
        state = next_generation(rates, *path[-1], NoLuck)
        if max(state) > CEILING:
            break
        path.append(state)
    return np.array(path)


class Parameters(Checked):
    """The article's six parameters, and the order of events. It states no rates, so we chose them."""

    prey_birth_rate: float = parameter(
        0.3, "b", "chance that a rabbit breeds", "per generation", origin="chosen", ge=0, le=1, slider=(0, 1, 0.01)
    )
    predation_rate: float = parameter(
        0.02, "λ", "hunting skill of each fox", "per generation", origin="chosen", ge=0, le=10, slider=(0, 0.1, 0.001)
    )
    pred_birth_rate: float = parameter(
        0.1, "c", "chance that a kill feeds a new cub", origin="chosen", ge=0, le=1, slider=(0, 1, 0.01)
    )
    pred_death_rate: float = parameter(
        0.1, "d", "chance that a fox dies", "per generation", origin="chosen", ge=0, le=1, slider=(0, 1, 0.01)
    )
    prey_init: int = parameter(50, "", "rabbits at the start", origin="inferred", ge=0, le=CEILING, slider=(0, 500, 1))
    pred_init: int = parameter(10, "", "foxes at the start", origin="inferred", ge=0, le=CEILING, slider=(0, 100, 1))
    update: Literal["simultaneous", "sequential"] = parameter("simultaneous", "", "order of events", origin="chosen")


class Constants(NamedTuple):
    """The parameters as plain numbers, which is how the equations take them."""

    prey_birth_rate: float
    predation_rate: float
    pred_birth_rate: float
    pred_death_rate: float
    sequential: bool


def constants(p: Parameters) -> Constants:
    """The `Constants` of a set of parameters."""
    rates = p.prey_birth_rate, p.predation_rate, p.pred_birth_rate, p.pred_death_rate
    return Constants(*rates, sequential=p.update == "sequential")


@kernel
def _run(p: Constants, rng: np.random.Generator, begin: int, end: int, states: np.ndarray, last: np.ndarray) -> None:
    """Carry `states[run, time, species]` from time `begin` to `end`. Lower `last[run]` if a run has to stop early."""
    for run in range(len(states)):
        row = min(begin, last[run], states.shape[1] - 1)
        rabbits, foxes = round(states[run, row, 0]), round(states[run, row, 1])
        for time in range(begin, min(end, last[run])):
            rabbits, foxes = next_generation(p, rabbits, foxes, rng)
            if max(rabbits, foxes) > CEILING:
                last[run] = time
                break
            row = min(time + 1, states.shape[1] - 1)  # with one row, it ends up holding the final state
            states[run, row, 0], states[run, row, 1] = rabbits, foxes


def _run_block(p: Parameters, rng: np.random.Generator, runs: int, steps: int, final: bool) -> Runs:
    result = Runs(np.full((runs, 1 if final else steps + 1, 2), np.nan), np.full(runs, steps))
    result.states[:, 0] = p.prey_init, p.pred_init
    for some in pieces(runs, PIECE / (steps + 1)):
        for times in pieces(steps, PIECE):  # several only for a run on its own, so the draws keep their order
            _run(constants(p), rng, times.start, times.stop, result.states[some], result.last_time[some])
    return result


# simulate(p, steps=100, replicates=1, seed=None) gives a table of replicate, time, prey and predators.
simulate = Simulator(
    Parameters,
    ("prey", "predators"),
    GENERATIONS,
    _run_block,
    cut_short=f"runaway; the next generation would pass the ceiling of {CEILING:,} animals",
    counts=True,
)
