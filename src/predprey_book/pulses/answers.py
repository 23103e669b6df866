"""The numerical answers to the chapter's exercises, for `check`."""

import math

import numpy as np

from predprey.pulses import analysis
from predprey.pulses.model import HORIZON, Parameters
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, count_of, near, percent_of
from predprey_book.pulses.lab import RUNS

_USUAL = Parameters()
_GAPS = np.arange(1, 300) / 10  # the steps of the lab's slider


def _eradicated(p: Parameters, runs: int, horizon: int = HORIZON) -> np.ndarray:
    return np.isfinite(analysis.outcomes(p, runs, horizon=horizon).eradicated_at)


def _shortest(growth_rate: float) -> Answer:
    plan = _USUAL.replace(timing="cyclic", growth_rate=growth_rate)
    return near(next(gap for gap in _GAPS if _eradicated(plan.replace(interval=gap), 1).all()), 0.25)


def _safe(unit: float) -> Answer:
    """Every interval at which the lab's runs could show a collapse of 5%, times `unit`."""
    counts = {gap: count_of(RUNS, _eradicated(_USUAL.replace(interval=gap), REFERENCE_RUNS)) for gap in _GAPS[29:70]}
    fair = [gap for gap, (low, high) in counts.items() if low < 0.05 * RUNS <= high]
    return Answer(unit * min(fair), unit * max(fair))


def _equilibrium(sign: int) -> Answer:
    p = _USUAL
    return near(p.capacity / 2 * (1 + sign * math.sqrt(1 - 4 * p.removal_rate / (p.growth_rate * p.capacity))), 0.3)


def _alive(time: int) -> Answer:
    return percent_of(2000, ~_eradicated(_USUAL, REFERENCE_RUNS, time))


def _widest() -> Answer:
    plan = Parameters(interval=10, removal_rate=4)
    works = [gap for gap in _GAPS[:100] if analysis.course(plan, gap * np.arange(1, 5)).population.iloc[-1] == 0]
    return near(max(works), 0.15)


check = Checker(
    {
        "pulses-schedule": {"interval": lambda: _shortest(0.43), "interval_if_slower": lambda: _shortest(0.21)},
        "pulses-fishery": {"interval": lambda: _safe(1), "fish_per_visit": lambda: _safe(_USUAL.removal_rate)},
        "pulses-eleven": {"upper": lambda: _equilibrium(1), "lower": lambda: _equilibrium(-1)},
        "pulses-half-life": {
            "percent_at_100": lambda: _alive(100),
            "percent_at_200": lambda: _alive(200),
            "percent_at_300": lambda: _alive(300),
        },
        "pulses-design": {"widest_gap": _widest},
    }
)
