"""Logistic growth under steady removal, solved exactly."""

import math
from typing import Protocol

import numpy as np


class Plan(Protocol):
    """What this module reads of the model's `Parameters`."""

    growth_rate: float
    removal_rate: float
    capacity: float

    @property
    def start(self) -> float: ...
    @property
    def share_removed(self) -> float | None: ...


def _shifted(p: Plan, start: float) -> tuple[float, float, float]:
    """With z = N - K/2, steady removal is dz/dt = a (d - z²). Returns a, d and the starting z."""
    d = p.capacity**2 / 4 - p.removal_rate * p.capacity / p.growth_rate
    return p.growth_rate / p.capacity, d, start - p.capacity / 2


def eradication_time(p: Plan) -> float:
    """When the population reaches zero; infinite if it never does."""
    start = p.start
    if start == 0 or p.share_removed is not None:
        return math.inf if start else 0.0
    a, d, z = _shifted(p, start)
    root, pull = math.sqrt(abs(d)), -(d + z * p.capacity / 2)
    if d < 0:
        return math.atan2(start * root, pull) / (a * root)
    if start * root >= pull:  # at or above the unstable equilibrium
        return math.inf
    return math.atanh(start * root / pull) / (a * root) if d else start / (a * pull)


def _solve(p: Plan, start: float, time: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The population after `time`, and the area under it, while it lasts."""
    if (share := p.share_removed) is not None:
        net, crowding = p.growth_rate - share, p.growth_rate / p.capacity * start * time
        decay = -abs(net) * time  # the solution is written two ways, so that neither sign of `net` overflows
        fade, damping = np.exp(decay), crowding * np.divide(np.expm1(decay), decay, np.ones_like(time), where=decay < 0)
        if net < 0:
            return start * fade / (1 + damping), np.log1p(damping) * p.capacity / p.growth_rate
        return start / (fade + damping), (net * time + np.log(fade + damping)) * p.capacity / p.growth_rate
    a, d, z = _shifted(p, start)
    root = math.sqrt(abs(d))
    angle = a * root * time
    if d > 0 and z <= -root * (1 - 1e-15) and math.isinf(eradication_time(p)):  # balanced on the unstable equilibrium
        return start + 0 * time, start * time
    if d > 0:  # z becomes (z + d T) / (1 + z T), where T = odd / even is tanh(angle) / root, or tan if d < 0
        even, odd, log_scale = 1.0, np.tanh(angle) / root, np.logaddexp(angle, -angle) - math.log(2)
    else:
        even, odd, log_scale = np.cos(angle), a * time * np.sinc(angle / math.pi), 0.0
    area = p.capacity / 2 * time + (log_scale + np.log(even + z * odd)) / a
    return p.capacity / 2 + (z * even + d * odd) / (even + z * odd), area


def population(p: Plan, times: float | np.ndarray) -> np.ndarray:
    """The population at each of these `times`."""
    times = np.asarray(times, dtype=float)
    alive = times < eradication_time(p)
    result = np.zeros(times.shape)
    result[alive] = np.maximum(_solve(p, p.start, times[alive])[0], 0)
    return np.where(times == 0, p.start, result)


def mean_population(p: Plan, start: float, end: float) -> float:
    """The mean population between the times `start` and `end`."""
    lasts = min(end, eradication_time(p)) - start
    first = float(population(p, start))
    return float(_solve(p, first, np.array(lasts, float))[1]) / (end - start) if lasts > 0 and first > 0 else 0.0
