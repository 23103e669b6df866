"""Elk under noisy wolf predation.

With N elk per km² this year, and N⁻ last year::

    μ  = r (1 − (N / K)^θ)                        growth without wolves
    W  = δ₀ + (δ₁ − δ₀) N⁻ / (δ₂ + N⁻)            wolves per 1,000 km²
    Ψ  = α₀ N^(α₂+1) / (α₁ + N^(α₂+1))            elk that one wolf kills
    P  = Ψ W / (1000 N)                           share of the elk killed

    N' = N exp(μ + E) (1 − A P) / (1 − A P + A P exp(F))

The noises E and F are normal, with standard deviations σ and τ, and correlation ρ.
"""

from __future__ import annotations

import math
from collections import namedtuple
from typing import Self, cast

import numpy as np
from pydantic import model_validator

from predprey.common.compiled import SMALL_POWERS, Values, each, equation, exp, kernel, power
from predprey.common.ensemble import Runs, Simulator
from predprey.common.parallel import pieces
from predprey.common.parameters import parameter
from predprey.common.validation import Checked

YEARS = 500


@equation
def growth(p: Parameters, prey: Values) -> Values:
    """μ, the log growth rate of `prey` elk per km² without wolves."""
    return p.growth_rate * (1 - power(prey / p.capacity, p.theta))


@equation
def wolves(p: Parameters, prey_last_year: Values) -> Values:
    """W, the wolves that a density of `prey_last_year` supports."""
    fullness = prey_last_year / (p.predator_half_saturation + prey_last_year)
    return p.min_predators + (p.max_predators - p.min_predators) * fullness


@equation
def predation_rate(p: Parameters, prey: Values, predators: Values) -> Values:
    """P, the share of `prey` that `predators` kill in a year."""
    shaped = power(prey, p.kill_shape)
    kills_per_elk = p.max_kill_rate * shaped / (p.kill_half_saturation + shaped * prey)  # Ψ / N, finite at N = 0
    return kills_per_elk * predators / 1000


@equation
def survival(killed: Values, noise: Values) -> Values:
    """The share that survives, when `noise` F is added to the log odds of the share `killed`, A P."""
    return (1 - killed) / (1 - killed + killed * exp(noise))


@equation
def next_year(p: Parameters, prey: Values, predators: Values, e: Values, f: Values) -> Values:
    """Next year's density, from this year's `prey` and `predators`, and the noises `e` and `f`."""
    killed = p.additive_share * predation_rate(p, prey, predators)
    return prey * exp(growth(p, prey) + e) * survival(killed, f)


@equation
def noises(p: Parameters, first: Values, second: Values) -> tuple[Values, Values]:
    """E and F, from two independent standard normal numbers, `first` and `second`."""
    mixed = p.noise_correlation * first + math.sqrt(1 - p.noise_correlation**2) * second
    return p.environment_sd * mixed, p.predation_sd * first


@kernel
def draw(rng: np.random.Generator, years: int, herds: int) -> np.ndarray:
    """The luck of some `herds` over some `years`, from `rng`: `[year, which of two normal numbers, herd]`."""
    return rng.standard_normal((years, 2, herds))


def follow(
    p: Parameters, normals: np.ndarray, *, presence: np.ndarray | None = None, lag: bool = True, final: bool = False
) -> np.ndarray:
    """The densities `[herd, year]` under given luck.

    :param normals: the luck, as `draw` gives it.
    :param presence: the share of the wolves left alive in each year; all of them if left out.
    :param lag: whether the wolves follow last year's elk, or this year's.
    :param final: keep only the last year.
    """
    years, _, herds = normals.shape
    prey = np.full(herds, p.initial_prey)
    history = np.full((1 if final else years + 1, herds), p.initial_prey)
    present = np.ones(years) if presence is None else presence
    _advance(_constants(p), normals, present, lag, prey, prey.copy(), history[1:])
    return prey[:, None] if final else history.T


_ELK = "elk per km²"
_WOLVES = "wolves per 1,000 km²"


