"""The three fixed points, and their stability from the Jacobian.

Where `p` is the model's `Constants`, its rates may be arrays, and the result is then one too.
"""

import numpy as np

from predprey.common.compiled import Values
from predprey.common.libraries import scipy
from predprey.foxes import model
from predprey.foxes.model import Constants, Parameters, State


def _prey_balance(p: Constants) -> tuple[Values, Values]:
    """At a fixed point x2 = k u and x1 = g u exp(-(ρ + k) u). Returns k and g."""
    kept = 1 - p.prey_harvest
    k = kept / (1 - kept * p.prey_survival)
    return k, kept * (p.young_fecundity + p.adult_fecundity * k)


def without_foxes(p: Constants) -> np.ndarray:
    """The fixed point with rodents alone, as `[variable, ...]`; NaN where they cannot persist."""
    k, gain = _prey_balance(p)
    x1 = np.log(np.where(gain > 1, gain, np.nan)) / (p.competition_ratio + k) + 0 * sum(p)  # shaped like the rates
    return np.array([x1, k * x1, 0 * x1, 0 * x1])


def invasion(p: Constants) -> Values:
    """Cubs raised in a fox's lifetime among steady rodents. Foxes can invade where it exceeds 1."""
    kept = 1 - p.predator_harvest
    return kept**2 * p.predator_fecundity * model.satiation(p, without_foxes(p)[0]) / (1 - kept * p.predator_survival)


def with_foxes(p: Constants) -> np.ndarray:
    """The fixed point with both species, as `[variable, ...]`, or NaN. Of several, it is that with most rodents."""
    k, gain = _prey_balance(p)
    kept = 1 - p.predator_harvest

    def state(u: Values) -> State:
        x1 = gain * u * np.exp(-(p.competition_ratio + k) * u)
        cubs = kept * p.predator_fecundity * model.satiation(p, x1)
        y1 = 1 - (1 - kept * p.predator_survival) / (kept * cubs)
        return State(x1, k * u, y1, y1 / cubs)

    def surplus(u: Values) -> Values:
        x1, _, _, y2 = state(u)
        return x1 - p.consumption * model.satiation(p, x1) * y2 - u

    with np.errstate(divide="ignore", invalid="ignore"):
        top = without_foxes(p)[0] * (1 + 1e-9)
        low = np.full(np.shape(top), np.nan)
        here = surplus(top / 40)
        for step in range(1, 40):  # bracket the last downward crossing, then halve the bracket
            before, here = here, surplus(top * (step + 1) / 40)
            low = np.where((before > 0) & (here <= 0), top * step / 40, low)
        width = top / 40
        for _ in range(48):
            width = width / 2
            low = np.where(surplus(low + width) > 0, low + width, low)
        point = np.array(state(low))
    return np.where(point[2] > 0, point, np.nan)


def jacobian(p: Constants, state: State | np.ndarray) -> np.ndarray:
    """The Jacobian of `next_year` at a `state`, as `[..., row, column]`."""
    x1, x2, y1, y2 = state
    columns = [np.broadcast_arrays(*model.nudged(p, x1, x2, y1, y2, *nudge)) for nudge in np.eye(4)]
    return np.moveaxis(np.array(columns), (0, 1), (-1, -2))


def leading_eigenvalue(p: Constants) -> np.ndarray:
    """The largest eigenvalue at the fixed point with foxes, or without them where there is no such point."""
    full = with_foxes(p)
    matrices = jacobian(p, np.where(np.isnan(full), without_foxes(p), full))
    values = np.linalg.eigvals(np.nan_to_num(matrices))
    leading = np.take_along_axis(values, abs(values).argmax(axis=-1)[..., None], axis=-1)[..., 0]
    return np.where(np.isnan(matrices).any(axis=(-1, -2)), np.nan, leading)


def boundary(p: Parameters, name: str, stable: float, far: float) -> float:
    """The first value of the rate `name`, from `stable` towards `far`, that makes the fixed point unstable; or NaN."""

    def excess(value: Values) -> Values:
        return abs(leading_eigenvalue(model.constants(p, **{name: value}))) - 1

    values = np.linspace(stable, far, 80)
    first = int(np.argmax(excess(values) > 0))
    return scipy.optimize.brentq(excess, values[first - 1], values[first], xtol=1e-7) if first else np.nan


def invasion_fecundity(p: Parameters) -> float:
    """The least w at which foxes can invade."""
    return float(1 / invasion(model.constants(p, predator_fecundity=1)))


def neimark_sacker(p: Parameters) -> float:
    """The w at which steady coexistence gives way to oscillation."""
    return boundary(p, "predator_fecundity", 1.05 * invasion_fecundity(p), 12)


def wave_onsets(p: Parameters, rows: np.ndarray) -> np.ndarray:
    """`neimark_sacker` at each r₁ in `rows`; NaN where coexistence is never steady, or never gives way to waves."""

    def leading(w: np.ndarray) -> np.ndarray:
        return leading_eigenvalue(model.constants(p, young_fecundity=rows, predator_fecundity=w))

    with np.errstate(divide="ignore", invalid="ignore"):
        first = 1.01 / invasion(model.constants(p, young_fecundity=rows, predator_fecundity=1))
        grid = np.geomspace(np.where(first < 12, first, np.nan), 12, 80)
        unstable = (abs(leading(grid)) > 1).argmax(axis=0)
        low, high = (grid[unstable - back, np.arange(len(rows))] for back in (1, 0))
        for _ in range(16):
            middle = (low + high) / 2
            steady = abs(leading(middle)) <= 1
            low, high = np.where(steady, middle, low), np.where(steady, high, middle)
        return np.where((unstable > 0) & (abs(leading(high).imag) > 0), high, np.nan)
