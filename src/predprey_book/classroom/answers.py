"""The numerical answers to the chapter's exercises, and their likely mistakes."""

from functools import cache

import numpy as np
import pandas as pd

from predprey.classroom import analysis
from predprey.classroom.model import GENERATIONS, Parameters, mean_field, simulate
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, Part, count_of, near, percent_of

_USUAL = Parameters()


def _peak(species: int, which: int) -> int:
    rises = np.diff(mean_field(_USUAL)[:, species]) > 0
    return 1 + np.flatnonzero(rises[:-1] & ~rises[1:])[which]


def _balance(death_rate: float) -> tuple[float, float]:
    return analysis.balance_point(_USUAL.replace(pred_death_rate=death_rate))


def _or_whole(animals: float) -> Answer:
    return Answer(min(animals - 0.05, round(animals)), max(animals + 0.05, round(animals)))


@cache
def _last_generation() -> pd.DataFrame:
    return simulate(_USUAL, replicates=REFERENCE_RUNS, seed=1, final=True)


def _ending(query: str) -> Answer:
    return count_of(1000, _last_generation().eval(query))


@cache
def _lasting(limit: float) -> Answer:
    p, rng = _USUAL, np.random.default_rng(1)
    rabbits, foxes = np.full(REFERENCE_RUNS, p.prey_init), np.full(REFERENCE_RUNS, p.pred_init)
    for _ in range(GENERATIONS):
        births = rng.binomial(rabbits, p.prey_birth_rate * np.clip(1 - rabbits / limit, 0, 1))
        kills = rng.binomial(rabbits, 1 - np.exp(-p.predation_rate * foxes))
        rabbits = rabbits + births - kills
        foxes = foxes + rng.binomial(kills, p.pred_birth_rate) - rng.binomial(foxes, p.pred_death_rate)
    return percent_of(1000, (rabbits > 0) & (foxes > 0))


_FROM_START = "That is counted from the start of the run. Count from the first rabbit peak."
_NEWBORNS = "Your newborns seem to be at risk. Events happen all at once, so only the older {}."

# fmt: off
check = Checker({
    "classroom-lag": {  # a peak is broad, so the margins are wide
        "lag": Part("Generations to the fox peak", lambda: near(_peak(1, 0) - _peak(0, 0), 2), {
            _FROM_START: lambda: near(_peak(1, 0), 2),
        }),
        "cycle": Part("Generations to the next rabbit peak", lambda: near(_peak(0, 1) - _peak(0, 0), 2), {
            _FROM_START: lambda: near(_peak(0, 1), 2),
        }),
    },
    "classroom-by-hand": {
        "rabbits": Part("Rabbits", lambda: near(200 * (1 + 0.3 - 0.18), 0.5), {
            _NEWBORNS.format("rabbits can be caught"): lambda: near(200 * (1 + 0.3) * (1 - 0.18), 0.5),
        }),
        "foxes": Part("Foxes", lambda: _or_whole(10 * (1 - 0.1) + 200 * 0.18 * 0.1), {
            _NEWBORNS.format("foxes can die"): lambda: near((10 + 200 * 0.18 * 0.1) * (1 - 0.1), 0.05),
        }),
    },
    "classroom-cull": {
        "rabbits_before": Part("Rabbits before the cull", lambda: near(_balance(0.1)[0], 1), {
            "That is the number of foxes, and of kills. The kills are what share of the rabbits?":
                lambda: near(0.3 * _balance(0.1)[0], 1),
        }),
        "rabbits_after": Part("Rabbits after it", lambda: near(_balance(0.2)[0], 2)),
        "foxes_after": Part("Foxes after it", lambda: near(_balance(0.2)[1], 0.5), {
            "You halved the foxes. Could so few match the rabbits' births?": lambda: near(_balance(0.1)[1] / 2, 0.5),
        }),
    },
    "classroom-first": {
        "both_species": Part("Runs with both species", lambda: _ending("prey > 0 and predators > 0")),
        "rabbits_only": Part("Runs with rabbits only", lambda: _ending("prey > 0 and predators == 0"), {
            "That may count every run with rabbits, even if it has foxes too.": lambda: _ending("prey > 0"),
        }),
        "no_rabbits": Part("Runs with no rabbits", lambda: _ending("prey == 0")),
    },
    "classroom-grass": {
        "percent_without_limit": Part("Without the limit (%)", lambda: _lasting(np.inf)),
        "percent_with_limit": Part("With the limit (%)", lambda: _lasting(300), {
            "The old game gives that too. Is your new rule the one being played?": lambda: _lasting(np.inf),
        }),
    },
})
