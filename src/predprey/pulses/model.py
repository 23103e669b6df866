"""A logistic population from which the same number is removed steadily, in regular pulses or at random.

With N animals::

    dN/dt = r N (1 − N / K) − H       under continuous removal
    dN/dt = r N (1 − N / K)           between pulses
    N → max(N − H γ, 0)               at a pulse

Cyclic pulses come γ apart. Stochastic ones come at random, with gaps that average γ. Under a budget, a run shares
its whole effort equally among its pulses, in place of H γ each. If a proportion is removed, H becomes H N / K, and a
pulse leaves N exp(−H γ / K). Both differential equations are solved exactly.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from predprey.common.compiled import each, equation, kernel
from predprey.common.ensemble import Runs, Simulator
from predprey.common.parallel import PIECE, pieces
from predprey.common.parameters import parameter
from predprey.common.validation import Checked, InputError
from predprey.pulses import continuous

HORIZON = 100
WINDOW = 40  # a run's *response* is its mean population over this last stretch of time
Animals = TypeVar("Animals", float, np.ndarray)


@equation
def grown(p: Constants, population: Animals, time: float) -> Animals:
    """What a `population` has become after growing undisturbed for a `time`."""
    fade = math.exp(-p.growth_rate * time)
    return population / (fade + population / p.capacity * (1 - fade))


@equation
def area(p: Constants, population: float, time: float) -> float:
    """The area under the curve of a `population` that grows undisturbed for a `time`."""
    return p.capacity / p.growth_rate * math.log1p(population / p.capacity * math.expm1(p.growth_rate * time))


@equation
def after_pulse(p: Constants, population: Animals, size: Animals) -> Animals:
    """What a pulse of this `size` leaves of a `population`."""
    if p.proportional:  # the same effort as removing a share H / K per unit time
        return population * np.exp(-size / p.capacity)
    return np.maximum(population - size, 0.0)


@equation
def pulse_times(p: Constants, rng: np.random.Generator, horizon: float) -> np.ndarray:
    """The times of one run's pulses, up to the `horizon`. Random ones are drawn from `rng`."""
    opening = 1 if p.at_start else 0  # a pulse at time 0
    times, count, time = np.zeros(int(horizon / p.interval) + 8), opening, 0.0
    while True:
        time = (count + 1 - opening) * p.interval if p.cyclic else time + p.interval * rng.standard_exponential()
        if p.cyclic and abs(time - np.rint(time)) < 1e-14 * time:  # 30 x 0.1 is meant to be exactly 3
            time = np.rint(time)
        if time > horizon:
            return times[:count]
        if count == len(times):  # it is full; a list would be plainer, but makes a sweep 50% slower
            times = np.concatenate((times, times))
        times[count] = time
        count += 1


@equation
def follow(
    p: Constants, pulses: np.ndarray, horizon: float, census: np.ndarray, counts: np.ndarray
) -> tuple[float, float]:
    """Follow one run through its `pulses` to the `horizon`, and write its numbers at the `census` times in `counts`.

    Returns the response, and the time of eradication, which is infinite if there is none.
    """
    size = p.removal_rate * (horizon / max(len(pulses), 1) if p.budget else p.interval)
    opens = max(horizon - WINDOW, 0.0)  # the time from which the response is averaged
    population, now, total, row = p.start, 0.0, 0.0, 0
    for event in range(len(pulses) + 1):
        if population <= 0:
            break
        last = event == len(pulses)
        then = horizon if last else pulses[event]
        while row < len(census) and (last or census[row] < then):
            counts[row] = grown(p, population, census[row] - now)
            row += 1
        if then > opens:
            total += area(p, grown(p, population, opens - now) if now < opens else population, then - max(now, opens))
        population, now = grown(p, population, then - now), then
        if not last:
            population = after_pulse(p, population, size)
    counts[row:] = 0
    return (total / (horizon - opens) if horizon else p.start), (now if population <= 0 else math.inf)


class Parameters(Checked):
    """The paper's rates, with the values and readings that it leaves open."""

    growth_rate: float = parameter(
        0.43, "r", "growth rate when rare", "per unit time", origin="stated", ge=1e-6, le=10, slider=(0.05, 1, 0.01)
    )
    removal_rate: float = parameter(
        4.29, "H", "animals removed per unit time", origin="stated", ge=0, le=1e9, slider=(0, 15, 0.01)
    )
    interval: float = parameter(
        12.9, "γ", "mean time between pulses", "time units", origin="stated", gt=0, le=1e9, slider=(0.5, 30, 0.1)
    )
    capacity: float = parameter(100, "K", "carrying capacity", "animals", origin="inferred", ge=0.001, le=1e9)
    initial_population: float | None = parameter(
        None, "N₀", "population at the start; K if not set", origin="chosen", ge=0, le=1e9
    )
    timing: Literal["stochastic", "cyclic", "continuous", "none"] = parameter(
        "stochastic", "", "timing of the removals", origin="chosen"
    )
    pulse_size: Literal["rate", "budget"] = parameter("rate", "", "how a pulse's size is set", origin="chosen")
    removal: Literal["number", "proportion"] = parameter("number", "", "what a removal takes", origin="stated")
    first_pulse: Literal["after-gap", "cyclic-at-start", "at-start"] = parameter(
        "after-gap", "", "when the first pulse comes", origin="chosen"
    )

    @property
    def start(self) -> float:
        return self.capacity if self.initial_population is None else self.initial_population

    @property
    def share_removed(self) -> float | None:
        """The share that steady removal takes per unit time; `None` if it takes a fixed number instead."""
        if self.timing == "none" or self.removal_rate == 0:
            return 0.0
        return self.removal_rate / self.capacity if self.removal == "proportion" else None


