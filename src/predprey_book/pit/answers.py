"""The numerical answers to the chapter's exercises, for `check`."""

import math

import numpy as np

from predprey.pit import analysis, model
from predprey.pit.model import Parameters
from predprey_book.answers import REFERENCE_RUNS, Answer, Checker, near, percent_of
from predprey_book.pit.lab import HERDS, LAB, YEARS

_RICH = Parameters()
_POOR = _RICH.replace(capacity=analysis.POOR_CAPACITY)
_HERDS = REFERENCE_RUNS // 4  # each is followed for centuries


def _edge() -> Answer:
    noise = analysis.critical_noise(_RICH)
    return Answer(noise - 0.01, noise + 0.1)  # it may take two steps of the slider to see the dip


def _high_after_control(capacity: float) -> Answer:
    (task,) = (task for task in LAB.tasks if task.id == "pit-duration")
    settings = LAB.defaults() | task.values | {"capacity": capacity}
    since = np.arange(YEARS) - int(settings["control_start"])
    presence = np.where((since >= 0) & (since < 20), 0.0, 1.0)
    luck = model.draw(np.random.default_rng(1), YEARS, _HERDS)
    ends = model.follow(LAB.checked(settings), luck, presence=presence, final=True)[:, 0]
    return percent_of(HERDS, ends > analysis.HIGH * capacity)


def _kill_rate_for_a_pit() -> Answer:
    killed = float(analysis.killed_share(_RICH, analysis.predation_peak(_RICH)))
    return near(_RICH.max_kill_rate * (1 - math.exp(-_RICH.growth_rate)) / killed, 0.85)  # 34 or 35 will do


def _lost(p: Parameters) -> Answer:
    herds = model.follow(p, model.draw(np.random.default_rng(1), model.YEARS, _HERDS))
    return percent_of(1000, herds.min(axis=1) < 0.01)


def _extinct(kill_shape: float) -> Answer:
    return percent_of(1000, analysis.finals([_RICH.replace(kill_shape=kill_shape)], _HERDS)[0] < analysis.EXTINCT)


check = Checker(
    {
        "pit-edge": {"noise": _edge},
        "pit-duration": {
            "percent_high_in_year_300_rich_20_years": lambda: _high_after_control(_RICH.capacity),
            "percent_high_in_year_300_poor_20_years": lambda: _high_after_control(_POOR.capacity),
        },
        "pit-average": {
            "percent_after_ordinary_years": lambda: near(100 * (6 / 7) ** 2, 0.7),
            "percent_after_bad_and_good": lambda: near(100 * (1 / 2) * (36 / 37), 0.7),
        },
        "pit-peak": {"density": lambda: near(analysis.predation_peak(_RICH), 0.02), "alpha_0": _kill_rate_for_a_pit},
        "pit-absorbing": {"percent_lost_rich": lambda: _lost(_RICH), "percent_lost_poor": lambda: _lost(_POOR)},
        "pit-type-three": {
            "percent_extinct_type_2": lambda: _extinct(0),
            "percent_extinct_type_3": lambda: _extinct(1),
        },
    }
)
