"""The pulses chapter's figures."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from predprey.common.draft import sized
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells, Replicates, Seed
from predprey.common.style import AMBER, GREEN, GREY, INK, PINK, letter, panels
from predprey.common.verdict_chart import verdict_chart
from predprey.pulses import analysis, claims
from predprey.pulses.analysis import AXES, EFFORTS, FREQUENT, REPLICATES, SEED, TIMINGS
from predprey.pulses.model import HORIZON, WINDOW, Parameters
from predprey.pulses.readings import READINGS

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


def _lines(ax: Axes, table: pd.DataFrame, column: str, band: tuple[str, str] | None = None) -> pd.DataFrame:
    """One line for each timing along a sweep."""
    for timing in TIMINGS:
        ax.plot(table.loc[timing][column], **LOOKS[timing], zorder=2 if timing == "stochastic" else 3)
    if band:
        random = table.loc["stochastic"]
        ax.fill_between(random.index, random[band[0]], random[band[1]], color=PINK, alpha=0.18, lw=0)
    ax.set(xlabel=LABELS[table.index.names[1]])
    return table[[column, *(band or ())]].reset_index()


def _legend_below(ax: Axes) -> None:
    handles, labels = ax.get_legend_handles_labels()
    ax.figure.legend(handles, labels, loc="outside lower center", ncols=len(labels))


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
    _legend_below(axes[0])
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
        panel: _lines(ax, analysis.sweep(p, name, values, replicates, seed), "mean", ("low", "high"))
        for ax, panel, (name, values) in zip(axes, "abc", AXES.items(), strict=True)
    }
    axes[0].set(ylabel=MEAN)
    _legend_below(axes[0])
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
    _legend_below(left)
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
        table = analysis.sweep(p.replace(interval=interval), "removal_rate", EFFORTS, replicates, seed)
        for timing in TIMINGS[1:]:
            top.plot(table.loc[timing].eradicated, **LOOKS[timing], lw=width)[0].set_label(
                f"{timing}, γ = {interval:g}"
            )
        top.plot(analysis.survivable_rate(p, interval), 0, "^", color=INK, zorder=3)
        shares.append(table[["eradicated"]].drop("continuous").reset_index().assign(interval=interval))
        data[panel] = _lines(ax, table, "time", ("time_low", "time_high"))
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


@figure(fixes=("timing", "interval"))
def reductions(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's 11%, 38% and 60%, against ours."""
    fig, (left, right) = panels(1, 2, height=3.4, sharey=True, width_ratios=[2.3, 1])
    table = analysis.sweep(p, "interval", AXES["interval"], replicates, seed)
    table["reduction"] = 1 - table["mean"] / p.capacity
    curves = _lines(left, table, "reduction")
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
    _legend_below(left)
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
        panel: _lines(ax, analysis.sweep(*sweep, replicates, seed), "mean")
        for ax, panel, sweep in zip(axes, "abc", sweeps, strict=True)
    }
    axes[0].set(ylabel=MEAN)
    _legend_below(axes[0])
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
        panel: _lines(
            ax,
            analysis.sweep(p.replace(removal=kind), "interval", AXES["interval"], replicates, seed),
            "mean",
            ("low", "high"),
        )
        for ax, panel, kind in zip(axes, "ab", ("number", "proportion"), strict=True)
    }
    axes[0].set(ylabel=MEAN)
    _legend_below(axes[0])
    letter(axes, "Each pulse takes a number", "Each pulse takes a proportion")
    return Plot(
        fig,
        by_panel(**data),
        "When rare animals are hard to catch. Panel a repeats Fig. 1a. In b the same effort takes a fixed share of "
        "whatever is there. Bands hold the middle 90% of stochastic runs.",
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
    _legend_below(axes[0])
    letter(axes, f"Frequent, γ = {FREQUENT}", f"Rare, γ = {p.interval:g}")
    return Plot(
        fig,
        by_panel(**data),
        "Which is quicker? The lower line is. The axes begin where both timings eradicate. The dots start the cyclic "
        "schedule at time 0, with one more pulse to share a budget among.",
        "With frequent pulses the cyclic curve starts far above the stochastic one and comes down to meet it. With "
        "rare pulses it soon drops below it, and the two slowly draw together.",
    )


@figure(fixes=("timing",))
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
