"""The numerical answers to the chapter's exercises, and their likely mistakes."""

import numpy as np

from predprey.foxes import analysis, model, stability
from predprey.foxes.model import Parameters
from predprey_book.answers import Answer, Checker, Part, near

_USUAL = Parameters()
_C = _USUAL.predator_survival


def _onset(label: str) -> Answer:
    """Windows of other modes make such an edge ragged."""
    fates = ((w, analysis.fate(_USUAL.replace(predator_fecundity=w))) for w in np.arange(2, 4, 0.05))
    return near(next(w for w, fate in fates if analysis.label(*fate) == label), 0.16)


def _bearable() -> Answer:
    rates, at_a = np.linspace(0, 1, 10_001), _USUAL.replace(**analysis.DOMAINS["A"])
    return near(100 * rates[stability.invasion(model.constants(at_a, predator_harvest=rates)) > 1].max(), 0.4)


def _steady_plans(*fates_of_foxes: bool) -> Answer:
    axes = analysis.Axis("prey_harvest", 0, 1), analysis.Axis("predator_harvest", 0, 1)
    grid = analysis.mode_map(_USUAL.replace(**analysis.DOMAINS["B"]), *axes, cells=100)
    return near(100 * sum(analysis.area(grid, 1, foxes) for foxes in fates_of_foxes), 1.5)  # a coarser map will do


# fmt: off
check = Checker({
    "foxes-walk": {  # 0.1 is four steps of the slider
        "w_foxes_persist": Part("Foxes persist from w", lambda: near(stability.invasion_fecundity(_USUAL), 0.1)),
        "w_waves": Part("Waves begin at w", lambda: near(stability.neimark_sacker(_USUAL), 0.1)),
        "w_chaos": Part("Chaos begins at w", lambda: _onset("C"), {
            "There the dots lie on a closed curve, which is quasiperiodic. In chaos it is smeared.":
                lambda: near(stability.neimark_sacker(_USUAL), 0.1),
        }),
        "w_infeasible": Part("Runs are infeasible from w", lambda: _onset("IV")),
    },
    "foxes-invade": {
        "least_w": Part("Least w", lambda: near(stability.invasion_fecundity(_USUAL), 0.01), {
            "That leaves out f. These foxes are not fully fed.": lambda: near(1 - _C, 0.01),
            "You used c, the share of adults that survive. Cubs must replace those that die.":
                lambda: near(stability.invasion_fecundity(_USUAL) * _C / (1 - _C), 0.01),
        }),
    },
    "foxes-trapping": {
        "percent_harvested": Part("Largest harvest (%)", _bearable, {
            "That lets a cub meet the harvest only once. How often must it escape before it breeds?":
                lambda: near(100 * (1 - 1 / (0.9 * 0.898 + _C)), 0.4),
            "That is m, the share that escapes. Give the share that is harvested.":
                lambda: Answer(*(100 - end for end in reversed(_bearable()))),
        }),
    },
    "foxes-own-map": {
        "percent_of_plans": Part("Plans with steady coexistence (%)", lambda: _steady_plans(True), {
            "That includes the plans in which the foxes die out.": lambda: _steady_plans(True, False),
        }),
    },
})
