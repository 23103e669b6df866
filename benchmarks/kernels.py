"""Each compiled model against the plain way to do the same job, within one run."""

import importlib.util
import math
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

import numba
import numpy as np
from pynamicalsys import DiscreteDynamicalSystem
from scipy.integrate import solve_ivp
from scipy.special import expit, logit

from predprey import classroom, foxes, pit, pulses
from predprey.common import compiled
from predprey.common.compiled import lanes
from predprey.common.ensemble import streams
from predprey.common.parallel import THREADS, in_parallel
from predprey.foxes import classify
from predprey.pulses import analysis


def race(rounds: int, **entrants: Callable[[], Any]) -> dict[str, Any]:
    """Print median times, taking turns so that all meet the same machine. The first entrant is ours."""
    results = {name: run() for name, run in entrants.items()}  # also compiles
    times: dict[str, list[float]] = {name: [] for name in entrants}
    for _ in range(rounds):
        for name, run in entrants.items():
            start = time.perf_counter()
            run()
            times[name].append(time.perf_counter() - start)
    ours = statistics.median(next(iter(times.values())))
    for name, taken in times.items():
        print(f"  {name:<22}{1000 * statistics.median(taken):>10.1f} ms {statistics.median(taken) / ours:>8.1f} x ours")
    return results


def pit_in_numpy(p: pit.Parameters) -> np.ndarray:
    rng, prey = np.random.default_rng(1), np.full((501, 1000), p.initial_prey)
    for year in range(500):
        now, before = prey[year], prey[max(year - 1, 0)]
        e, f = pit.model.noises(p, *rng.standard_normal((2, 1000)))
        kills = p.max_kill_rate * now ** (p.kill_shape + 1) / (p.kill_half_saturation + now ** (p.kill_shape + 1))
        killed = p.additive_share * kills * pit.model.wolves(p, before) / (1000 * now)
        prey[year + 1] = now * np.exp(pit.model.growth(p, now) + e) * (1 - expit(logit(killed) + f))
    return prey


def pit_ensemble() -> None:
    print("Pit: 1,000 herds for 500 years, every year kept")
    p = pit.Parameters()
    found = race(
        101,
        ours=lambda: pit.simulate.runs(p, 500, 1000, 1).states[:, :, 0].T,
        random_numbers_alone=lambda: [*in_parallel(lambda b: pit.model.draw(b[0], 500, b[1]).size, streams(1, 1000))],
        vectorised_numpy=lambda: pit_in_numpy(p),
    )
    print("  mean final density:", *(f"{found[name][-1].mean():.1f}" for name in ("ours", "vectorised_numpy")))


def own_power() -> None:
    spec = importlib.util.spec_from_file_location("plain_pit", pit.model.__file__)
    plain = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    uncached = numba.njit(nogil=True, error_model="numpy")
    with patch.multiple(compiled, power=compiled.equation(lambda x, y: x**y), kernel=uncached):
        spec.loader.exec_module(plain)  # the same model, with Python's own operator
    for theta in (4, 2.8):
        print(f"Pit: 10,000 final states, with theta = {theta}")
        jobs = (partial(m.simulate.runs, m.Parameters(theta=theta), 500, 10_000, 1, True) for m in (pit.model, plain))
        race(21, **dict(zip(("our_power", "plain_operator"), jobs, strict=True)))


def pulses_in_scipy(p: pulses.Parameters, runs: int) -> float:
    def change(time: float, state: np.ndarray, counted: bool) -> tuple[float, float]:
        return p.growth_rate * state[0] * (1 - state[0] / p.capacity), state[0] * counted

    rng, total = np.random.default_rng(1), 0.0
    for _ in range(runs):
        state, now, pulse = np.array([p.start, 0]), 0.0, rng.exponential(p.interval)
        while now < 100 and state[0] > 0:
            stop = min(pulse, 60 if now < 60 else 100)
            state, now = solve_ivp(change, (now, stop), state, args=(now >= 60,), rtol=1e-6).y[:, -1], stop
            if now == pulse:
                state[0] -= p.removal_rate * p.interval
                pulse += rng.exponential(p.interval)
        total += state[1] / 40
    return total / runs


def pulses_ensemble() -> None:
    print("Pulses: 1,000 stochastic runs")
    p = pulses.Parameters()
    found = race(
        3,
        ours=lambda: analysis.outcomes(p, 1000, np.random.default_rng(1)).response.mean(),
        scipy_loop=lambda: pulses_in_scipy(p, 1000),
    )
    print("  mean response:", *(f"{value:.1f}" for value in found.values()))


CELLS, TOLERANCE = 200, 1e-7
W, R1 = classify.Axis("predator_fecundity", 0.05, 3.2), classify.Axis("young_fecundity", 0.1, 40)


@numba.njit
def fox_map(state: np.ndarray, p: np.ndarray) -> np.ndarray:
    state[0], state[1], state[2], state[3] = fox_year(p[0], p[1], state[0], state[1], state[2], state[3])
    return state


@numba.njit(forceinline=True, error_model="numpy")
def fox_year(w: float, r1: float, x1: float, x2: float, y1: float, y2: float) -> tuple[float, float, float, float]:
    fed = x1 / (0.15 + x1)
    u = x1 - 0.45 * fed * y2
    return (r1 * u + 10 * x2) * math.exp(-1.56 * u - x2), u + 0.15 * x2, w * fed * y2, y1 * (1 - y1) + 0.33 * y2


