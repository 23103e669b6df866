"""What our copy of the fox-rodent paper leaves open, and the ways that we fill it."""

from typing import Annotated, Literal

from pydantic import Field

from predprey.common.validation import Checked
from predprey.foxes.analysis import BASIN, DOMAINS, MANY_RODENTS, R1, W
from predprey_book.claims.readings import Reading

Pair = Annotated[tuple[Annotated[float, Field(ge=0, le=100)], ...], Field(min_length=2, max_length=2)]


class Choices(Checked):
    highest_w: float = Field(default=W.high, ge=1, le=20, description="where the maps' axis of w ends")
    highest_r1: float = Field(default=R1.high, ge=10, le=200, description="where the maps' axis of r₁ ends")
    second_start: Pair = Field(
        default=tuple(MANY_RODENTS.values()), description="young and adult rodents at the second start"
    )
    steady_from: Literal["first", "second"] = Field(
        default="first", description="the start that the steady area is seen from"
    )
    highest_start: float = Field(default=BASIN[0].high, ge=0.1, le=100, description="where the basins' axes end")
    point_a: Pair = Field(default=tuple(DOMAINS["A"].values()), description="r₁ and w of a point in domain A")
    point_b: Pair = Field(default=tuple(DOMAINS["B"].values()), description="r₁ and w of a point in domain B")
    map_prey_harvest: float = Field(
        default=0.3, gt=0, le=0.9, description="Fig. 5 has no harvest, half of this, and this"
    )
    map_predator_harvest: float = Field(
        default=0.2, gt=0, le=0.9, description="Fig. 7 has no harvest, half of this, and this"
    )
    heavy_harvest: float = Field(
        default=0.7, ge=0.3, le=0.95, description="Fig. 6 has this harvest, and 0.1 and 0.2 less"
    )
    small_harvest: float = Field(
        default=0.1, gt=0, le=0.5, description="Fig. 8's harvest of rodents; that of foxes is half"
    )
    waves_meant: Literal["rodents", "any"] = Field(
        default="rodents", description="whose waves the interaction is to cause"
    )
    growing_basin: Literal["B", "A"] = Field(
        default="B", description="where fox harvest is to enlarge the steady basin"
    )
    slight_against: Literal["itself", "whole"] = Field(
        default="itself", description="what a slight change is a tenth of"
    )


AXES, STARTS, BASINS, POINTS = "the axes", "the starts", "the range of starts", "the points A and B"
HARVESTS, SLICE = "the harvest rates", "the slice through the map"
WAVES, SLIGHTLY, ROW = "whose waves are meant", "what “slightly” means", "which basin is meant"


def _points(a: tuple[float, float], b: tuple[float, float], where: str) -> Reading:
    reason = f"(r₁, w) = {a} and {b}. The paper's own points are lost."
    return Reading(POINTS, f"A and B {where}", reason, {"point_a": a, "point_b": b})


def _harvests(prey: float, predator: float, heavy: float, small: float) -> dict[str, float]:
    return {"map_prey_harvest": prey, "map_predator_harvest": predator, "heavy_harvest": heavy, "small_harvest": small}


READINGS = (
    Reading(AXES, "r₁ up to 30", "The least that shows all three of the rodents' modes well.", {"highest_r1": 30}),
    Reading(AXES, "r₁ up to 60", "Half as long again as ours.", {"highest_r1": 60}),
    Reading(AXES, "r₁ up to 100", "Far past the end of the steady state.", {"highest_r1": 100}),
    Reading(AXES, "w up to 4", "Without harvest, all beyond this is infeasible.", {"highest_w": 4}),
    Reading(AXES, "w up to 7", "Room for the whole map under fox harvest.", {"highest_w": 7}),
    Reading(STARTS, "second start (1, 1)", "Fewer rodents than at the steady state.", {"second_start": (1, 1)}),
    Reading(STARTS, "second start (2, 2)", "Well above the steady state.", {"second_start": (2, 2)}),
    Reading(
        STARTS,
        "steady from many",
        "The stable region can be measured from the second start instead of the paper's stated one.",
        {"steady_from": "second"},
    ),
    Reading(BASINS, "starts up to 2", "Just enough to hold the steady state.", {"highest_start": 2}),
    Reading(BASINS, "starts up to 6", "Enough to hold the peak of the 3-year cycle.", {"highest_start": 6}),
    _points((23, 0.85), (23, 2.65), "at the bottom"),
    _points((29, 0.95), (29, 2.65), "in the middle"),
    _points((34, 1.0), (31, 2.7), "at the top"),
    _points((28, 0.8), (26, 2.9), "at the sides"),
    Reading(
        HARVESTS,
        "lighter harvests",
        "The rates are lost. Up to 0.2, 0.6, 0.1 and 0.05 in our versions of Figs. 5 to 8.",
        _harvests(0.2, 0.1, 0.6, 0.05),
    ),
    Reading(
        HARVESTS,
        "heavier harvests",
        "Up to 0.4, 0.8, 0.3 and 0.2 in our versions of Figs. 5 to 8.",
        _harvests(0.4, 0.3, 0.8, 0.2),
    ),
    Reading(SLICE, "slice at r₁ = 18", "Some claims follow one row; ours is r₁ = 10.", {"young_fecundity": 18}),
    Reading(
        WAVES,
        "the foxes' waves too",
        "“Caused by the interaction” may mean that neither species would have waves alone.",
        {"waves_meant": "any"},
    ),
    Reading(
        SLIGHTLY,
        "slight beside the whole",
        "An area may have changed “slightly” compared with the whole picture, not with itself.",
        {"slight_against": "whole"},
    ),
    Reading(
        ROW,
        "the basin at A",
        "The sentence on the growing steady basin follows one on row B, but only row A has such a basin to begin with.",
        {"growing_basin": "A"},
    ),
)