class Constants(NamedTuple):
    """The parameters as plain numbers, which is how the equations take them."""

    growth_rate: float
    removal_rate: float
    interval: float
    capacity: float
    start: float
    cyclic: bool
    budget: bool
    proportional: bool
    at_start: bool  # whether there is a pulse at time 0


def constants(p: Parameters) -> Constants:
    """The `Constants` of a set of parameters."""
    numbers = p.growth_rate, p.removal_rate, p.interval, p.capacity, p.start
    at_start = p.first_pulse in ("at-start", f"{p.timing}-at-start")
    return Constants(*numbers, p.timing == "cyclic", p.pulse_size == "budget", p.removal == "proportion", at_start)


class Ensemble(NamedTuple):
    """Many runs: their `counts[run, census time]`, and the `response` and time of eradication of each."""

    counts: np.ndarray
    response: np.ndarray
    eradicated_at: np.ndarray  # infinite if not within the horizon


@kernel
def _pulsed(p: Constants, rng: np.random.Generator, horizon: float, census: np.ndarray, into: Ensemble) -> None:
    counts, response, ends = into
    for run in range(len(counts)):
        response[run], ends[run] = follow(p, pulse_times(p, rng, horizon), horizon, census, counts[run])


@kernel
def eradication_times(
    p: Constants, rng: np.random.Generator, runs: int, efforts: np.ndarray, horizon: float
) -> np.ndarray:
    """The times `[run, effort]` that `follow` gives, for some `runs` at each removal rate in `efforts`.

    The efforts of a run share one set of pulses up to the `horizon`, drawn from `rng`.
    """
    ends = np.full((runs, len(efforts)), math.inf)
    for run in range(runs):
        pulses, now = pulse_times(p, rng, horizon), 0.0
        saved_up = horizon / max(len(pulses), 1) if p.budget else p.interval
        populations, survived = np.full(len(efforts), p.start), np.zeros(len(efforts), np.int64)
        for then in pulses:
            for i in each(len(efforts)):  # read `each` as `range`
                populations[i] = after_pulse(p, grown(p, populations[i], then - now), efforts[i] * saved_up)
                survived[i] += populations[i] > 0
            now = then
        for effort in range(len(efforts)):
            if survived[effort] < len(pulses):
                ends[run, effort] = pulses[survived[effort]]
    return ends


def ensemble(p: Parameters, rng: np.random.Generator, runs: int, horizon: float, census: np.ndarray) -> Ensemble:
    """Some `runs` under any timing, drawn from `rng`, followed to the `horizon` and counted at the `census` times."""
    distinct = runs if p.timing == "stochastic" else 1
    if p.timing in ("stochastic", "cyclic"):
        made = Ensemble(np.empty((distinct, len(census))), np.empty(distinct), np.empty(distinct))
        for some in pieces(distinct, PIECE / (horizon / p.interval + len(census) + 1)):
            _pulsed(constants(p), rng, float(horizon), census, Ensemble(*(part[some] for part in made)))
    else:
        response = continuous.mean_population(p, max(horizon - WINDOW, 0), horizon) if horizon else p.start
        end = continuous.eradication_time(p)
        made = Ensemble(*np.atleast_1d([continuous.population(p, census)], response, end if end <= horizon else np.inf))
    return made if distinct == runs else Ensemble(*(np.repeat(part, runs, axis=0) for part in made))


MAX_PULSES_PER_RUN = 10_000_000
MAX_PULSES = 10_000_000_000


def check_pulses(p: Parameters, replicates: int, horizon: int) -> None:
    """Raise `InputError` if so many `replicates` would meet too many pulses by the `horizon`."""
    pulses = horizon / p.interval if p.timing in ("stochastic", "cyclic") else 0
    if pulses > MAX_PULSES_PER_RUN or pulses * replicates > MAX_PULSES:
        raise InputError(
            f"interval = {p.interval:g} means {pulses:.3g} pulses in each of {replicates:,} runs; the limits are "
            f"{MAX_PULSES_PER_RUN:,} a run and {MAX_PULSES:,} in all. Lengthen it, or use timing = continuous"
        )


def _run_block(p: Parameters, rng: np.random.Generator, runs: int, steps: int, final: bool) -> Runs:
    census = np.arange(steps if final else 0, steps + 1, dtype=float)
    return Runs(ensemble(p, rng, runs, steps, census).counts[:, :, None], np.full(runs, steps))


# simulate(p, steps=100, replicates=1, seed=None) gives a table of replicate, time and population.
simulate = Simulator(Parameters, ("population",), HORIZON, _run_block, check=check_pulses)
