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

from predprey import STUDIES, classroom, pit, pulses
from predprey.classroom import analysis as classroom_analysis
from predprey.common.compiled import has_numba
from predprey.foxes import Parameters, classify
from predprey.foxes import analysis as foxes_analysis
from predprey.foxes.classify import CHAOTIC, QUASIPERIODIC
from predprey.pit import analysis as pit_analysis
from predprey.pulses import analysis as pulses_analysis
from predprey_book import studies

W, R1 = classify.Axis("predator_fecundity", 0.05, 3.2), classify.Axis("young_fecundity", 0.1, 40)
EFFORTS = np.linspace(0, 12, 7)


def runs(study, **changes):
    simulate = studies.load(study, "model").simulate
    return simulate(simulate.parameters(**changes), replicates=130, seed=7)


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


def basin():
    """Enough starts stay open here for a scout to be sent."""
    grid = classify.mode_map(Parameters(**foxes_analysis.DOMAINS["B"]), *foxes_analysis.BASIN, 20, budget=1000)
    return pd.DataFrame({"mode": grid.mode.ravel(), "foxes": grid.foxes.ravel()})


# Only kernels differ without numba. Between them, these jobs call every kernel in each way that an analysis does.
JOBS = {
    **{f"{study} runs": partial(runs, study) for study in STUDIES},
    **{f"{study} lab": partial(lab, study) for study in STUDIES if studies.has(study, "lab")},
    "classroom runaways": partial(runs, "classroom", predation_rate=0, update="sequential"),
    "classroom fates": partial(classroom_analysis.fates, classroom.Parameters(predation_rate=0.05), replicates=40),
    "pulses sweep": partial(pulses_analysis.sweep, pulses_analysis.PAPER, "interval", [0.5, 12.9, 200], 20),
    "pulses eradications": partial(pulses_analysis.eradications, pulses.Parameters(), EFFORTS, 20),
    "pulses waits": partial(pulses_analysis.pulse_waits, pulses.Parameters(first_pulse="at-start"), 20),
    "pulses in proportion": partial(runs, "pulses", removal="proportion"),
    "pit with odd powers": partial(runs, "pit", theta=2.8, kill_shape=0.5),
    "pit without lag": lambda: pd.DataFrame(pit_analysis.finals([pit.Parameters()], 130, 50, lag=False)),
    "pit under control": partial(pit_analysis.wolf_control, pit.Parameters(), 10, 130, years=30),
    "foxes loops": orbit_loops,
    "foxes overeating": lambda: pd.DataFrame(foxes_analysis.overeaten(Parameters(half_saturation=0.05), cells=6)),
}
MAPS = {"modes": modes, "basin": basin}


@pytest.fixture(scope="module")
def on_numpy(tmp_path_factory):
    file = tmp_path_factory.mktemp("numpy") / "results.pickle"
    subprocess.run([sys.executable, "-W", "error::RuntimeWarning", __file__, file], check=True)
    return pickle.loads(file.read_bytes())


@pytest.mark.parametrize("name", JOBS)
def test_numpy_gives_the_compiled_numbers(on_numpy, name):
    assert has_numba()
    # Removing a proportion calls NumPy's exp, which with AVX-512 rounds differently from the compiled one.
    same_bits = name.startswith(("classroom", "pulses")) and name not in ("pulses in proportion", "pulses lab")
    tolerance = {} if same_bits else {"rtol": 1e-6 if name.startswith("foxes") else 1e-9, "atol": 1e-12}
    pd.testing.assert_frame_equal(on_numpy[name], JOBS[name](), check_exact=same_bits, **tolerance)


@pytest.mark.parametrize(("name", "kinds"), [("modes", {1, 2, QUASIPERIODIC, CHAOTIC}), ("basin", {3, QUASIPERIODIC})])
def test_numpy_gives_the_compiled_map_but_for_a_few_irregular_cells(on_numpy, name, kinds):
    compiled = MAPS[name]()
    assert kinds <= set(compiled["mode"])
    assert (on_numpy[name] == compiled).all(axis=1).mean() > 0.97


if __name__ == "__main__":
    assert not has_numba()
    Path(sys.argv[1]).write_bytes(pickle.dumps({name: job() for name, job in (JOBS | MAPS).items()}))
