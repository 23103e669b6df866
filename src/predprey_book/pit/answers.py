"""The numerical answers to the chapter's exercises, and their likely mistakes."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from predprey.pit import analysis, model
from predprey.pit.model import Parameters
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, Part, near, percent_of
from predprey_book.pit.lab import HERDS, LAB, YEARS

_RICH = Parameters()
_POOR = _RICH.replace(capacity=analysis.POOR_CAPACITY)
_ADDITIVE = _RICH.replace(additive_share=1)
_HERDS = REFERENCE_RUNS // 4  # each is followed for centuries


class _Densities(NamedTuple):
    """One number for each herd."""

    lowest: np.ndarray
    last: np.ndarray


def _edge() -> Answer:
    noise = analysis.critical_noise(_RICH)
    return Answer(noise - 0.01, noise + 0.1)  # it may take two steps of the slider to see the dip


def _first_low_herds() -> Answer:
    """The noise at which from one herd in a hundred to one in ten ends low in the lab."""
    noises = np.arange(1.3, 1.8, 0.05)
    low = analysis.classify([_RICH.replace(predation_sd=noise) for noise in noises], 1000, YEARS).low
    return Answer(*np.interp([0.01, 0.1], low, noises))


def _high(habitat: Parameters, year: int = YEARS) -> Answer:
    """The percentage of herds that are high in some `year`, with 20 years of control."""
    (task,) = (task for task in LAB.tasks if task.id == "pit-duration")
    settings = LAB.defaults() | task.values | {"capacity": habitat.capacity}
    since = np.arange(YEARS) - int(settings["control_start"])
    presence = np.where((since >= 0) & (since < 20), 0.0, 1.0)
    luck = model.draw(np.random.default_rng(1), YEARS, _HERDS)
    ends = model.follow(LAB.checked(settings), luck, presence=presence)[:, year]
    return percent_of(HERDS, ends > analysis.HIGH * habitat.capacity)


def _kill_rate_for_a_pit(p: Parameters) -> Answer:
    killed = float(analysis.killed_share(p, analysis.predation_peak(p)))
    return near(p.max_kill_rate * (1 - math.exp(-p.growth_rate)) / killed, 0.85)  # 34 or 35 will do


@cache
def _densities(p: Parameters) -> _Densities:
    herds = model.follow(p, model.draw(np.random.default_rng(1), model.YEARS, _HERDS))
    return _Densities(herds.min(axis=1), herds[:, -1].copy())  # a view would keep every year in memory


def _lost_part(label: str, p: Parameters) -> Part:
    last_only = "That counts only the last year. A herd is lost if it falls so low in any year."
    mistakes = {last_only: lambda: percent_of(1000, _densities(p).last < 0.01)}
    return Part(label, lambda: percent_of(1000, _densities(p).lowest < 0.01), mistakes)


def _extinct_part(label: str, kill_shape: float) -> Part:
    p, ever = _RICH.replace(kill_shape=kill_shape), "That counts every herd that was ever so low. Look at year 500."
    mistakes = {ever: lambda: percent_of(1000, _densities(p).lowest < analysis.EXTINCT)}
    return Part(label, lambda: percent_of(1000, analysis.finals([p], _HERDS)[0] < analysis.EXTINCT), mistakes)


# fmt: off
check = Checker({
    "pit-edge": {
        "noise": Part("Predation noise", _edge, {
            "Herds begin to end low there, but the curve dips sooner. Watch the curve, not the herds.":
                _first_low_herds,
        }),
    },
    "pit-duration": {
        "percent_high_in_year_300_rich_20_years": Part("High after 20 years' control (%)", lambda: _high(_RICH)),
        "percent_high_in_year_300_poor_20_years": Part("The same in poor habitat (%)", lambda: _high(_POOR), {
            "That is the share when the control ended. Read it in year 300.": lambda: _high(_POOR, year=70),
        }),
    },
    "pit-average": {
        "percent_after_ordinary_years": Part("Two ordinary years leave (%)", lambda: near(100 * (6 / 7) ** 2, 0.7), {
            "You took off two sevenths. The second year's seventh is of a smaller herd.":
                lambda: near(100 * (1 - 2 / 7), 0.7),
        }),
        "percent_after_bad_and_good": Part("A bad and a good year leave (%)", lambda: near(50 * 36 / 37, 0.7), {
            "That takes the two years to cancel. Turn each year's odds into a share that survives.":
                lambda: near(100 * (6 / 7) ** 2, 0.7),
            "You scaled the chance of being killed. It is the odds that change sixfold.":
                lambda: near(100 * (1 - 6 / 7) * (1 - 1 / 42), 0.7),
        }),
    },
    "pit-peak": {
        "density": Part("Worst density (elk per km²)", lambda: near(analysis.predation_peak(_RICH), 0.02), {
            "That is the largest share killed, P. Give the density N at which it occurs.":
                lambda: near(float(analysis.killed_share(_ADDITIVE, analysis.predation_peak(_RICH))), 0.01),
        }),
        "alpha_0": Part("Least α₀ for a pit", lambda: _kill_rate_for_a_pit(_RICH), {
            "That leaves out A. Not every kill adds to the deaths.": lambda: _kill_rate_for_a_pit(_ADDITIVE),
        }),
    },
    "pit-absorbing": {
        "percent_lost_rich": _lost_part("Lost in rich habitat (%)", _RICH),
        "percent_lost_poor": _lost_part("Lost in poor habitat (%)", _POOR),
    },
    "pit-type-three": {
        "percent_extinct_type_2": _extinct_part("Extinct under type II (%)", 0),
        "percent_extinct_type_3": _extinct_part("Extinct under type III (%)", 1),
    },
})
