"""The pulses lab: you are the manager. Its twin is lab.js."""

from typing import Any

import numpy as np
import pandas as pd

from predprey.common.lab import Lab, Outcome, Panel, Preset, Series, control, whole_percent
from predprey.common.lab.widget import LabWidget
from predprey.common.style import GREEN, INK, PINK
from predprey.pulses import analysis, model
from predprey.pulses.analysis import TIMINGS
from predprey.pulses.model import HORIZON, WINDOW, Parameters

RUNS = 500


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
        reports[timing] = f"{whole_percent(gone[-1])} eradicated, late mean {runs.response.mean():.0f} animals"
        tables.append(course.assign(timing=timing)[["timing", "time", "population"]])
    series["plan"] = series[p.timing]
    others = "; ".join(f"{timing}, {report}" for timing, report in reports.items() if timing != p.timing)
    sentence = f"Your {p.timing} plan: {reports[p.timing]}. The same effort otherwise: {others}."
    return Outcome(series, sentence, pd.concat(tables))


_LOOKS: dict[str, Any] = {"continuous": (INK, "dotted"), "cyclic": (GREEN, "dashed"), "stochastic": (PINK, "line")}

LAB = Lab(
    study="pulses",
    title="You are the manager",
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
    presets=(
        Preset("Little and often", {"interval": analysis.FREQUENT}),
        Preset("The paper's rates", {}),
        Preset("Just short", {"interval": 22.5, "timing": "cyclic"}),
        Preset("Knockout", {"interval": 23.5, "timing": "cyclic"}),
        Preset("Hard to catch", {"removal": "proportion"}),
    ),
    panels=(
        Panel(
            "One run of each regime",
            "Time",
            "Population (animals)",
            (
                Series("plan", "your plan", "#f2c14e", "highlight"),
                *(Series(name, name, *_LOOKS[name]) for name in TIMINGS),
            ),
            x_range=(0, HORIZON),
            y_range=(-2, 104),
        ),
        Panel(
            f"Eradicated so far ({RUNS} random runs)",
            "Time",
            "Runs eradicated (%)",
            tuple(Series(f"{name}_gone", name, *_LOOKS[name]) for name in TIMINGS),
            x_range=(0, HORIZON),
            y_range=(-2, 104),
        ),
    ),
    run=_run,
    constants=lambda: {"runs": RUNS, "horizon": HORIZON, "window": WINDOW},
)


def show() -> LabWidget:
    """The lab, for the last line of a notebook cell."""
    return LabWidget(LAB)
