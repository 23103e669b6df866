"""Numbers from the pulses model: responses, sweeps and the survival threshold.

In every function, `p` is the model's `Parameters`, `replicates` is the number of random runs, and `seed` is a whole
number, a NumPy `Generator` or `None`. A run lasts until the time `horizon`. Its *response* is its mean population over
the last 40 time units.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from predprey.common.compiled import Values
from predprey.common.ensemble import Randomness, check_size, streams
from predprey.common.libraries import pd, scipy
from predprey.common.parallel import PIECE, in_parallel, pieces
from predprey.common.validation import InputError
from predprey.pulses import model
from predprey.pulses.model import HORIZON, Parameters

SEED = 1
REPLICATES = 10_000
TIMINGS = ("continuous", "cyclic", "stochastic")
FREQUENT = 2.3  # the paper's interval for frequent pulses
PAPER = Parameters(pulse_size="budget")  # the paper's Methods share a fixed total among the pulses
AXES = {  # the defaults are 3/7 of these ranges, which is our only clue to the paper's axes
    "interval": np.linspace(0.5, 30, 60),
    "growth_rate": np.linspace(0.02, 1, 50),
    "removal_rate": np.linspace(0, 10, 51),
}
EFFORTS = np.linspace(0.25, 20, 80)  # removal rates, high enough for frequent pulses to eradicate
_BLOCK = 2500  # a run is a handful of events, so a block must be large to be worth a thread's while


def outcomes(
    p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED, horizon: int = HORIZON
) -> pd.DataFrame:
    """A row for each run, with its response and its time of eradication. A timing without chance has one run."""
    return pd.DataFrame(_outcomes(p, replicates, seed, horizon).T, columns=["response", "eradicated_at"])


def _in_blocks(
    p: Parameters, replicates: int, seed: Randomness, horizon: int, run: Callable[[np.random.Generator, int], ArrayLike]
) -> np.ndarray:
    runs = replicates if p.timing == "stochastic" else 1
    model.check_pulses(p, runs, horizon)
    spread = in_parallel if runs > _BLOCK else map
    return np.hstack(list(spread(lambda block: np.array(run(*block)), streams(seed, runs, _BLOCK))))


def _outcomes(p: Parameters, replicates: int, seed: Randomness, horizon: int = HORIZON) -> np.ndarray:
    return _in_blocks(p, replicates, seed, horizon, lambda rng, n: model.ensemble(p, rng, n, horizon, np.empty(0))[1:])


def _ends(p: Parameters, efforts: np.ndarray, replicates: int, seed: Randomness, horizon: int) -> np.ndarray:
    """Times of eradication, `[effort, run]`."""
    if p.timing not in ("stochastic", "cyclic") or not p.start:
        return np.array([_outcomes(p.replace(removal_rate=effort), 1, seed, horizon)[1] for effort in efforts])
    check_size(values=len(efforts) * replicates)
    rates, at_once = model.constants(p), 10 * PIECE / (1 + len(efforts) * horizon / p.interval)  # these steps are cheap

    def run(rng: np.random.Generator, runs: int) -> np.ndarray:
        sizes = (some.stop - some.start for some in pieces(runs, at_once))
        return np.vstack([model.eradication_times(rates, rng, size, efforts, float(horizon)) for size in sizes]).T

    return _in_blocks(p, replicates, seed, horizon, run)


def _spread(values: np.ndarray) -> list[float]:
    """The mean, its error, and the 5% and 95% points."""
    if len(values) < 2:
        return [values[0], 0.0, values[0], values[0]] if len(values) else [np.nan] * 4
    points = np.interp([0.05, 0.95], np.linspace(0, 1, len(values)), np.sort(values))  # `quantile` is slower
    return [values.mean(), values.std() / len(values) ** 0.5, *points]


def _timed(ends: np.ndarray) -> dict[str, float]:
    times = ends[np.isfinite(ends)]
    names = "eradicated", "time", "time_error", "time_low", "time_high"
    return dict(zip(names, [len(times) / len(ends), *_spread(times)], strict=True))


def sweep(
    p: Parameters,
    name: str,
    values: Sequence[float] | np.ndarray,
    replicates: int = REPLICATES,
    seed: Randomness = SEED,
    horizon: int = HORIZON,
) -> pd.DataFrame:
    """A row for each timing and each of the `values` of the parameter `name`.

    It has the mean, error, 5% and 95% points of the response; the share eradicated; and those four for their times.
    """
    rows = {}
    for timing, value in product(TIMINGS, values):
        response, ends = _outcomes(p.replace(timing=timing, **{name: value}), replicates, seed, horizon)
        rows[timing, value] = dict(zip(("mean", "error", "low", "high"), _spread(response), strict=True)) | _timed(ends)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["timing", name])


def eradications(
    p: Parameters, efforts: np.ndarray, replicates: int = REPLICATES, seed: Randomness = SEED, horizon: int = HORIZON
) -> pd.DataFrame:
    """A `sweep` over the removal rates in `efforts`, without the responses, which are most of its work."""
    ends = {timing: _ends(p.replace(timing=timing), efforts, replicates, seed, horizon) for timing in TIMINGS}
    rows = {(timing, effort): _timed(ends[timing][i]) for timing in TIMINGS for i, effort in enumerate(efforts)}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["timing", "removal_rate"])


def paired_times(table: pd.DataFrame) -> pd.DataFrame:
    """The mean times to eradication in a sweep's `table`, side by side, where both timings succeed."""
    times = table.time.unstack("timing")[["cyclic", "stochastic"]]
    return times.assign(error=table.time_error["stochastic"]).dropna()


