"""What the teaching article leaves open, and the ways that we fill it."""

from typing import Any, Literal

from pydantic import Field

from predprey.common.validation import Checked
from predprey_book.claims.readings import Reading


class Choices(Checked):
    start_follows: Literal["nothing", "balance"] = Field(
        default="nothing", description="whether the start moves with the balance point when a comparison changes a rate"
    )
    amplitude: Literal["difference", "ratio"] = Field(default="difference", description="how a swing's size is taken")
    boom_from: Literal["prey-heavy", "usual"] = Field(default="prey-heavy", description="the start of a rabbit boom")
    pelt_scale: Literal["log", "count"] = Field(
        default="log", description="the scale on which the pelts' lag is measured"
    )


RATES, START, ORDER, PELTS = "the rates", "the start", "the order of events", "the scale of the pelts"
AMPLITUDE, BOOM = "how a swing is measured", "which boom is meant"


def _rates(b: float, c: float, d: float) -> dict[str, Any]:
    return {"prey_birth_rate": b, "pred_birth_rate": c, "pred_death_rate": d}


READINGS = (
    Reading(RATES, "b = 0.15", "Rabbits that breed half as fast.", {"prey_birth_rate": 0.15}),
    Reading(RATES, "b = 0.6", "Twice as fast, yet slower than experiment 3.", {"prey_birth_rate": 0.6}),
    Reading(RATES, "λ = 0.01", "Foxes half as skilful.", {"predation_rate": 0.01}),
    Reading(RATES, "λ = 0.04", "Twice as skilful, yet less so than experiment 2.", {"predation_rate": 0.04}),
    Reading(RATES, "c = 0.05", "Half as many cubs for each kill.", {"pred_birth_rate": 0.05}),
    Reading(RATES, "c = 0.2", "Twice as many cubs for each kill.", {"pred_birth_rate": 0.2}),
    Reading(RATES, "d = 0.05", "Foxes that live twice as long.", {"pred_death_rate": 0.05}),
    Reading(RATES, "d = 0.2", "Foxes that live half as long.", {"pred_death_rate": 0.2}),
    Reading(RATES, "faster lives", "b = 0.4, c = 0.3, d = 0.2: more cycles in a run.", _rates(0.4, 0.3, 0.2)),
    Reading(RATES, "short-lived foxes", "b = 0.5, c = 0.2, d = 0.3: many rabbits to a fox.", _rates(0.5, 0.2, 0.3)),
    Reading(RATES, "fastest lives", "b = c = d = 0.5: a step is close to a real generation.", _rates(0.5, 0.5, 0.5)),
    Reading(
        START,
        "100 rabbits, 20 foxes",
        "The article opens with 50 and 10, but does not say that its game starts there.",
        {"prey_init": 100, "pred_init": 20},
    ),
    Reading(
        START,
        "start follows balance",
        "Changing a rate moves the balance point. Moving the start with it shows the rate's own effect.",
        {"start_follows": "balance"},
    ),
    Reading(ORDER, "one after another", "The article says that events come “in sequence”.", {"update": "sequential"}),
    Reading(AMPLITUDE, "swings as ratios", "A swing can be peak − low, or peak ÷ low.", {"amplitude": "ratio"}),
    Reading(BOOM, "the usual first boom", "The usual start brings a rabbit boom too.", {"boom_from": "usual"}),
    Reading(PELTS, "plain pelt counts", "A lag can be measured on counts or on their logs.", {"pelt_scale": "count"}),
)