@numba.njit(error_model="numpy")
def period_of_cell(w: float, r1: float, start: tuple[float, ...], stride: int) -> int:
    """It looks for a return every `stride` steps, and stops at one or at a negative number."""
    a, b, c, d = start
    for _ in range(5000 // stride):
        for _ in range(stride):
            a, b, c, d = fox_year(w, r1, a, b, c, d)
        x1, x2, y1, y2 = a, b, c, d
        for step in range(1, 33):
            x1, x2, y1, y2 = fox_year(w, r1, x1, x2, y1, y2)
            gap = abs(x1 - a) + abs(x2 - b) + abs(y1 - c) + abs(y2 - d)
            if gap < TOLERANCE:
                return step
            if gap < 1e-4:  # still spiralling in
                break
        if not min(a, b, c, d) >= 0:
            break
    return 0


@numba.njit(parallel=True)
def periods_in_numba(w: np.ndarray, r1: np.ndarray, start: tuple[float, ...], stride: int) -> np.ndarray:
    periods = np.zeros(len(w), np.int64)
    for cell in numba.prange(len(w)):
        periods[cell] = period_of_cell(w[cell], r1[cell], start, stride)
    return periods


@numba.njit(nogil=True, error_model="numpy")
def bare_steps(steady: np.ndarray, steps: int) -> np.ndarray:
    """Our map, on our lanes, with nothing watched, loaded or retired."""
    work = np.empty(lanes.ROWS * lanes.LANES)
    lanes._load(steady, 0, work)
    for _ in range(steps // lanes.LANES):
        for i in range(lanes.LANES):
            rates = foxes.model.Constants(*lanes._rates(work, i))
            lanes._put(work, lanes.STATE, i, foxes.model.next_year(rates, *lanes._four(work, lanes.STATE, i)))
    return work


def steps_taken(p: foxes.Parameters, w: np.ndarray, r1: np.ndarray) -> int:
    steps = []

    def watch(pool: np.ndarray, skip: int, span: int) -> np.ndarray:
        steps.append(pool.shape[1] * (skip + span))
        return classify.LOOPS.watch(pool, skip, span)

    cells = classify.orbits_at(p, predator_fecundity=w, young_fecundity=r1)
    classify.fates(cells, periods_only=True, loops=classify.LOOPS._replace(watch=watch))
    return sum(steps)


def periods_in_numpy(p: foxes.Parameters, w: np.ndarray, r1: np.ndarray) -> np.ndarray:
    rates, state = foxes.model.constants(p, predator_fecundity=w, young_fecundity=r1), p.start
    with np.errstate(all="ignore"):
        for _ in range(5000):
            state = foxes.model.next_year(rates, *state)
        saved, periods = np.array(state), np.zeros(w.shape, int)
        for step in range(1, 33):
            state = foxes.model.next_year(rates, *state)
            periods[(periods == 0) & (abs(np.array(state) - saved).max(axis=0) < TOLERANCE)] = step
    return periods


def fox_periods() -> None:
    print(f"Foxes: periods up to 32 on {CELLS} x {CELLS} cells, after up to 5,000 steps")
    p, system = foxes.Parameters(), DiscreteDynamicalSystem(mapping=fox_map, system_dimension=4, number_of_parameters=2)
    w, r1 = (axis.ravel() for axis in np.meshgrid(W.centres(CELLS), R1.centres(CELLS)))
    options = {"max_time": 5096, "transient_time": 5000, "max_period": 32, "tolerance": TOLERANCE}
    steps, steady = steps_taken(p, w, r1), classify.orbits_at(p)
    print(f"  ours takes {steps:,} map steps, {steps / CELLS**2:.0f} for each cell")
    found = race(
        5,
        ours=lambda: classify.mode_map(p, W, R1, CELLS, periods_only=True).mode.ravel(),
        those_steps_alone=lambda: [*in_parallel(partial(bare_steps, steady), [steps // THREADS] * THREADS)],
        numba_stopping_early=lambda: periods_in_numba(w, r1, p.start, 100),
        numba_all_steps=lambda: periods_in_numba(w, r1, p.start, 5000),
        vectorised_numpy=lambda: periods_in_numpy(p, w, r1),
        pynamicalsys_loop=lambda: [
            system.period(p.start, parameters=pair, **options) for pair in zip(w, r1, strict=True)
        ],
    )
    ours = np.maximum(found.pop("ours"), 0)
    del found["those_steps_alone"]
    for name, labels in found.items():
        theirs = np.maximum(labels, 0)
        clash = ((ours != theirs) & (ours > 0) & (theirs > 0)).sum()
        print(f"  {name} agrees in {(ours == theirs).mean():.2%} of cells; {clash} have two different periods")


def on_numpy(job: Callable[[], np.ndarray]) -> np.ndarray:
    with patch.dict(sys.modules, numba=None):  # importing it then fails
        compiled.has_numba.cache_clear()
        result = job()
    compiled.has_numba.cache_clear()
    return result


def without_numba() -> None:
    jobs = {
        "Classroom: 1,000 runs": lambda: classroom.simulate.runs(None, None, 1000, 1).states,
        "Pulses: 1,000 runs": lambda: pulses.simulate.runs(None, None, 1000, 1).states,
        "Pit: 1,000 herds": lambda: pit.simulate.runs(None, None, 1000, 1).states,
        "Foxes: modes on 100 x 100 cells": lambda: classify.mode_map(foxes.Parameters(), W, R1, 100).mode,
    }
    for name, job in jobs.items():
        print(f"{name}, with numba and without")
        ours, plain = race(3, ours=job, without_numba=partial(on_numpy, job)).values()
        differ = ~np.isclose(ours, plain, rtol=0, atol=0, equal_nan=True)
        largest = (abs(ours - plain)[differ] / np.maximum(abs(ours), abs(plain))[differ]).max(initial=0)
        print(f"  {differ.mean():.2%} of the numbers differ, by at most {largest:.0e} of their size")


def main() -> None:
    pit_ensemble()
    own_power()
    pulses_ensemble()
    fox_periods()
    without_numba()
