"""What the foxes' figures share."""

import pandas as pd
from matplotlib.axes import Axes

from predprey.common.style import INK, PREDATOR, PREY
from predprey.foxes.model import Parameters

DEFAULTS = Parameters()
PLANE = ("young_fecundity", "predator_fecundity")
START = ("initial_prey_young", "initial_prey_adult")


def time_series(ax: Axes, run: pd.DataFrame, marker: str = ".") -> pd.DataFrame:
    ax.plot(run.time, run.rodents, color=PREY, marker=marker, markersize=3, linewidth=0.9, label="rodents")
    ax.plot(run.time, run.foxes, color=PREDATOR, linewidth=1.5, label="foxes")
    ax.set(xlabel="Year", ylabel="Scaled numbers", ylim=(-0.03 * ax.get_ylim()[1], None))
    return run


def pin(ax: Axes, x: float, y: float, name: str) -> None:
    ax.plot(x, y, "o", color=INK, markeredgecolor="white", markersize=5)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6}
    ax.annotate(name, (x, y), (6, 3), textcoords="offset points", bbox=box, fontsize=9)
