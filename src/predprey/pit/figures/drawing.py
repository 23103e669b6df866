"""What the pit figures share."""

from typing import Annotated, Any

from matplotlib.axes import Axes
from pydantic import Field

from predprey.pit import analysis
from predprey.pit.model import Parameters

DEFAULTS = Parameters()
Poor = Annotated[float, Field(ge=0.001, le=1000, description="carrying capacity of the poor habitat")]

ELK = "Elk (per km²)"


def case_titles(cases: dict[str, Parameters]) -> list[str]:
    return [f"{name.capitalize()} habitat, K = {p.capacity:g}" for name, p in cases.items()]


def mark_equilibria(ax: Axes, p: Parameters, rate: Any, colour: str) -> None:
    for root in analysis.equilibria(p, rate):
        stable = rate(p, root * 1.001) < 0
        ax.plot(root, 0, "o", color=colour, markerfacecolor=colour if stable else "white", markersize=7, zorder=5)
