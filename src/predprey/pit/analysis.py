"""Numbers from the pit model: equilibria, distributions, sweeps and the wolf-control experiment."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy

from predprey.common.cache import cached
from predprey.common.draft import sized
from predprey.common.ensemble import Randomness, check_size, streams
from predprey.common.parallel import in_parallel
from predprey.pit import model
from predprey.pit.model import YEARS, Parameters

SEED = 1
REPLICATES = sized(1000, quick=250)
DRAWS = sized(10_000, quick=1000)
EXPERIMENTS = sized(400, quick=40)
CELLS = sized(41, quick=11)
POOR_CAPACITY = 5.0
EXTINCT = 0.1
CHANGES = (-0.3, -0.15, -0.05, 0.0, 0.05, 0.15, 0.3)

# The paper gives no numerical rule for High, Pit and Low. This one was fixed before any result was seen.
LOW, HIGH, PRESENT = 0.25, 0.5, 0.05
IN_PIT = 1.0  # elk per km²: where a spell in the pit begins

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(41)


def killed_share(p: Any, prey: Any) -> Any:
    """A P, with the wolves at the level that this density supports."""
    return p.additive_share * model.predation_rate(p, prey, model.wolves(p, prey))


def net_growth(p: Any, prey: Any) -> Any:
    """The log growth rate with wolves and no noise."""
    return model.growth(p, prey) + np.log1p(-killed_share(p, prey))


def _subtracted(p: Any, prey: Any) -> Any:
    return np.log(np.exp(model.growth(p, prey)) - killed_share(p, prey))


def averaged_growth(p: Parameters, prey: Any) -> Any:
    """The log growth rate averaged over the predation noise, by Gauss-Hermite quadrature."""
    killed = np.asarray(killed_share(p, prey))[..., None]
    losses = np.log(model.survival(killed, p.predation_sd * _NODES))
    return model.growth(p, prey) + (losses * _WEIGHTS).sum(axis=-1) / _WEIGHTS.sum()


def cost_of_noise(p: Parameters, prey: float) -> dict[str, float]:
    """The additive share killed in a median year and on average, and the log growth rate that each would give."""
    median = killed_share(p, prey)
    mean = 1 - (model.survival(median, p.predation_sd * _NODES) * _WEIGHTS).sum() / _WEIGHTS.sum()
    rates = {"calm": net_growth(p, prey), "at_mean": model.growth(p, prey) + np.log1p(-mean)}
    return {"median": median, "mean": mean, **rates, "noisy": float(averaged_growth(p, prey))}


def _densities(p: Parameters) -> np.ndarray:
    return np.geomspace(1e-5, 1.01, 600) * p.capacity


def equilibria(p: Parameters, rate: Callable[[Parameters, Any], Any] = net_growth) -> list[float]:
    """The positive densities at which a growth rate is zero, lowest first."""
    grid = _densities(p)
    crossings = np.flatnonzero(np.diff(rate(p, grid) > 0))
    return [scipy.optimize.brentq(partial(rate, p), grid[i], grid[i + 1]) for i in crossings]


def _has_pit(rates: np.ndarray) -> Any:
    """Whether a herd shrinks at some density and grows at a higher one."""
    return (np.logical_or.accumulate(rates < 0, axis=-1) & (rates > 0)).any(axis=-1)


def pit_margin(p: Parameters) -> float:
    """How far the averaged growth rate both dips below zero and recovers above it; negative without a pit."""
    rates = averaged_growth(p, _densities(p))
    return float(np.minimum(-np.minimum.accumulate(rates), rates).max())


def critical_noise(p: Parameters) -> float:
    """The least predation noise at which the averaged growth rate has a pit; NaN if there is none below 4."""

    def margin(tau: float) -> float:
        return pit_margin(p.replace(predation_sd=tau))

    first = next((tau for tau in np.linspace(0, 4, 81) if margin(tau) > 0), np.nan)
    return scipy.optimize.brentq(margin, 0, first) if first > 0 else float(first)


def predation_peak(p: Parameters) -> float:
    """The density at which wolves take the largest share."""
    return float(scipy.optimize.minimize_scalar(lambda prey: -killed_share(p, prey), bounds=(0, p.capacity)).x)


class Draws(NamedTuple):
    prey: np.ndarray
    examples: np.ndarray  # the first draws' growth curves
    pit_top: np.ndarray  # the highest density in each draw's pit; NaN if it has none


NOT_IN_CURVE = ("environment_sd", "predation_sd", "noise_correlation", "initial_prey")
DETERMINISTIC = tuple(name for name in Parameters.model_fields if name not in NOT_IN_CURVE)


@cached
def random_draws(
    p: Parameters, draws: int = DRAWS, seed: Randomness = SEED, *, subtract: bool = False, spread: float = 0.3
) -> Draws:
    """Noise-free growth curves, with every parameter drawn within the share `spread` of its value.

    With `subtract`, the kills come off last year's herd instead of the grown one.
    """
    prey = np.linspace(0, (1 + spread) * p.capacity, 1041)
    check_size(work=draws * len(prey))
    examples: list[np.ndarray] = []
    tops = []
    for rng, size in streams(seed, draws):
        drawn = {name: getattr(p, name) * rng.uniform(1 - spread, 1 + spread, (size, 1)) for name in DETERMINISTIC}
        with np.errstate(invalid="ignore"):  # a draw in which wolves kill every elk has no growth rate
            rates = (_subtracted if subtract else net_growth)(p.model_copy(update=drawn), prey)
        rates = np.nan_to_num(rates, nan=-np.inf)
        last_rise = len(prey) - 2 - np.argmax(((rates[:, :-1] < 0) & (rates[:, 1:] >= 0))[:, ::-1], axis=1)
        tops.append(np.where(_has_pit(rates), prey[last_rise], np.nan))
        examples.extend(rates[: 200 - len(examples)])
    return Draws(prey, np.array(examples), np.concatenate(tops))


def without_noise(p: Parameters, steps: int = YEARS) -> float:
    """The deterministic model's density in the last year."""
    return float(model.follow(p, np.zeros((steps, 2, 1)), final=True)[0, 0])


