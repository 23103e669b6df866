"""What every study's `simulate` promises."""

import runpy
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from support import valid
from typer.testing import CliRunner

from predprey import STUDIES, InputError
from predprey.common import parallel
from predprey_book import studies
from predprey_book.tools.cli import app

RANDOM = ("classroom", "pulses", "pit")


def simulator(study):
    return studies.load(study, "model").simulate


def cannot_go_on(study, p, state):
    model = studies.load(study, "model")
    if study == "classroom":  # at most, every rabbit breeds and all become cubs
        return 2 * state[0] + state[1] > model.CEILING
    with np.errstate(all="ignore"):
        return study == "foxes" and not all(0 <= value < np.inf for value in model.next_year(p, *state.tolist()))


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.filterwarnings("error")
def test_any_valid_parameters_give_real_populations(study):
    simulate = simulator(study)

    @settings(max_examples=300)
    @given(valid(simulate.parameters))
    def check(p):
        assume(getattr(p, "interval", 1) > 1e-3)
        runs = simulate.runs(p, 60, 3, 0)
        for states, last in zip(*runs, strict=True):
            assert np.isfinite(states[: last + 1]).all()
            assert (states[: last + 1] >= 0).all()
            assert last == 60 or cannot_go_on(study, p, states[last])

    check()


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("steps", [0, 1, 300])
def test_final_is_each_runs_last_row(study, steps):
    size = {"steps": steps, "replicates": 150, "seed": 4}
    expected = simulator(study)(**size).groupby("replicate").tail(1).reset_index(drop=True)
    pd.testing.assert_frame_equal(simulator(study)(**size, final=True), expected, check_exact=True)


@pytest.mark.parametrize("study", STUDIES)
def test_final_needs_no_memory_for_the_rest(study):
    simulator(study)(final=True)
    tracemalloc.start()
    simulator(study)(steps=20_000, replicates=128, seed=0, final=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000 * 128 * 8 / 10


@pytest.mark.parametrize("study", RANDOM)
def test_the_thread_count_changes_nothing(study, monkeypatch):
    def run_on(threads):
        with ThreadPoolExecutor(threads) as pool:
            monkeypatch.setattr(parallel, "THREADS", threads)
            monkeypatch.setattr(parallel, "_pool", lambda: pool)
            return simulator(study)(seed=7, replicates=700, steps=30)

    assert run_on(1).equals(run_on(3))


@pytest.mark.parametrize("study", RANDOM)
def test_the_command_writes_the_same_table(study):
    written = CliRunner().invoke(app, ["simulate", study, "--seed", "7", "--replicates", "300", "--steps", "5"]).stdout
    assert written == simulator(study)(seed=7, replicates=300, steps=5).to_csv(index=False, lineterminator="\n")


@pytest.mark.parametrize(("asked", "threads"), [("1", 1), ("3", 3), ("many", parallel.CORES)])
def test_numbas_variable_sets_the_thread_count(asked, threads, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", asked)
    assert runpy.run_path(parallel.__file__)["THREADS"] == threads


INTERRUPTED = """
import atexit, os, signal, sys, threading, time
{first}
from predprey import classroom, pit, pulses
from predprey.pulses import analysis

signal.signal(signal.SIGINT, signal.default_int_handler)
spent = []
for call in {calls}:
    eval(call, dict(globals(), size=10))  # compiles
    started = time.process_time()
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        eval(call, dict(globals(), size=10_000_000))
    except KeyboardInterrupt:
        eval(call, dict(globals(), size=10))  # it must wait for any thread that is still busy
        spent.append(time.process_time() - started)
ended = time.process_time()
atexit.register(lambda: print(*spent, time.process_time() - ended))  # by then every thread has ended
"""
MANY = "steps=size, replicates=256, seed=1, final=True"
LASTING = "classroom.Parameters(prey_birth_rate=0.8, predation_rate=0.002, prey_init=1000, pred_init=800)"
LONG_RUNS = [
    f"classroom.simulate({LASTING}, {MANY})",
    f"pit.simulate(pit.Parameters(theta=3.5), {MANY})",
    f"pulses.simulate(pulses.Parameters(interval=1, removal_rate=0.01), {MANY})",
    "analysis.eradications(pulses.Parameters(), analysis.EFFORTS[:8], 5000, 1, size)",
]


@pytest.mark.skipif(sys.platform == "win32", reason="there a process cannot send itself Ctrl-C")
@pytest.mark.parametrize(
    ("first", "calls"), [("", LONG_RUNS), ("sys.modules['numba'] = None", LONG_RUNS[:1])], ids=["numba", "without"]
)
def test_ctrl_c_ends_a_long_run_and_frees_the_threads(first, calls):
    program = INTERRUPTED.format(first=first, calls=calls)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)
    spent = [float(seconds) for seconds in done.stdout.split()]
    assert len(spent) == len(calls) + 1, done.stderr
    assert max(spent) < 15  # seconds of the processor's time; the blocks under way would take a minute or more


@pytest.mark.parametrize("study", ["classroom", "pulses"])
@pytest.mark.parametrize("piece", [77, 777])  # part of a run, and a few runs
@pytest.mark.parametrize("final", [False, True])
def test_the_size_of_a_piece_changes_nothing(study, piece, final, monkeypatch):
    size = {"steps": 200, "replicates": 200, "final": final}  # long enough for some rabbits to run away
    whole = simulator(study)(seed=7, **size)
    monkeypatch.setattr(studies.load(study, "model"), "PIECE", piece)
    assert simulator(study)(seed=7, **size).equals(whole)


@pytest.mark.parametrize("study", RANDOM)
def test_seeds(study):
    def run(seed):
        return simulator(study)(seed=seed, replicates=5)

    rng = np.random.default_rng(1)
    first = run(rng)
    assert first.equals(run(np.random.default_rng(1)))
    assert not first.equals(run(rng))
    assert not run(1).equals(run(2))
    assert not run(None).equals(run(None))


@pytest.mark.parametrize(
    "size", [{"replicates": 0}, {"steps": -1}, {"seed": -1}, {"seed": 1.5}, {"replicates": 10**7, "steps": 10**7}]
)
def test_impossible_sizes_are_refused(size):
    with pytest.raises(InputError):
        simulator("pit")(**size)
