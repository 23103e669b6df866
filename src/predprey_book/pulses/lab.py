"""The pulses lab: you are the manager. Its twin is lab.js."""

from typing import Any

import numpy as np
import pandas as pd

from predprey.pulses import analysis, model
from predprey.pulses.analysis import TIMINGS
from predprey.pulses.model import HORIZON, WINDOW, Parameters
from predprey_book.figures.style import AMBER, GREEN, INK, PINK
from predprey_book.lab import Lab, Outcome, Panel, Series, control, exact_percent
from predprey_book.lab.widget import LabWidget
from predprey_book.pulses.tasks import TASKS

RUNS = 500
HEADINGS = ("Plan", "Runs eradicated", "Late mean", "This run ends at")


def _fish(number: float) -> str:
    """Only a reef that has been cleared has 0."""
    return "under 1" if 0 < number < 1 else f"{number:.0f}"


def _run(p: Parameters, _settings: dict[str, Any], rng: np.random.Generator) -> Outcome:
    times = np.arange(HORIZON + 1)
    series, reports, tables = {}, {}, []
    for timing in TIMINGS:
        case = p.replace(timing=timing)
        course = analysis.one_course(case, rng)
        runs = model.ensemble(case, rng, RUNS if timing == "stochastic" else 1, HORIZON, np.empty(0))
        gone = (runs.eradicated_at <= times[:, None]).mean(axis=1)
        series[timing] = (course.time.to_numpy(), course.population.to_numpy())
        series[f"{timing}_gone"] = (times, 100 * gone)
        reports[timing] = exact_percent(gone[-1]), _fish(runs.response.mean()), _fish(series[timing][1][-1])
        tables.append(course.assign(timing=timing)[["timing", "time", "population"]])
    series |= {"plan": series[p.timing], "plan_gone": series[f"{p.timing}_gone"]}
    cleared, late_mean, end = reports[p.timing]
    sentence = f"Your {p.timing} plan clears the reef in {cleared} of runs, and its late mean is {late_mean} fish."
    columns = (HEADINGS, *((timing.capitalize(), *reports[timing]) for timing in TIMINGS))
    summary = tuple(zip(*columns, strict=True))
    return Outcome(series, sentence, pd.concat(tables), f"This run ends with {end} fish.", (0, HORIZON), (), summary)


_LOOKS: dict[str, Any] = {  # of a kept run, only the plan is shown
    "continuous": {"colour": INK, "kind": "dotted", "keeps": False},
    "cyclic": {"colour": GREEN, "kind": "dashed", "keeps": False},
    "stochastic": {"colour": PINK, "keeps": False},
}

LAB = Lab(
    study="pulses",
    title="You are the manager",
    about="Remove an invasive fish from a reef that holds 100: steadily, in scheduled pulses, or in pulses at random. "
    f"All three spend the same effort. The late mean is the mean population over the last {WINDOW} time units.",
    source="a paper that we believe to be by Hamman and McCoy",
    parameters=Parameters,
    controls=(
        control(Parameters, "interval"),
        control(
            Parameters,
            "timing",
            cyclic="Cyclic: on schedule",
            stochastic="Stochastic: at random",
            continuous="Continuous",
        ),
        control(Parameters, "removal_rate"),
        control(Parameters, "growth_rate"),
        control(Parameters, "pulse_size", rate="By rate: Hγ each time", budget="By budget: shared equally"),
        control(Parameters, "removal", number="A fixed number", proportion="A fixed proportion"),
    ),
    main=("interval", "timing", "removal_rate", "growth_rate"),
    tasks=TASKS,
    panels=(
        Panel(
            "time",
            "One run",
            "One run of each regime",
            "Time",
            "Animals",
            (
                Series("plan", "your plan", AMBER, "highlight"),
                *(Series(name, name, **_LOOKS[name]) for name in TIMINGS),
            ),
            x_range=(0, HORIZON),
            y_range=(-2, 104),
        ),
        Panel(
            "time",
            f"{RUNS} runs",
            f"Eradicated so far ({RUNS} random runs)",
            "Time",
            "Eradicated (%)",
            (
                Series("plan_gone", "your plan", AMBER, "highlight"),
                *(Series(f"{name}_gone", name, **_LOOKS[name]) for name in TIMINGS),
            ),
            x_range=(0, HORIZON),
            y_range=(-2, 104),
        ),
    ),
    run=_run,
    constants=lambda: {"runs": RUNS, "horizon": HORIZON, "window": WINDOW, "headings": HEADINGS},
)


def show() -> LabWidget:
    """The lab, for the last line of a notebook cell."""
    return LabWidget(LAB)