def race(
    p: Parameters,
    replicates: int = REPLICATES,
    seed: Randomness = SEED,
    highest: float = EFFORTS[-1],
    horizon: int = HORIZON,
) -> pd.DataFrame:
    """A table of mean times to eradication by cyclic and by random pulses, at removal rates below `highest`.

    In its column `cyclic_from_zero`, the first pulse comes at time 0.
    """
    knockout = p.capacity / p.interval if p.pulse_size == "rate" else np.inf  # from here, any first pulse takes all
    lowest = survivable_rate(p, p.interval, horizon)
    if highest <= lowest:
        cause = f"regular pulses every {p.interval:g} time units eradicate only above a removal rate of {lowest:.3g}"
        raise InputError(f"the highest removal rate, {highest:g}, is too low: {cause}")
    efforts = np.linspace(lowest, min(knockout, highest), 42)[1:-1]
    times = paired_times(eradications(p, efforts, replicates, seed, horizon))
    early = eradications(p.replace(first_pulse="at-start"), efforts, 1, seed, horizon).time["cyclic"]
    return times.assign(cyclic_from_zero=early).reset_index()


def reduction(p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED) -> float:
    """The share of the capacity by which the mean response lies below it."""
    return float(1 - outcomes(p, replicates, seed).response.mean() / p.capacity)


def saved_up(p: Parameters, interval: Values, horizon: int = HORIZON) -> Values:
    """A cyclic pulse's size over H: the `interval`, or under a budget the horizon over the number of pulses."""
    if p.pulse_size == "rate":
        return interval
    return horizon / np.maximum(np.floor(horizon / interval + 1e-9) + (p.first_pulse != "after-gap"), 1)


def survivable_rate(p: Parameters, interval: Values, horizon: int = HORIZON) -> Values:
    """The highest rate that pulses of a fixed number at this `interval` allow for ever: K tanh(r γ / 4) each."""
    return p.capacity * np.tanh(p.growth_rate * interval / 4) / saved_up(p, interval, horizon)


def survivable_interval(p: Parameters) -> float:
    """The longest interval that regular pulses of Hγ allow for ever; zero if even steady removal is too much."""
    p = p.replace(pulse_size="rate")
    if p.removal_rate >= survivable_rate(p, 1e-9):
        return 0.0
    longest = 2 * p.capacity / p.removal_rate
    return scipy.optimize.brentq(lambda gap: survivable_rate(p, gap) - p.removal_rate, 1e-9, longest)


def course(p: Parameters, pulses: ArrayLike, horizon: float = HORIZON) -> pd.DataFrame:
    """A table of the population through `pulses` at given times, sampled finely and on both sides of each."""
    pulses = np.sort(np.asarray(pulses, float))
    times = np.unique(np.concatenate([np.linspace(0, horizon, 201), pulses, np.maximum(pulses - 1e-9, 0)]))
    counts = np.empty(len(times))
    if p.timing in ("stochastic", "cyclic"):
        model.follow(model.constants(p), pulses, horizon, times, counts)
    else:
        counts = model.continuous.population(p, times)
    return pd.DataFrame({"time": times, "population": counts})


def one_course(p: Parameters, rng: np.random.Generator, horizon: int = HORIZON) -> pd.DataFrame:
    """The `course` of one run, whose pulses are drawn from `rng`."""
    model.check_pulses(p, 1, horizon)
    pulsed = p.timing in ("stochastic", "cyclic")
    return course(p, model.pulse_times(model.constants(p), rng, horizon) if pulsed else np.empty(0), horizon)


def pulse_waits(
    p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED, horizon: int = HORIZON
) -> pd.DataFrame:
    """A row for each random pulse that finds a living population: the wait, and whether it is first or fatal."""
    rates, nothing = model.constants(p.replace(timing="stochastic")), np.empty(0)
    rows: list[tuple[float, bool, bool]] = []
    model.check_pulses(p, replicates, horizon)
    for rng, runs in streams(seed, replicates):
        for _ in range(runs):
            pulses = model.pulse_times(rates, rng, horizon)
            _, end = model.follow(rates, pulses, horizon, nothing, nothing)
            met = pulses[pulses <= end].tolist()
            rows += [(now - before, now == met[0], now == end) for before, now in pairwise([0.0, *met])]
    return pd.DataFrame(rows, columns=["wait", "first", "fatal"]).astype({"first": bool, "fatal": bool})


def fatal_gaps(
    p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED, horizon: int = HORIZON
) -> np.ndarray:
    """For each run that random pulses eradicate, the gap before the pulse that did it. A first pulse has none."""
    return pulse_waits(p, replicates, seed, horizon).query("fatal and not first").wait.to_numpy()


def eradication_map(
    p: Parameters,
    cells: int,
    replicates: int = REPLICATES,
    seed: Randomness = SEED,
    corner: tuple[float, float] = (30, 12),
    horizon: int = HORIZON,
) -> pd.DataFrame:
    """A table of the share eradicated, on `cells` by `cells` of interval and removal rate from zero to `corner`."""
    check_size(values=10 * cells**2, work=cells**2 * replicates * horizon)
    middles = (np.arange(cells) + 0.5) / cells
    gaps, rates = corner[0] * middles, corner[1] * middles
    ends = (_ends(p.replace(interval=gap), rates, replicates, seed, horizon) for gap in gaps)
    shares = [np.isfinite(times).mean(axis=1) for times in ends]
    rows = [(gap, rate, shares[j][i]) for i, rate in enumerate(rates) for j, gap in enumerate(gaps)]
    return pd.DataFrame(rows, columns=["interval", "removal_rate", "eradicated"])
