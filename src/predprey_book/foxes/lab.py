"""The foxes lab: pick a point on a map of modes or of starts, and see what lives there. Its twin is lab.js."""

from dataclasses import replace
from typing import Any

import numpy as np

from predprey.foxes import analysis, classify
from predprey.foxes.analysis import BASIN, KINDS, R1, W
from predprey.foxes.model import STARTS, Parameters, simulate
from predprey_book.figures.style import INK, PREDATOR, PREY
from predprey_book.foxes.painting import MODES, OVEREATEN, axis_label
from predprey_book.foxes.tasks import TASKS
from predprey_book.lab import Choice, Lab, Outcome, Panel, Series, Slider, control
from predprey_book.lab.widget import LabWidget

YEARS, SETTLING, DOTS = 100, 3000, 600
WORDS = {
    classify.QUASIPERIODIC: "The run is quasiperiodic: its waves are regular, but never exactly repeat.",
    classify.CHAOTIC: "The run is chaotic: nearby starts soon go separate ways.",
    classify.INFEASIBLE: "The run is infeasible: the equations give a negative number of animals.",
    classify.EXTINCT: "Both species die out.",
    classify.UNRESOLVED: "The run is unresolved: it is close to a boundary, and still changing slowly.",
    1: "The run settles to a steady state.",
}
WARNING = " But in some years the foxes eat more young rodents than exist, so the run has no biological meaning."
LATE = f" That comes only after the {YEARS} years shown."
STOPS = " The chart stops in the year before."
COEXIST, DIE_OUT = " Foxes and rodents coexist.", " The foxes die out."
UNSEEN = " Foxes and rodents coexist, though the foxes are too few to see here."
TRACE = 0.0005  # fewer than this are written as 0.000
LAST, APART = 10, 0.02  # the chart has not settled if one of its last years is this share of its height from every dot


def in_words(mode: int, persist: bool, early: np.ndarray, settled: np.ndarray) -> str:
    """A run's fate, and whether its chart gets that far. Both arrays are `[year, rodents or foxes]`."""
    rhythm, last = WORDS.get(mode, f"The run settles to a cycle of {mode} years."), early[-LAST:]
    if mode == classify.UNRESOLVED:
        return rhythm
    if mode == classify.INFEASIBLE:
        return rhythm + (LATE if len(early) > YEARS else STOPS)
    if mode == classify.EXTINCT:
        return rhythm + LATE * bool(early[-1].max() >= TRACE)
    if not persist and early[-1, 1] >= TRACE:
        return rhythm + DIE_OUT + LATE
    gaps = abs(last[:, None] - settled).max(axis=2).min(axis=1, initial=np.inf)
    late = mode != classify.CHAOTIC and gaps.max() > APART * early.max()  # chaos leaves gaps between its dots
    return rhythm + LATE * bool(late) + (DIE_OUT if not persist else COEXIST if last[:, 1].max() >= TRACE else UNSEEN)


def _run(p: Parameters, settings: dict[str, Any], _rng: np.random.Generator) -> Outcome:
    early, late = analysis.totals(p, YEARS), analysis.totals(p, DOTS, skip=SETTLING)
    x, y = (classify.Axis(name, getattr(p, name), getattr(p, name)) for name in (W.name, R1.name))
    cell = classify.mode_map(p, x, y, 1)  # a map of this run alone, so that its words follow the map's rules
    name, dots = ("settled", late) if len(late) and cell.mode.item() != classify.INFEASIBLE else ("failing", early)
    if settings["map"] == "modes":
        series: dict[str, Any] = {"here": ([p.predator_fecundity], [p.young_fecundity])}
    else:
        series = {"start": ([p.initial_prey_young], [p.initial_prey_adult])}
    series |= {
        "rodents": (early.time, early.rodents),
        "foxes": (early.time, early.foxes),
        name: (dots.rodents, dots.foxes),
        "now": (early.rodents, early.foxes),
    }
    year, rodents, foxes = early.iloc[-1]
    final = f"In year {year:.0f}, rodents are at {rodents:.3f} and foxes at {foxes:.3f}."
    shown, settled = (part[["rodents", "foxes"]].to_numpy() for part in (early, late))
    sentence = in_words(cell.mode.item(), cell.foxes.item(), shown, settled)
    sentence += WARNING if analysis.overeaten_in(cell).any() else ""
    return Outcome(series, sentence, simulate(p, steps=YEARS), final, (0, YEARS))


