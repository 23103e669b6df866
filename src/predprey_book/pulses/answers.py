"""The numerical answers to the chapter's exercises, and their likely mistakes."""

import math
from functools import cache

import numpy as np

from predprey.pulses import analysis
from predprey.pulses.model import Parameters
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, Part, count_of, near, percent_of
from predprey_book.pulses.lab import RUNS

_USUAL = Parameters()
_GAPS = np.arange(1, 300) / 10  # the steps of the lab's slider


def _eradicated(p: Parameters, runs: int) -> np.ndarray:
    return np.isfinite(analysis.outcomes(p, runs).eradicated_at)


@cache
def _shortest(growth_rate: float) -> float:
    plan = _USUAL.replace(timing="cyclic", growth_rate=growth_rate)
    return next(gap for gap in _GAPS if _eradicated(plan.replace(interval=gap), 1).all())


@cache
def _safe() -> Answer:
    """Every interval at which the lab's runs could show a collapse of 5%."""
    counts = {gap: count_of(RUNS, _eradicated(_USUAL.replace(interval=gap), REFERENCE_RUNS)) for gap in _GAPS[29:70]}
    fair = [gap for gap, (low, high) in counts.items() if low < 0.05 * RUNS <= high]
    return Answer(min(fair), max(fair))


def _equilibrium(sign: int, four: int = 4) -> Answer:
    p = _USUAL
    return near(p.capacity / 2 * (1 + sign * math.sqrt(1 - four * p.removal_rate / (p.growth_rate * p.capacity))), 0.3)


@cache
def _alive(time: int) -> np.ndarray:
    return analysis.outcomes(_USUAL, REFERENCE_RUNS, horizon=300).eradicated_at.to_numpy() > time


@cache
def _widest() -> float:
    plan = Parameters(interval=10, removal_rate=4)
    works = [gap for gap in _GAPS[:100] if analysis.course(plan, gap * np.arange(1, 5)).population.iloc[-1] == 0]
    return max(works)


def _alive_part(time: int) -> Part:
    mistakes = {"That is the share that has been eradicated.": lambda: percent_of(2000, ~_alive(time))}
    if time > 100:
        hint = "That is a share of those alive 100 earlier. Take it of all 2,000."
        mistakes[hint] = lambda: percent_of(300, _alive(time)[_alive(time - 100)])
    return Part(f"Alive at time {time} (%)", lambda: percent_of(2000, _alive(time)), mistakes)


_FOUR = "The 4 of the quadratic formula seems to be missing."

# fmt: off
check = Checker({
    "pulses-schedule": {
        "interval": Part("Shortest interval", lambda: near(_shortest(0.43), 0.25)),
        "interval_if_slower": Part("With the slower growth", lambda: near(_shortest(0.21), 0.25), {
            "You halved the interval, but it is not proportional to the growth rate. Try it in the lab.":
                lambda: near(_shortest(0.43) / 2, 0.25),
        }),
    },
    "pulses-fishery": {
        "interval": Part("Longest mean interval", _safe, {
            "That would do for boats that come on schedule. These come at random.": lambda: near(_shortest(0.43), 0.5),
        }),
        "fish_per_visit": Part("Fish in one visit", lambda: Answer(*np.multiply(_safe(), _USUAL.removal_rate)), {
            "That is H, the catch in one unit of time. A visit makes up for a whole interval.":
                lambda: near(_USUAL.removal_rate, 0.3),
        }),
    },
    "pulses-eleven": {
        "upper": Part("Upper equilibrium", lambda: _equilibrium(1), {
            _FOUR: lambda: _equilibrium(1, four=1),
        }),
        "lower": Part("Lower equilibrium", lambda: _equilibrium(-1), {
            _FOUR: lambda: _equilibrium(-1, four=1),
            "That is H/r, which leaves out the crowding, 1 − N/K.":
                lambda: near(_USUAL.removal_rate / _USUAL.growth_rate, 0.1),
        }),
    },
    "pulses-half-life": {f"percent_at_{time}": _alive_part(time) for time in (100, 200, 300)},
    "pulses-design": {
        "widest_gap": Part("Widest gap between pulses", lambda: near(_widest(), 0.15), {
            "That is from the first pulse to the last. Give the time from one to the next.":
                lambda: near(3 * _widest(), 0.45),
        }),
    },
})