class Parameters(Checked):
    """The paper's Table 1, in its rich habitat and at its high level of predation noise."""

    growth_rate: float = parameter(
        0.28, "r", "growth rate of a small herd", "per year", origin="stated", ge=0, le=3, slider=(0.1, 0.6, 0.01)
    )
    capacity: float = parameter(
        20, "K", "carrying capacity of the habitat", _ELK, origin="stated", ge=0.001, le=1000, slider=(1, 25, 0.5)
    )
    theta: float = parameter(4, "θ", "abruptness of crowding", origin="stated", gt=0, le=20)
    additive_share: float = parameter(0.7, "A", "share of kills that add to deaths", origin="stated", ge=0, le=1)
    max_kill_rate: float = parameter(20, "α₀", "most elk a wolf kills", "per year", origin="stated", ge=0, le=1000)
    kill_half_saturation: float = parameter(
        1, "α₁", "elk density that halves a type II kill rate", _ELK, origin="stated", ge=0.001, le=1000
    )
    kill_shape: float = parameter(0, "α₂", "kill curve: 0 is type II, 1 type III", origin="stated", ge=0, le=5)
    min_predators: float = parameter(5, "δ₀", "wolf density without elk", _WOLVES, origin="stated", ge=0, le=1000)
    max_predators: float = parameter(35, "δ₁", "highest wolf density", _WOLVES, origin="stated", ge=0, le=1000)
    predator_half_saturation: float = parameter(
        1, "δ₂", "elk density at which wolves are half way up", _ELK, origin="stated", ge=0.001, le=1000
    )
    environment_sd: float = parameter(0.1, "σ", "noise in growth", origin="inferred", ge=0, le=3)
    predation_sd: float = parameter(
        1.75, "τ", "noise in predation", origin="inferred", ge=0, le=10, slider=(0, 2.2, 0.05)
    )
    noise_correlation: float = parameter(0.7, "ρ", "correlation of the two noises", origin="stated", ge=-1, le=1)
    initial_prey: float = parameter(
        3, "N₀", "elk density at the start", _ELK, origin="stated", ge=0, le=1000, slider=(0.1, 20, 0.1)
    )

    @model_validator(mode="after")
    def _leaves_survivors(self) -> Self:
        if self.max_predators < self.min_predators:
            raise ValueError(
                f"max_predators = {self.max_predators:g} must be at least min_predators = {self.min_predators:g}"
            )
        # Kills per wolf and per elk peak at this density; with the lag, wolves can be at their most just then.
        peak = (self.kill_half_saturation * self.kill_shape) ** (1 / (self.kill_shape + 1))
        worst = self.additive_share * predation_rate(self, peak, self.max_predators)
        if worst >= 1:
            raise ValueError(
                f"wolves could kill more elk than there are (A P can reach {worst:.3g}, and must stay below 1): "
                f"lower additive_share = {self.additive_share:g}, max_kill_rate = {self.max_kill_rate:g} or "
                f"max_predators = {self.max_predators:g}, or raise kill_half_saturation"
            )
        return self


Constants = namedtuple("Constants", list(Parameters.model_fields))  # type: ignore[misc]
BATCH = 128  # years of luck drawn at a time: few enough to stay in the processor's cache


def _constants(p: Parameters) -> Parameters:
    """A stand-in for `p` that a kernel can take. Small whole exponents become integers, which is thrice as fast."""
    exponents = {"theta": p.theta, "kill_shape": p.kill_shape}
    if all(value in SMALL_POWERS for value in exponents.values()):
        exponents = {name: int(value) for name, value in exponents.items()}
    return cast(Parameters, Constants(**dict(p) | exponents))


@kernel
def _advance(
    p: Parameters,
    normals: np.ndarray,
    presence: np.ndarray,
    lag: bool,
    prey: np.ndarray,
    before: np.ndarray,
    history: np.ndarray,
) -> None:
    """Move `prey`, and the densities a year `before`, on in place. Each year is noted in `history`, if it has rows."""
    for year in range(len(normals)):
        first, second, present = normals[year, 0], normals[year, 1], presence[year]
        for herd in each(len(prey)):  # read `each` as `range`
            now, then = prey[herd], before[herd]
            e, f = noises(p, first[herd], second[herd])
            prey[herd] = next_year(p, now, present * wolves(p, then if lag else now), e, f)
            before[herd] = now
        if len(history):
            for herd in each(len(prey)):
                history[year, herd] = prey[herd]


def _run_block(p: Parameters, rng: np.random.Generator, herds: int, steps: int, final: bool) -> Runs:
    history = np.full((1 if final else steps + 1, herds), p.initial_prey)
    rates, prey, before, presence = _constants(p), history[0].copy(), history[0].copy(), np.ones(BATCH)
    for years in pieces(steps, BATCH):
        _advance(rates, draw(rng, years.stop - years.start, herds), presence, True, prey, before, history[1:][years])
    history[-1] = prey
    return Runs(history.T[:, :, None], np.full(herds, steps))


# simulate(p, steps=500, replicates=1, seed=None) gives a table of replicate, time and prey.
simulate = Simulator(Parameters, ("prey",), YEARS, _run_block)
