"""The model in numbers of animals, as the paper's Eq. 4 has it, and the scaling that simplifies it."""

import math
from typing import NamedTuple

from predprey.foxes.model import Parameters, State


class Animals(NamedTuple):
    """The paper's own symbols."""

    a1: float  # litters of young rodents
    a2: float  # litters of adult rodents
    s: float  # survival of young rodents
    v: float  # survival of adult rodents
    beta1: float  # crowding by young rodents
    beta2: float  # crowding by adult rodents
    alpha0: float  # rodents eaten by a well-fed fox
    x_half: float  # X*
    w: float  # litters of well-fed foxes
    c: float  # survival of adult foxes
    m: float  # M, the most young foxes that the land allows
    h1: float = 0
    h2: float = 0

    def next_year(self, x1: float, x2: float, y1: float, y2: float) -> State:
        """Next year's numbers, from this year's rodents `x1` and `x2`, and foxes `y1` and `y2`."""
        u = x1 * (1 - self.alpha0 * y2 / (self.x_half + x1))
        return State(
            (self.a1 * u + self.a2 * x2) * math.exp(-self.beta1 * u - self.beta2 * x2) * (1 - self.h1),
            (self.s * u + self.v * x2) * (1 - self.h1),
            self.w * x1 / (self.x_half + x1) * y2 * (1 - self.h2),
            (y1 * (1 - y1 / self.m) + self.c * y2) * (1 - self.h2),
        )

    def scaled_state(self, x1: float, x2: float, y1: float, y2: float) -> State:
        """The numbers `x1`, `x2`, `y1` and `y2` in the scaled model's units."""
        return State(self.s * self.beta2 * x1, self.beta2 * x2, y1 / self.m, y2 / self.m)

    def scaled(self) -> Parameters:
        """The scaled model's `Parameters`."""
        return Parameters(
            young_fecundity=self.a1,
            adult_fecundity=self.s * self.a2,
            competition_ratio=self.beta1 / (self.s * self.beta2),
            prey_survival=self.v,
            predator_fecundity=self.w,
            predator_survival=self.c,
            consumption=self.s * self.beta2 * self.m * self.alpha0,
            half_saturation=self.s * self.beta2 * self.x_half,
            prey_harvest=self.h1,
            predator_harvest=self.h2,
        )
