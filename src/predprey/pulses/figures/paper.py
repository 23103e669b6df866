"""The paper's results, regenerated."""

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import GREY, INK, PINK, letter, panels
from predprey.pulses import analysis
from predprey.pulses.analysis import AXES, EFFORTS, FREQUENT, REPLICATES, SEED, TIMINGS
from predprey.pulses.figures.drawing import DEFAULTS, LABELS, LOOKS, MEAN, legend_below, timing_lines
from predprey.pulses.model import HORIZON, WINDOW, Parameters


@figure(fixes=("timing",))
def courses(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """The paper's Fig. S1: time courses."""
    fig, axes = panels(1, 2, sharey=True)
    data = {}
    for ax, panel, interval in zip(axes, "ab", (FREQUENT, p.interval), strict=True):
        rng = np.random.default_rng(seed)
        runs = {timing: analysis.one_course(p.replace(timing=timing, interval=interval), rng) for timing in TIMINGS}
        ax.axvspan(HORIZON - WINDOW, HORIZON, color=GREY, alpha=0.12, lw=0)
        for timing, run in runs.items():
            ax.plot(run.time, run.population, **LOOKS[timing], linewidth=1.4, zorder=3 if timing == "continuous" else 2)
        ax.set(xlabel="Time", xlim=(0, HORIZON))
        data[panel] = pd.concat(runs, names=["timing"]).reset_index(level=0)
    axes[0].set(ylabel="Population (animals)", ylim=(-0.02 * p.capacity, None))
    legend_below(axes[0])
    letter(axes, f"Small, frequent pulses: γ = {FREQUENT}", f"Large, rare pulses: γ = {p.interval:g}")
    return Plot(
        fig,
        by_panel(**data),
        "The same effort, spent three ways (the paper's Fig. S1, from its description). Each stochastic line is one "
        "run. The grey stretch is the last 40 time units, over which we average.",
        "With frequent pulses all three populations stay high. With rare pulses the cyclic one makes a deep, regular "
        "sawtooth and the stochastic one is eradicated by two pulses close together.",
    )


@figure(fixes=("timing",))
def fig1(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's Fig. 1: mean population against interval, growth rate and removal rate."""
    fig, axes = panels(1, 3, height=3.4, sharey=True)
    data = {
        panel: timing_lines(ax, analysis.sweep(p, name, values, replicates, seed), "mean", ("low", "high"))
        for ax, panel, (name, values) in zip(axes, "abc", AXES.items(), strict=True)
    }
    axes[0].set(ylabel=MEAN)
    legend_below(axes[0])
    letter(axes, "Rarer pulses", "Faster growth", "More effort")
    return Plot(
        fig,
        by_panel(**data),
        "Timing matters (the paper's Fig. 1). Look at the gaps between the lines: every point above the same spot on "
        f"the axis has the same effort, on average. The band holds the middle 90% of {replicates:,} stochastic runs; "
        "the other regimes have no chance in them. The axis ranges are our guess.",
        "Three plots of mean population. Stochastic pulses usually lower it most. Cyclic pulses stay near "
        "continuous removal and then fall off a cliff.",
    )


@figure(fixes=("timing",))
def succession(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's Fig. S2: pulses in quick succession."""
    fig, (left, right) = panels(1, 2)
    runs = {}
    for timing, label, schedule in (
        ("cyclic", "evenly spaced", [1, 2, 3, 4]),
        ("stochastic", "two close together", [1, 2.95, 3, 4]),
    ):
        run = analysis.course(p.replace(timing=timing), np.array(schedule) * p.interval, 4.5 * p.interval)
        left.plot(run.time, run.population, **LOOKS[timing] | {"label": label})
        runs[label] = run
    left.set(xlabel="Time", ylabel="Population (animals)")
    legend_below(left)
    edges = np.linspace(0, 3 * p.interval, 31)
    gaps = analysis.fatal_gaps(p, replicates, seed)
    shares = pd.DataFrame(
        {"gap_from": edges[:-1], "gap_to": edges[1:], "fatal": np.histogram(gaps, edges)[0] / max(len(gaps), 1)}
    )
    shares["all"] = -np.diff(np.exp(-edges / p.interval))
    right.stairs(shares.fatal, edges, fill=True, color=PINK, label="the pulse that eradicates")
    right.stairs(shares["all"], edges, color=INK, label="any pulse")
    right.yaxis.set_major_formatter(PercentFormatter(1, 0))
    right.set(xlabel="Time since the pulse before", ylabel="Share of pulses")
    right.legend()
    letter([left, right], "Four pulses, one of them moved", "Which pulses are fatal")
    return Plot(
        fig,
        by_panel(a=pd.concat(runs, names=["schedule"]).reset_index(level=0), b=shares),
        "A long rest cannot make up for a short one (the paper's Fig. S2, from its description). In a we chose the "
        f"times, and moved the second pulse later. Panel b is ours, from {replicates:,} stochastic runs, and leaves "
        "out first pulses.",
        "Evenly spaced pulses leave the population alive, but two close together take it to zero. Fatal pulses "
        "nearly all come soon after the pulse before.",
    )


@figure(fixes=("timing",))
def bimodal(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The distribution of outcomes under stochastic pulses."""
    fig, ax = panels(height=3)
    response = analysis.outcomes(p.replace(timing="stochastic"), replicates, seed).response
    counts, edges = np.histogram(response, 40, (0, max(p.capacity, response.max())))
    ax.stairs(counts / replicates, edges, fill=True, color=PINK, label="stochastic")
    lines = {timing: analysis.outcomes(p.replace(timing=timing)).response[0] for timing in TIMINGS[:2]}
    for timing, value in lines.items():
        ax.axvline(value, **LOOKS[timing])
    ax.plot(response.mean(), 0.02, "v", color=INK, label="stochastic mean")
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.set(xlabel="Mean population over the last 40 time units (animals)", ylabel="Share of runs")
    ax.legend(loc="upper center")
    bars = pd.DataFrame(
        {"timing": "stochastic", "response": (edges[1:] + edges[:-1]) / 2, "share": counts / replicates}
    )
    return Plot(
        fig,
        pd.concat([bars, pd.DataFrame({"timing": list(lines), "response": list(lines.values()), "share": 1.0})]),
        f"All or nothing. Each of {replicates:,} runs gives one number, and the bars count them. The low bars in the "
        "middle are mostly runs that were eradicated part of the way through the last 40 time units.",
        "A histogram with a tall spike at zero, a hump near ninety animals, and little in between, where the mean "
        "lies.",
    )


@figure(fixes=("timing", "removal_rate"))
def fig2(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's Fig. 2: how often, and how soon, the population is eradicated."""
    fig, axes = panels(2, 2, height=5.8, sharey="row")
    for ax in axes[0]:
        ax.remove()
    top = fig.add_subplot(axes[0, 0].get_gridspec()[0, :])
    data, shares = {}, []
    for ax, panel, interval, width in zip(axes[1], "bc", (FREQUENT, p.interval), (1, 2.4), strict=True):
        table = analysis.eradications(p.replace(interval=interval), EFFORTS, replicates, seed)
        for timing in TIMINGS[1:]:
            top.plot(table.loc[timing].eradicated, **LOOKS[timing], lw=width)[0].set_label(
                f"{timing}, γ = {interval:g}"
            )
        top.plot(analysis.survivable_rate(p, interval), 0, "^", color=INK, zorder=3)
        shares.append(table[["eradicated"]].drop("continuous").reset_index().assign(interval=interval))
        data[panel] = timing_lines(ax, table, "time", ("time_low", "time_high"))
        ax.set(xlim=(0, 20), xticks=range(0, 21, 5), ylim=(0, HORIZON))
    top.set(xlabel=LABELS["removal_rate"], ylabel="Runs eradicated by time 100", xlim=(0, 20))
    top.yaxis.set_major_formatter(PercentFormatter(1, 0))
    top.legend(loc="lower right")
    axes[1, 0].set(ylabel="Mean time to eradication")
    axes[1, 1].legend()
    letter([top, *axes[1]], "How often", f"How soon: frequent, γ = {FREQUENT}", f"How soon: rare, γ = {p.interval:g}")
    return Plot(
        fig,
        by_panel(a=pd.concat(shares), **data),
        "Eradication (the paper's Fig. 2). In a, compare the cyclic steps with the stochastic slopes; the triangles "
        "are the exact thresholds derived below. Panels b and c count only the runs that were eradicated, and their "
        "bands hold the middle 90%. We chose the two intervals and the range of H.",
        "Cyclic pulses switch from never to always eradicating at one removal rate, while stochastic pulses improve "
        "gradually. Times to eradication fall as the removal rate rises.",
    )