def _survey(p: Parameters, panel: Panel, cells: int) -> np.ndarray:
    x, y = (W, R1) if panel.picks == (W.name, R1.name) else BASIN
    grid = classify.mode_map(p, x, y, cells)
    return np.where(analysis.overeaten_in(grid), 2 * len(KINDS), 2 * analysis.kinds(grid.mode) + grid.foxless)


def _map(tab: str, title: str, x: classify.Axis, y: classify.Axis, marker: Series, shares: bool) -> Panel:
    labels = axis_label(x.name), axis_label(y.name)
    regions = (*((MODES[kind][0], MODES[kind][1].replace("-year cycle", "-year")) for kind in KINDS), OVEREATEN)
    axes: dict[str, Any] = {"x_range": x[1:], "y_range": y[1:], "picks": (x.name, y.name)}
    return Panel("map", tab, title, *labels, (marker,), **axes, regions=regions, hatched="foxes gone", shares=shares)


def _fine(name: str, step: float) -> Slider:
    """A slider that stops at the centre of every cell of the map."""
    usual = control(Parameters, name)
    assert isinstance(usual, Slider)
    return replace(usual, low=step, step=step)


LAB = Lab(
    study="foxes",
    title="Mode map lab",
    about="Arctic foxes live on rodents, and nothing is left to chance. Each point of the map is one whole run, "
    "coloured by the rhythm that it settles into. A click on the map shows that run.",
    source="Neverova, Zhdanova and Frisman",
    parameters=Parameters,
    controls=(
        _fine(W.name, 0.025),
        _fine(R1.name, 0.1),
        *(control(Parameters, name) for name in ("prey_harvest", "predator_harvest", *STARTS)),
        Choice("map", "Map", {"modes": "Modes, by fecundity", "basins": "Basins, by start"}, "modes"),
    ),
    main=("map", W.name, R1.name, "prey_harvest", "predator_harvest"),
    tasks=TASKS,
    panels=(
        _map("Map", "Modes, from this start", W, R1, Series("here", "", INK, "marker"), shares=False),
        _map("Map", "Basins: where each start leads", *BASIN, Series("start", "", INK, "marker"), shares=True),
        Panel(
            "time",
            "Over time",
            "Over time",
            "Year",
            "Scaled numbers",
            (Series("rodents", "rodents", PREY), Series("foxes", "foxes", PREDATOR, "dashed")),
            x_range=(0, YEARS),
            ignores=("map",),
        ),
        Panel(
            "points",
            "Phase portrait",
            "Foxes against rodents, magnified",
            "Rodents (scaled)",
            "Foxes (scaled)",
            (
                Series("settled", "one dot a year, once settled", INK, "dots"),
                Series("failing", "the first years; it never settles", INK, "rings"),
                Series("now", "", PREDATOR, "head", sets_range=False, keeps=False, clock="rodents"),
            ),
            zooms=True,
            ignores=("map",),
        ),
    ),
    run=_run,
    survey=_survey,
    seed=None,
    constants=lambda: {
        "years": YEARS,
        "settling": SETTLING,
        "dots": DOTS,
        "words": WORDS,
        "warning": WARNING,
        "phrases": {"late": LATE, "stops": STOPS, "coexist": COEXIST, "unseen": UNSEEN, "dieOut": DIE_OUT},
        "trace": TRACE,
        "last": LAST,
        "apart": APART,
        "kinds": KINDS,
        "letters": analysis.NAMES,
    },
)


def show() -> LabWidget:
    """The lab, for the last line of a notebook cell."""
    return LabWidget(LAB)
