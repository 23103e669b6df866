"""Without numba, the same code runs on NumPy. As a program, this file does its jobs with numba blocked."""

import sys

if __name__ == "__main__":
    sys.modules["numba"] = None  # importing it then fails, as if it were not installed

import pickle
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from predprey import STUDIES
from predprey.common.compiled import has_numba
from predprey.foxes import Parameters, classify
from predprey_book import studies

SMALL = {"replicates": 12, "cells": 4, "experiments": 2}
W, R1 = classify.Axis("predator_fecundity", 0.05, 3.2), classify.Axis("young_fecundity", 0.1, 40)


def runs(study, **changes):
    simulate = studies.load(study, "model").simulate
    return simulate(simulate.parameters(**changes), replicates=130, seed=7)


def figure(draw):
    return draw(**{key: value for key, value in SMALL.items() if key in draw.fields}).data


def lab(study):
    """Each run that the lab's menu offers."""
    widget, tables = studies.load(study, "lab").show(), []
    for task in widget.lab.tasks:
        widget.menu.value = task.id
        tables.append(widget.outcome.table.head(40))  # before chaos can magnify the last digits
    return pd.concat(tables)


def orbit_loops():
    """All that the two loops report, on orbits of every kind, over too few years for chaos to tell."""
    w, r1 = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 6, 12), np.geomspace(0.1, 40, 12)))
    orbits = classify.orbits_at(Parameters(adult_fecundity=3), predator_fecundity=w, young_fecundity=r1)
    watched, stretched = classify.LOOPS.watch(orbits.copy(), 40, 12), classify.LOOPS.stretch(orbits.copy(), 52)
    assert watched.period.any() and (watched.lowest < 0).any() and (stretched.exponent > 0).any()
    feasible = np.fmin(watched.lowest, stretched.lowest) == 0
    return pd.DataFrame(np.transpose([feasible, *np.where(feasible, [*watched, *stretched], 0)]))


def modes():
    grid = classify.mode_map(Parameters(), W, R1, 20, budget=1000)
    return pd.DataFrame({"mode": grid.mode.ravel(), "foxes": grid.foxes.ravel()})


# The notebooks call each study's analysis. Chaos magnifies the last digits in the foxes', so those need only be drawn.
LEFT_OUT = ("verdicts", "foxes_cover", "foxes_fig2", "foxes_fig7", "foxes_shares")  # too slow on NumPy for a test
FIGURES = {name: draw for name, draw in studies.figures().items() if not name.endswith(LEFT_OUT)}
JOBS = {
    **{f"{study} runs": partial(runs, study) for study in STUDIES},
    **{f"{study} lab": partial(lab, study) for study in STUDIES if studies.has(study, "lab")},
    **{name: partial(figure, draw) for name, draw in FIGURES.items()},
    "classroom runaways": partial(runs, "classroom", predation_rate=0, update="sequential"),
    "pit with odd powers": partial(runs, "pit", theta=2.8, kill_shape=0.5),
    "foxes loops": orbit_loops,
    "foxes modes": modes,
}


@pytest.fixture(scope="module")
def on_numpy(tmp_path_factory):
    file = tmp_path_factory.mktemp("numpy") / "results.pickle"
    subprocess.run([sys.executable, "-W", "error::RuntimeWarning", __file__, file], check=True)
    return pickle.loads(file.read_bytes())


@pytest.mark.parametrize("name", [name for name in JOBS if not name.startswith(("foxes_", "foxes modes"))])
def test_numpy_gives_the_compiled_numbers(on_numpy, name):
    assert has_numba()
    # Removing a proportion calls NumPy's exp, which with AVX-512 rounds differently from the compiled one.
    same_bits = name.startswith(("classroom", "pulses")) and name not in ("pulses_proportional", "pulses lab")
    tolerance = {} if same_bits else {"rtol": 1e-6 if name.startswith("foxes") else 1e-9, "atol": 1e-12}
    pd.testing.assert_frame_equal(on_numpy[name], JOBS[name](), check_exact=same_bits, **tolerance)


@pytest.mark.parametrize("name", [name for name in FIGURES if name.startswith("foxes_")])
def test_numpy_draws_the_foxes_figures(on_numpy, name):
    assert len(on_numpy[name]) > 0
    assert list(on_numpy[name]) == list(JOBS[name]())


def test_numpy_gives_the_compiled_map_but_for_a_few_irregular_cells(on_numpy):
    plain, compiled = on_numpy["foxes modes"], modes()
    assert {1, 2, classify.QUASIPERIODIC, classify.CHAOTIC} <= set(compiled["mode"])
    assert (plain == compiled).all(axis=1).mean() > 0.97


if __name__ == "__main__":
    assert not has_numba()
    Path(sys.argv[1]).write_bytes(pickle.dumps({name: job() for name, job in JOBS.items()}))