def sensitivity(p: Parameters, years: int = YEARS) -> pd.DataFrame:
    """The deterministic density in the last year as each parameter in turn is changed."""
    rows = [
        (name, change, without_noise(changed(p, name, change), years))
        for name in DETERMINISTIC
        for change in CHANGES
        if getattr(p, name)
    ]
    return pd.DataFrame(rows, columns=["parameter", "change", "prey"])


def changed(p: Parameters, name: str, change: float) -> Parameters:
    if name == "predator_range":
        return p.replace(max_predators=p.min_predators + (p.max_predators - p.min_predators) * (1 + change))
    value = getattr(p, name) * (1 + change)
    return p.replace(**{name: min(value, 1) if name == "additive_share" else value})


def _luck(replicates: int, steps: int, seed: Randomness) -> Iterator[np.ndarray]:
    """The very numbers that `simulate` draws, for about a thousand herds at a time."""
    check_size(values=2 * steps * min(replicates, 1024))
    blocks = streams(seed, replicates)
    while group := list(islice(blocks, 8)):
        yield np.concatenate(list(in_parallel(lambda b: model.draw(b[0], steps, b[1]), group)), axis=2)


def _last_years(
    cases: Sequence[Parameters], replicates: int, steps: int, seed: Randomness, lag: bool = True
) -> Iterator[tuple[int, np.ndarray]]:
    """(case, some herds' final densities). Every case meets the same luck, so maps come out smooth."""
    check_size(work=len(cases) * replicates * steps)
    for normals in _luck(replicates, steps, seed):
        follow = partial(model.follow, normals=normals, lag=lag, final=True)
        yield from enumerate(herds[:, 0] for herds in in_parallel(follow, cases))


@cached
def finals(
    cases: Sequence[Parameters],
    replicates: int = REPLICATES,
    steps: int = YEARS,
    seed: Randomness = SEED,
    lag: bool = True,
) -> np.ndarray:
    """Final densities `[case, herd]`."""
    check_size(values=len(cases) * replicates)
    parts: list[list[np.ndarray]] = [[] for _ in cases]
    for case, herds in _last_years(cases, replicates, steps, seed, lag):
        parts[case].append(herds)
    return np.array([np.concatenate(part) for part in parts])


def outcome(low: Any, high: Any) -> Any:
    """High, Pit or Low, from the shares of herds that end low and high."""
    return np.where(np.minimum(low, high) >= PRESENT, "Pit", np.where(high > low, "High", "Low"))


@cached
def classify(
    cases: Sequence[Parameters],
    replicates: int = REPLICATES,
    steps: int = YEARS,
    seed: Randomness = SEED,
    lag: bool = True,
) -> pd.DataFrame:
    """For each case, the shares of herds that end low, high and extinct, and the outcome."""
    counts = np.zeros((len(cases), 3))
    for case, herds in _last_years(cases, replicates, steps, seed, lag):
        capacity = cases[case].capacity
        counts[case] += (herds < LOW * capacity).sum(), (herds > HIGH * capacity).sum(), (herds < EXTINCT).sum()
    shares = pd.DataFrame(counts / replicates, columns=["low", "high", "extinct"])
    return shares.assign(outcome=outcome(shares.low, shares.high))


