"""What the pulses figures share."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from predprey.common.style import GREEN, INK, PINK
from predprey.pulses import analysis
from predprey.pulses.analysis import TIMINGS

DEFAULTS = analysis.PAPER
LOOKS: dict[str, dict[str, Any]] = {
    "continuous": {"color": INK, "linestyle": ":", "label": "continuous"},
    "cyclic": {"color": GREEN, "linestyle": "--", "label": "cyclic"},
    "stochastic": {"color": PINK, "linestyle": "-", "label": "stochastic"},
}
LABELS = {
    "interval": "Interval γ (time units)",
    "growth_rate": "Growth rate r (per unit time)",
    "removal_rate": "Removals H (per unit time)",
    "initial_population": "Starting population N₀",
}
MEAN = "Mean population (animals)"


def timing_lines(ax: Axes, table: pd.DataFrame, column: str, band: tuple[str, str] | None = None) -> pd.DataFrame:
    """One line for each timing along a sweep."""
    for timing in TIMINGS:
        ax.plot(table.loc[timing][column], **LOOKS[timing], zorder=2 if timing == "stochastic" else 3)
    if band:
        random = table.loc["stochastic"]
        ax.fill_between(random.index, random[band[0]], random[band[1]], color=PINK, alpha=0.18, lw=0)
    ax.set(xlabel=LABELS[table.index.names[1]])
    return table[[column, *(band or ())]].reset_index()


def legend_below(ax: Axes) -> None:
    handles, labels = ax.get_legend_handles_labels()
    ax.figure.legend(handles, labels, loc="outside lower center", ncols=len(labels))
