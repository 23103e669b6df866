"""The pit lab: noise, habitat and a wolf-control programme. Its twin is lab.js."""

from typing import Any

import numpy as np
import pandas as pd

from predprey.pit import analysis, model
from predprey.pit.model import Parameters
from predprey_book.figures.style import GREEN, GREY, INK, PINK, PREDATOR, PREY
from predprey_book.lab import Lab, Outcome, Panel, Series, Slider, control, exact_percent, overlaid
from predprey_book.lab.widget import LabWidget
from predprey_book.pit.tasks import TASKS

HERDS, DRAWN, YEARS = 200, 25, 300


def _run(p: Parameters, settings: dict[str, Any], rng: np.random.Generator) -> Outcome:
    years = np.arange(YEARS + 1)
    start, end = settings["control_start"], settings["control_start"] + settings["control_years"]
    presence = np.where((years[:-1] >= start) & (years[:-1] < end), 0.0, 1.0)
    prey = model.follow(p, model.draw(rng, YEARS, HERDS), presence=presence)
    low, high = (prey < analysis.LOW * p.capacity).mean(axis=0), (prey > analysis.HIGH * p.capacity).mean(axis=0)
    grid = np.geomspace(0.01, 30, 150)
    drawn = prey[:DRAWN]
    sunk = drawn[:, -1] < analysis.LOW * p.capacity
    series = {
        "herds": overlaid(years, drawn[~sunk]),
        "low_herds": overlaid(years, drawn[sunk]),
        "floor": ([0], [-0.04 * p.capacity]),  # lifts the low herds off the axis
        "growth_extent": (grid[[0, -1]], [-0.2, p.growth_rate]),
        "mean": (years, prey.mean(axis=0)),
        "zero": (grid[[0, -1]], np.zeros(2)),
        "calm": (grid, analysis.net_growth(p, grid)),
        "averaged": (grid, analysis.averaged_growth(p, grid)),
    }
    if end > start:
        series["control"] = (np.array([start, end]), np.zeros(2))
    sentence = (
        f"In year {YEARS}, {exact_percent(high[-1])} of {HERDS} herds are high (over {analysis.HIGH * p.capacity:g} "
        f"per km²) and {exact_percent(low[-1])} are low (under {analysis.LOW * p.capacity:g})."
    )
    if end > start:
        sentence += f" During control, high herds went from {exact_percent(high[start])} to {exact_percent(high[end])}."
    herd, year = np.indices(prey.shape).reshape(2, -1)
    table = pd.DataFrame({"replicate": herd, "time": year, "prey": prey.ravel()})
    return Outcome(series, sentence, table, f"The final mean is {prey[:, -1].mean():.1f}.", (0, YEARS))


LAB = Lab(
    study="pit",
    title="Predator pit lab",
    about=f"{HERDS} identical elk herds live with wolves, each under its own weather. The more noise in predation, "
    "the more the winters differ. Where the orange growth curve is below zero, a herd tends to shrink.",
    source="Clark, Horne, Hebblewhite and Luis",
    parameters=Parameters,
    controls=(
        *(control(Parameters, name) for name in ("predation_sd", "capacity", "growth_rate", "initial_prey")),
        Slider("control_start", "Wolf control starts in year", 0, 200, 5, 100),
        Slider("control_years", "Years of wolf control", 0, 60, 1, 0),
    ),
    main=("predation_sd", "capacity", "initial_prey", "control_years"),
    tasks=TASKS,
    panels=(
        Panel(
            "time",
            "Herds",
            "Herds over time",
            "Year",
            "Elk (per km²)",
            (
                Series("control", "no wolves", GREEN, "band", keeps=False),
                Series("floor", "", INK, "extent"),
                Series("herds", "some herds", PREY, "faint", keeps=False),
                Series("low_herds", "some that end low", PINK, "thin", keeps=False),
                Series("mean", f"mean of {HERDS}", INK),
            ),
            x_range=(0, YEARS),
        ),
        Panel(
            "curve",
            "Growth curve",
            "Growth, averaged over years",
            "Elk (per km², log scale)",
            "Log growth a year",
            (
                Series("growth_extent", "", INK, "extent"),
                Series("zero", "", GREY, "dotted", keeps=False),
                Series("calm", "without noise", GREY, "dashed", sets_range=False, keeps=False),
                Series("averaged", "averaged over noise", PREDATOR, sets_range=False),
            ),
            log="x",
            x_range=(0.01, 30),
            ignores=("initial_prey", "control_start", "control_years", "seed"),
        ),
    ),
    run=_run,
    constants=lambda: {"herds": HERDS, "drawn": DRAWN, "years": YEARS, "low": analysis.LOW, "high": analysis.HIGH},
)


def show() -> LabWidget:
    """The lab, for the last line of a notebook cell."""
    return LabWidget(LAB)
