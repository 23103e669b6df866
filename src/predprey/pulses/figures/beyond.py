"""Where we differ from the paper, and what we add to it."""

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from predprey.common.draft import sized
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells, Replicates, Seed
from predprey.common.style import AMBER, GREEN, INK, letter, panels
from predprey.pulses import analysis
from predprey.pulses.analysis import AXES, FREQUENT, REPLICATES, SEED, TIMINGS
from predprey.pulses.figures.drawing import DEFAULTS, LABELS, LOOKS, MEAN, legend_below, timing_lines
from predprey.pulses.model import Parameters


@figure(fixes=("timing", "interval"))
def reductions(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's 11%, 38% and 60%, against ours."""
    fig, (left, right) = panels(1, 2, height=3.4, sharey=True, width_ratios=[2.3, 1])
    table = analysis.sweep(p, "interval", AXES["interval"], replicates, seed)
    table["reduction"] = 1 - table["mean"] / p.capacity
    curves = timing_lines(left, table, "reduction")
    averages = table.reduction.groupby("timing").mean().reset_index().assign(paper=[0.11, 0.38, 0.60])
    colours = [LOOKS[timing]["color"] for timing in averages.timing]
    left.scatter(
        [FREQUENT] * 3, averages.paper, c=colours, marker="D", edgecolors="white", s=55, zorder=3, label="the paper"
    )
    right.bar(averages.timing, averages.reduction, color=colours, alpha=0.4)
    right.scatter(averages.timing, averages.paper, c=colours, marker="D", edgecolors="white", s=55, zorder=3)
    right.tick_params(axis="x", labelsize=8)
    left.yaxis.set_major_formatter(PercentFormatter(1, 0))
    left.set(ylabel="Reduction below capacity", ylim=(0, 1.03))
    legend_below(left)
    letter([left, right], "At each interval", "Averaged over them all")
    return Plot(
        fig,
        by_panel(a=curves, b=averages),
        "Where do 38% and 60% come from? The diamonds are the paper's three numbers. In a they stand at the interval "
        "that the paper names, 2.3. In b they stand beside the averages of our curves.",
        "At an interval of 2.3 all three of our curves are near 11%, far below two of the paper's values. Averaged "
        "over all intervals, they come much closer.",
    )


@figure(fixes=("timing",))
def assumptions(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """How much the results lean on the starting population and on the size of a pulse."""
    fig, axes = panels(1, 3, height=3.4, sharey=True)
    starts = np.linspace(0.02, 1.5, 75) * p.capacity
    sweeps = (
        (p, "initial_population", starts),
        (p.replace(pulse_size="rate"), "interval", AXES["interval"]),
        (p.replace(pulse_size="budget"), "interval", AXES["interval"]),
    )
    data = {
        panel: timing_lines(ax, analysis.sweep(*sweep, replicates, seed), "mean")
        for ax, panel, sweep in zip(axes, "abc", sweeps, strict=True)
    }
    axes[0].set(ylabel=MEAN)
    legend_below(axes[0])
    letter(axes, "The start", "Pulse size by rate", "Pulse size by budget")
    return Plot(
        fig,
        by_panel(**data),
        "The start, and the size of a pulse. Panel a varies the starting population. Panels b and c are the same "
        "sweep with the two ways of sizing a pulse; c is our main reading.",
        "A small start is wiped out by steady removal, and fares worse under stochastic pulses. The two readings "
        "give similar curves, but the budget reading brings the cyclic cliff forward.",
    )


@figure(fixes=("timing", "interval", "removal_rate"))
def threshold(
    p: Parameters = DEFAULTS,
    *,
    cells: Cells = sized(30, quick=10),
    replicates: Replicates = REPLICATES,
    seed: Seed = SEED,
) -> Plot:
    """Eradication over interval and effort, with the exact threshold for cyclic pulses."""
    import seaborn as sns

    fig, axes = panels(1, 2, height=3.5, sharey=True)
    intervals, data = np.linspace(0.01, 30, 200), {}
    for ax, panel, timing in zip(axes, "ab", TIMINGS[1:], strict=True):
        data[panel] = grid = analysis.eradication_map(p.replace(timing=timing), cells, replicates, seed)
        x, y, share = grid.to_numpy().T.reshape(3, cells, cells)
        mesh = ax.pcolormesh(x, y, share, cmap=sns.light_palette(AMBER, as_cmap=True), vmin=0, vmax=1, rasterized=True)
        ax.plot(intervals, analysis.survivable_rate(p, intervals), color=INK)
        ax.set(xlabel=LABELS["interval"], ylim=(0, 12))
    axes[0].set(ylabel=LABELS["removal_rate"])
    fig.colorbar(mesh, ax=axes, format=PercentFormatter(1, 0), label="Runs eradicated by time 100")
    letter(axes, "Cyclic pulses", "Stochastic pulses")
    data["line"] = pd.DataFrame({"interval": intervals, "removal_rate": analysis.survivable_rate(p, intervals)})
    return Plot(
        fig,
        by_panel(**data),
        "The manager's map. On the line a cyclic pulse takes K tanh(rγ/4), by the formula; the shading is "
        "simulated. Under a budget the line has a step wherever one pulse fewer fits into the run. Random timing "
        "smears the edge, and wins far below it.",
        "For cyclic pulses, eradication fills the region above a falling curve exactly. For stochastic pulses it "
        "fades in gradually, starting well below the curve.",
    )


@figure(fixes=("timing", "removal", "interval"))
def proportional(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Removing a fixed number against removing a fixed proportion."""
    fig, axes = panels(1, 2, height=3.3, sharey=True)
    data = {
        panel: timing_lines(
            ax,
            analysis.sweep(p.replace(removal=kind), "interval", AXES["interval"], replicates, seed),
            "mean",
            ("low", "high"),
        )
        for ax, panel, kind in zip(axes, "ab", ("number", "proportion"), strict=True)
    }
    axes[0].set(ylabel=MEAN)
    legend_below(axes[0])
    letter(axes, "Each pulse takes a number", "Each pulse takes a proportion")
    return Plot(
        fig,
        by_panel(**data),
        "When rare animals are hard to catch. Panel a repeats our version of the paper's Fig. 1a. In b the same "
        "effort takes a fixed share of whatever is there. Bands hold the middle 90% of stochastic runs.",
        "With a fixed number the pulsed curves fall steeply. With a fixed proportion all three stay level near ninety.",
    )


@figure(fixes=("timing", "removal_rate", "initial_population", "first_pulse"))
def head_start(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Times to eradication, if the first cyclic pulse came at time 0."""
    fig, axes = panels(1, 2, height=3.3, sharey=True)
    data = {}
    for ax, panel, interval in zip(axes, "ab", (FREQUENT, p.interval), strict=True):
        data[panel] = times = analysis.race(p.replace(interval=interval), replicates, seed)
        ax.plot(times.removal_rate, times.stochastic, **LOOKS["stochastic"])
        ax.plot(times.removal_rate, times.cyclic, **LOOKS["cyclic"])
        ax.plot(times.removal_rate, times.cyclic_from_zero, ".", color=GREEN, label="cyclic, first pulse at time 0")
        ax.set(xlabel=LABELS["removal_rate"])
    axes[0].set(ylabel="Mean time to eradication")
    legend_below(axes[0])
    letter(axes, f"Frequent, γ = {FREQUENT}", f"Rare, γ = {p.interval:g}")
    return Plot(
        fig,
        by_panel(**data),
        "Which is quicker? The lower line is. The axes begin where both timings eradicate. The dots start the cyclic "
        "schedule at time 0, with one more pulse to share a budget among.",
        "With frequent pulses the cyclic curve starts far above the stochastic one and comes down to meet it. With "
        "rare pulses it soon drops below it, and the two slowly draw together.",
    )