MAP_RANGES = {"capacity": (0.5, 20.0), "growth_rate": (0.1, 0.6)}


def outcome_map(
    p: Parameters,
    name: str,
    cells: int = CELLS,
    replicates: int = REPLICATES,
    seed: Randomness = SEED,
    *,
    span: Sequence[float] = (),
    noise: Sequence[float] = (0, 2),
    years: int = YEARS,
) -> pd.DataFrame:
    """Outcomes over a range of predation `noise`, and a `span` of one other parameter."""
    check_size(values=100 * cells**2, work=cells**2 * replicates * years)
    (low, high), (calm, noisy) = span or MAP_RANGES[name], noise
    grid = [(tau, value) for value in np.linspace(low, high, cells) for tau in np.linspace(calm, noisy, cells)]
    cases = [p.replace(predation_sd=tau, **{name: value}) for tau, value in grid]
    axes = pd.DataFrame(grid, columns=["predation_sd", name])
    return axes.join(classify(cases, replicates, years, seed))


TABLE2_COLUMNS = {
    "growth_rate": "r",
    "capacity": "K",
    "theta": "θ",
    "environment_sd": "σ",
    "max_kill_rate": "α₀",
    "additive_share": "A",
    "predation_sd": "τ",
    "predator_range": "δ₁ − δ₀",
}
_PAPER_TABLE2 = {  # every cell not listed is a pit
    ("growth_rate", -0.3): "Low",
    ("max_kill_rate", -0.3): "High",
    ("additive_share", -0.3): "High",
    ("predation_sd", -0.3): "High",
    ("predation_sd", 0.15): "Low",
    ("max_kill_rate", 0.3): "Low",
    ("predation_sd", 0.3): "Low",
}


def table2_cells() -> pd.DataFrame:
    """Each cell's parameter, its change, and the paper's outcome."""
    cells = [(name, change, _PAPER_TABLE2.get((name, change), "Pit")) for change in CHANGES for name in TABLE2_COLUMNS]
    return pd.DataFrame(cells, columns=["parameter", "change", "paper"])


def table2(p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED, years: int = YEARS) -> pd.DataFrame:
    cells = table2_cells()
    ours = classify(list(map(partial(changed, p), cells.parameter, cells.change)), replicates, years, seed)
    return cells.drop(columns="paper").join(ours).assign(paper=cells.paper)


def habitats(p: Parameters, poor_capacity: float = POOR_CAPACITY) -> dict[str, Parameters]:
    return {"rich": p, "poor": p.replace(capacity=poor_capacity)}


VARIANTS: list[tuple[str, str, dict[str, float]]] = [
    ("baseline", "as published", {}),
    *(("correlation", f"correlation {r:g}", {"noise_correlation": r}) for r in (-0.7, 0, 0.35, 1)),
    *(("start", f"start at {n:g}", {"initial_prey": n}) for n in (0.1, 1, 5)),
    ("lag", "no lag", {}),
]


def robustness(
    p: Parameters,
    replicates: int = REPLICATES,
    seed: Randomness = SEED,
    years: int = YEARS,
    poor_capacity: float = POOR_CAPACITY,
) -> pd.DataFrame:
    """The checks that the paper only reports: other correlations, other starts and no lag."""
    return pd.concat(
        [
            classify([q.replace(**change)], replicates, years, seed, kind != "lag").assign(
                habitat=habitat, kind=kind, variant=label
            )
            for habitat, q in habitats(p, poor_capacity).items()
            for kind, label, change in VARIANTS
        ],
        ignore_index=True,
    )


def as_variances(p: Parameters) -> Parameters:
    """The model as the paper words it, with its noise values taken to be variances."""
    return p.replace(environment_sd=p.environment_sd**0.5, predation_sd=p.predation_sd**0.5)


def smoothed(herds: np.ndarray, widening: float = 1) -> tuple[np.ndarray, np.ndarray]:
    """A Gaussian kernel estimate with Silverman's bandwidth, which is the default of R's `density`."""
    spread = min(herds.std(), float(np.subtract(*np.percentile(herds, [75, 25]))) / 1.34) or herds.std() or 1
    bandwidth = max(widening * 0.9 * spread * len(herds) ** -0.2, 1e-6)  # herds may differ only by rounding
    limits = (herds.min() - 3 * bandwidth, herds.max() + 3 * bandwidth)
    density, edges = np.histogram(herds, 2048, limits, density=True)
    width = max(bandwidth / (edges[1] - edges[0]), 0.01)  # in bins
    reach = int(4 * width + 0.5)
    bell = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    curve = np.convolve(np.pad(density, reach), bell / bell.sum(), "valid")  # scipy's filter is far slower
    return (edges[:-1] + edges[1:]) / 2, curve


