"""The game beside the lynx and hare pelts."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from predprey.classroom import pelts
from predprey.classroom.analysis import SEED
from predprey.classroom.figures.drawing import DEFAULTS
from predprey.classroom.model import Parameters
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import GREEN, GREY, INK, PREDATOR, PREY, letter, log_axis, panels


def _pelt_counts(ax: Axes, dashes: str = "") -> None:
    for (name, counts), colour, marker in zip(pelts.PELTS.items(), (PREY, PREDATOR), "os", strict=True):
        ax.plot(counts, marker + dashes, color=colour, markersize=4, linewidth=1.2, label=name)
    ax.set(xlabel="Year", ylabel="Pelts (thousands)", xticks=pelts.PELTS.index[::5], ylim=(0, 90))


def _fitted(ax: Axes, years: int) -> pd.DataFrame:
    """The counts, with the game and the textbook model fitted to the first `years` of them."""
    _pelt_counts(ax)
    table = pelts.PELTS.copy()
    for name, per_year, dashes in (("game", pelts.MONTHLY, "-"), ("textbook", pelts.TEXTBOOK, ":")):
        ax.plot([], [], dashes, color=INK, linewidth=1.4, label=name)
        for species, course, colour in zip(
            pelts.PELTS, pelts.fit(per_year, years).course.T, (PREY, PREDATOR), strict=True
        ):
            table[f"{name}_{species}"] = course
            ax.plot(table.index, course, dashes, color=colour, linewidth=1.4)
    return table.reset_index()


@figure(fixes=tuple(Parameters.model_fields))
def lynx(p: Parameters = DEFAULTS) -> Plot:
    """Real lynx and hares, and their lag."""
    fig, (left, right) = panels(1, 2, height=3, width_ratios=[3, 2])
    _pelt_counts(left, "-")
    left.legend(loc="upper center", ncols=2, borderaxespad=0)
    matches = pelts.matches(np.log(pelts.PELTS))
    right.plot(matches, "o-", color=INK, markersize=4)
    right.axvline(0, color=GREY, linewidth=0.8)
    right.axvline(matches.idxmax(), color=PREDATOR, linestyle=":")
    right.set(xlabel="Delay (years)", ylabel="Match (correlation)", ylim=(-1, 1))
    letter([left, right], "Pelts traded", "Lynx against earlier hares")
    return Plot(
        fig,
        by_panel(a=pelts.PELTS.reset_index(), b=matches.rename_axis("lag").reset_index(name="match")),
        "Real lynx follow real hares. Compare this with the figure of experiment 1. The counts are the Hudson's Bay "
        "Company's, from Howard (2009) by way of the package pints.",
        "Two cycles of hare pelts, each followed a year or two later by a cycle of lynx pelts. The match between "
        "them is best at a delay of two years.",
    )


@figure(fixes=tuple(Parameters.model_fields))
def fits(p: Parameters = DEFAULTS) -> Plot:
    """The game and the textbook model, fitted to the pelts."""
    fig, axes = panels(1, 2, height=3.3, sharey=True)
    data = by_panel(a=_fitted(axes[0], pelts.YEARS), b=_fitted(axes[1], pelts.FIRST_CYCLE))
    years = pelts.PELTS.index
    axes[1].axvspan(years[pelts.FIRST_CYCLE] - 0.5, years[-1] + 0.5, color=GREY, alpha=0.15, lw=0)
    axes[1].set(ylabel="")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    letter(axes, "Fitted to all the years", "Fitted to the first cycle only")
    return Plot(
        fig,
        data,
        "Fitting is easier than predicting. Dots are the pelts and lines are the models, without luck; the game takes "
        "12 steps a year. In b, the models never saw the shaded years.",
        "Both models follow the two cycles of pelts closely. Fitted to the first cycle alone, they predict a second "
        "that comes a little early.",
    )


@figure(fixes=tuple(Parameters.model_fields))
def luck(p: Parameters = DEFAULTS, *, replicates: Replicates = pelts.RUNS, seed: Seed = SEED) -> Plot:
    """How far luck alone moves the fitted game, against the number of animals."""
    fig, ax = panels(height=2.9)
    sizes, fit = np.array([0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10]), pelts.fit(pelts.MONTHLY)
    points = [np.quantile(pelts.luck(size, replicates, seed), [0.1, 0.5, 0.9]) for size in sizes]
    data = pd.DataFrame(points, columns=["low", "median", "high"]).assign(real=fit.miss())
    data.insert(0, "hares", sizes * 1000 * pelts.PELTS.hares.mean())
    ax.fill_between(data.hares, data.low, data.high, color=GREY, alpha=0.3, lw=0)
    ax.plot(data.hares, data["median"], color=INK, label="the game, by luck alone")
    ax.axhline(fit.miss(), color=GREEN, linestyle="--", label="the game against real pelts")
    ax.axvline(1000 * pelts.PELTS.hares.mean(), color=PREY, linestyle=":", label="as many hares as pelts")
    log_axis(ax, "x")
    ax.set(xlabel="Hares in an average year (log scale)", ylabel="Miss (1 is a perfect match)", ylim=(1, 1.8))
    ax.legend(loc="upper center", bbox_to_anchor=(0.48, 1.03))
    return Plot(
        fig,
        data,
        f"Too many animals for luck to matter. The band holds the middle 80% of {replicates:,} runs at each size. Look "
        "at where it crosses the dashed line, and where the real numbers lie.",
        "The miss that luck causes falls as the population grows. It matches the real miss at a few hundred hares, and "
        "is far below it at tens of thousands.",
    )
