"""The numerical answers to the chapter's exercises, for `check`."""

import numpy as np
import scipy

from predprey.classroom import analysis
from predprey.classroom.model import GENERATIONS, Parameters, mean_field, simulate
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, count_of, near, percent_of

_USUAL = Parameters()


def _after_rabbit_peak(species: int, peak: int) -> Answer:
    peaks = [scipy.signal.find_peaks(counts)[0] for counts in mean_field(_USUAL).T]
    return near(peaks[species][peak] - peaks[0][0], 2)  # a peak is broad


def _or_whole(animals: float) -> Answer:
    return Answer(min(animals - 0.05, round(animals)), max(animals + 0.05, round(animals)))


def _ending(query: str) -> Answer:
    return count_of(1000, simulate(_USUAL, replicates=REFERENCE_RUNS, seed=1, final=True).eval(query))


def _lasting(limit: float) -> Answer:
    p, rng = _USUAL, np.random.default_rng(1)
    rabbits, foxes = np.full(REFERENCE_RUNS, p.prey_init), np.full(REFERENCE_RUNS, p.pred_init)
    for _ in range(GENERATIONS):
        births = rng.binomial(rabbits, p.prey_birth_rate * np.clip(1 - rabbits / limit, 0, 1))
        kills = rng.binomial(rabbits, 1 - np.exp(-p.predation_rate * foxes))
        rabbits = rabbits + births - kills
        foxes = foxes + rng.binomial(kills, p.pred_birth_rate) - rng.binomial(foxes, p.pred_death_rate)
    return percent_of(1000, (rabbits > 0) & (foxes > 0))


check = Checker(
    {
        "classroom-lag": {"lag": lambda: _after_rabbit_peak(1, 0), "cycle": lambda: _after_rabbit_peak(0, 1)},
        "classroom-by-hand": {
            "rabbits": lambda: near(200 * (1 + 0.3 - 0.18), 0.5),
            "foxes": lambda: _or_whole(10 * (1 - 0.1) + 200 * 0.18 * 0.1),
        },
        "classroom-cull": {
            "rabbits_before": lambda: near(analysis.balance_point(_USUAL)[0], 1),
            "rabbits_after": lambda: near(analysis.balance_point(_USUAL.replace(pred_death_rate=0.2))[0], 2),
            "foxes_after": lambda: near(analysis.balance_point(_USUAL.replace(pred_death_rate=0.2))[1], 0.5),
        },
        "classroom-first": {
            "both_species": lambda: _ending("prey > 0 and predators > 0"),
            "rabbits_only": lambda: _ending("prey > 0 and predators == 0"),
            "no_rabbits": lambda: _ending("prey == 0"),
        },
        "classroom-grass": {
            "percent_without_limit": lambda: _lasting(np.inf),
            "percent_with_limit": lambda: _lasting(300),
        },
    }
)