def landmarks(herds: np.ndarray, capacity: float, widening: float = 1, points: int = 2048) -> dict[str, float]:
    """The highest peak below K / 2, the highest above it, the trough between them, and the share extinct."""
    fine, curve = smoothed(herds, widening)
    prey = np.linspace(fine[0], fine[-1], points)
    curve = np.interp(prey, fine, curve)
    peaks = 1 + np.flatnonzero((curve[1:-1] > curve[:-2]) & (curve[1:-1] >= curve[2:]))
    sides = peaks[prey[peaks] < capacity / 2], peaks[prey[peaks] >= capacity / 2]
    shares = (herds < capacity / 2).mean(), (herds >= capacity / 2).mean()  # a few stragglers make no peak
    low, high = (
        side[curve[side].argmax()] if len(side) and share >= PRESENT else None
        for side, share in zip(sides, shares, strict=True)
    )
    trough = None if low is None or high is None else low + curve[low:high].argmin()
    places = {"low_mode": low, "antimode": trough, "high_mode": high}
    return {name: np.nan if i is None else prey[i] for name, i in places.items()} | {
        "extinct": (herds < EXTINCT).mean()
    }


@cached
def _experiments(p: Parameters, experiments: int, seed: Randomness, years: int) -> np.ndarray:
    return model.simulate.runs(p, years, 1000 * experiments, seed, final=True).states.reshape(experiments, -1)


@cached
def repeated(
    p: Parameters,
    experiments: int = EXPERIMENTS,
    seed: Randomness = SEED,
    widening: float = 1,
    points: int = 2048,
    years: int = YEARS,
) -> pd.DataFrame:
    """The landmarks of many experiments of the paper's size: the spread that its values belong to."""
    ends = _experiments(p, experiments, seed, years)
    return pd.DataFrame([landmarks(herds, p.capacity, widening, points) for herds in ends])


@cached
def predation_spread(p: Parameters, replicates: int = REPLICATES, seed: Randomness = SEED) -> np.ndarray:
    """For each herd, the standard deviation over the years of the share that wolves kill."""
    spreads = []
    for normals in _luck(replicates, YEARS, seed):
        prey = model.follow(p, normals)[:, :-1]
        before = np.hstack([prey[:, :1], prey[:, :-1]])
        killed = p.additive_share * model.predation_rate(p, prey, model.wolves(p, before))
        spreads.append((1 - model.survival(killed, p.predation_sd * normals[:, 0].T)).std(axis=1, ddof=1))
    return np.concatenate(spreads)


def extinction_over_time(
    p: Parameters, replicates: int = 10 * REPLICATES, seed: Randomness = SEED, years: int = YEARS
) -> pd.DataFrame:
    """The share of herds below the paper's threshold in each year, and the share that ever have been."""
    now, ever = np.zeros((2, years + 1))
    for normals in _luck(replicates, years, seed):
        below = model.follow(p, normals) < EXTINCT
        now += below.sum(axis=0)
        ever += np.logical_or.accumulate(below, axis=1).sum(axis=0)
    return pd.DataFrame({"year": np.arange(years + 1), "now": now / replicates, "ever": ever / replicates})


SETTLING = 200


def _controlled(p: Parameters, duration: int, years: int, replicates: int, seed: Randomness) -> Iterator[np.ndarray]:
    """Remove the wolves from herds that are in the pit after 200 years. Whether each is high, `[herd, later year]`."""
    presence = np.ones(SETTLING + years)
    presence[SETTLING : SETTLING + duration] = 0
    for normals in _luck(replicates, len(presence), seed):
        prey = model.follow(p, normals, presence=presence)[:, SETTLING:]
        yield prey[prey[:, 0] < IN_PIT] > HIGH * p.capacity


def wolf_control(
    p: Parameters, duration: int, replicates: int = 10 * REPLICATES, seed: Randomness = SEED, years: int = 151
) -> pd.DataFrame:
    """The share of trapped herds that is high in each year after control begins."""
    high, herds = np.zeros(years + 1), 0
    for block in _controlled(p, duration, years, replicates, seed):
        high += block.sum(axis=0)
        herds += len(block)
    return pd.DataFrame({"year": np.arange(len(high)), "high": high / (herds or np.nan), "herds": herds})


@cached
def stay_high(
    p: Parameters, duration: int, wait: int, replicates: int = 10 * REPLICATES, seed: Randomness = SEED
) -> np.ndarray:
    """For each trapped herd that is high when the wolves return, whether it is high `wait` years later."""
    blocks = _controlled(p, duration, duration + wait, replicates, seed)
    return np.concatenate([high[high[:, duration], -1] for high in blocks])
