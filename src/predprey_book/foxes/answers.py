"""The numerical answers to the chapter's exercises, for `check`."""

import numpy as np

from predprey.foxes import analysis, model, stability
from predprey.foxes.model import Parameters
from predprey_book.answers import Answer, Checker, near

_USUAL = Parameters()


def _onset(label: str) -> Answer:
    """Windows of other modes make such an edge ragged."""
    fates = ((w, analysis.fate(_USUAL.replace(predator_fecundity=w))) for w in np.arange(2, 4, 0.05))
    return near(next(w for w, fate in fates if analysis.label(*fate) == label), 0.16)


def _bearable() -> Answer:
    rates, at_a = np.linspace(0, 1, 10_001), _USUAL.replace(**analysis.DOMAINS["A"])
    return near(100 * rates[stability.invasion(model.constants(at_a, predator_harvest=rates)) > 1].max(), 0.4)


def _steady_plans() -> Answer:
    axes = analysis.Axis("prey_harvest", 0, 1), analysis.Axis("predator_harvest", 0, 1)
    grid = analysis.mode_map(_USUAL.replace(**analysis.DOMAINS["B"]), *axes, cells=100)
    return near(100 * analysis.area(grid, 1), 1.5)  # a coarser map will do


check = Checker(
    {
        "foxes-walk": {
            "w_foxes_persist": lambda: near(stability.invasion_fecundity(_USUAL), 0.1),  # two steps of the slider
            "w_waves": lambda: near(stability.neimark_sacker(_USUAL), 0.1),
            "w_chaos": lambda: _onset("C"),
            "w_infeasible": lambda: _onset("IV"),
        },
        "foxes-invade": {"least_w": lambda: near(stability.invasion_fecundity(_USUAL), 0.01)},
        "foxes-trapping": {"percent_harvested": _bearable},
        "foxes-own-map": {"percent_of_plans": _steady_plans},
    }
)
