"""What the classroom's figures share."""

import pandas as pd
from matplotlib.axes import Axes

from predprey.classroom.model import Parameters
from predprey.common.style import PREDATOR, PREY

DEFAULTS = Parameters()
SPECIES = {"prey": ("rabbits", PREY, "-"), "predators": ("foxes", PREDATOR, "--")}


def time_series(ax: Axes, run: pd.DataFrame) -> None:
    for column, (name, colour, dashes) in SPECIES.items():
        ax.plot(run.time, run[column], dashes, color=colour, label=name)
    ax.set(xlabel="Generation", ylabel="Animals")
