"""What the rates, the start and the meadow's size do."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from predprey.classroom import analysis
from predprey.classroom.analysis import REPLICATES, SEED
from predprey.classroom.figures.drawing import DEFAULTS, SPECIES, time_series
from predprey.classroom.model import GENERATIONS, Parameters
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import GREEN, GREY, INK, PREDATOR, PREY, letter, log_axis, panels


def _typical_series(ax: Axes, course: pd.DataFrame) -> None:
    time_series(ax, course)
    for column, (_, colour, _) in SPECIES.items():
        ax.fill_between(course.time, course[f"{column}_low"], course[f"{column}_high"], color=colour, alpha=0.2, lw=0)


@figure()
def sweeps(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Each of the four rates changed in turn."""
    fig, axes = panels(2, 4, height=4.9, sharex="col", sharey="row")
    data = {name: analysis.sweep(p, name, replicates, seed) for name in analysis.SWEEPS}
    labels = ("Rabbit births b", "Hunting skill λ", "Cubs per kill c", "Fox deaths d")
    for (top, bottom), (name, rows), label in zip(axes.T, data.items(), labels, strict=True):
        top.plot(rows.value, rows.rabbit_peak, "o-", color=PREY, markersize=3, label="rabbits")
        top.plot(rows.value, rows.fox_peak, "s--", color=PREDATOR, markersize=3, label="foxes")
        bottom.plot(rows.value, rows.coexisting, "o-", color=INK, markersize=3, label="usual start")
        bottom.plot(rows.value, rows.coexisting_in_place, "^:", color=GREEN, markersize=3, label="start moved too")
        bottom.set(xlabel=label, xlim=(0, 1.15 * rows.value.max()))
        for ax in (top, bottom):
            ax.axvline(getattr(p, name), color=GREY, linestyle=":", linewidth=1)
    axes[0, 0].set_ylim(5, max(10, 1.5 * axes[0, 0].get_ylim()[1]))
    log_axis(axes[0, 0])
    axes[0, 0].set(ylabel="First peak (log scale)")
    axes[1, 0].set(ylabel="Runs with both species\nat generation 100", ylim=(-0.03, 1.03))
    axes[1, 0].yaxis.set_major_formatter(PercentFormatter(1, 0))
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    fig.legend(*axes[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return Plot(
        fig,
        by_panel(**data),
        f"What each rate does. Each point sums up {replicates:,} runs, and dotted lines mark the usual settings. The "
        "top row gives the median height of each species' first peak. The bottom row gives how often both survive: "
        "from the usual start, and from a start that is moved in step with the balance point.",
        "Eight small plots. Faster-breeding rabbits raise both peaks; survival dips and then climbs, but "
        "does not dip if the start is moved too. More skilful "
        "foxes lower both peaks and drive survival to zero.",
    )


@figure(fixes=("prey_init", "pred_init"))
def starts(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The article's two example starts."""
    fig, axes = panels(1, 2, height=3, sharey=True)
    data = {}
    for ax, panel, start in zip(axes, "ab", analysis.STARTS.values(), strict=True):
        data[panel] = analysis.typical(p.replace(**start), 25, replicates, seed)
        _typical_series(ax, data[panel])
    axes[0].set_ylim(bottom=0)
    axes[0].legend()
    letter(axes, *("{prey_init} rabbits, {pred_init} foxes".format(**start) for start in analysis.STARTS.values()))
    return Plot(
        fig,
        by_panel(**data),
        f"Two ways to start. Lines are the median of {replicates:,} runs, and bands hold the middle 80%.",
        "Starting with many rabbits, they rise briefly and then foxes boom. Starting with many foxes, rabbits fall "
        "at once.",
    )


@figure()
def habitat(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Extinction risk against the size of the habitat."""
    fig, ax = panels(height=3)
    data = pd.DataFrame({"size": analysis.HABITAT_SIZES})
    runs = [analysis.fates(analysis.in_habitat(p, size), GENERATIONS, replicates, seed) for size in data["size"]]
    for generation, look, colour in ((100, "o-", INK), (50, "s--", GREY)):
        data[f"lost_by_{generation}"] = shares = [1 - analysis.coexisting(item, generation) for item in runs]
        ax.plot(data["size"], shares, look, color=colour, markersize=4, label=f"within {generation} generations")
    log_axis(ax, "x")
    ax.set_xticks([0.2, 0.5, 1, 2, 5, 10])
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.set(xlabel="Size of the meadow (1 is the usual size; log scale)", ylabel="Runs that lose a species")
    ax.legend()
    return Plot(
        fig,
        data,
        "Small places lose species. Every meadow starts with the same number of animals per hectare and has the same "
        f"average behaviour; only the head count differs. Each point is {replicates:,} runs.",
        "The risk of losing a species falls from nearly certain in the smallest meadow to nearly nothing in the "
        "largest.",
    )
