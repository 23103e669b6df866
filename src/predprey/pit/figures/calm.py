"""The paper's model without noise."""

from typing import Annotated

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import PercentFormatter
from pydantic import Field

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed, about
from predprey.common.style import AMBER, GREY, INK, PREDATOR, PREY, letter, panels
from predprey.pit import analysis, model
from predprey.pit.analysis import DRAWS, NOT_IN_CURVE, POOR_CAPACITY, SEED
from predprey.pit.figures.drawing import DEFAULTS, ELK, Poor, case_titles, mark_equilibria
from predprey.pit.model import Parameters

GROWTH = "Log growth rate (per year)"


def _growth_curves(ax: Axes, p: Parameters) -> pd.DataFrame:
    prey = np.linspace(0, 1.05 * p.capacity, 400)
    curves = pd.DataFrame(
        {"prey": prey, "without_wolves": model.growth(p, prey), "with_wolves": analysis.net_growth(p, prey)}
    )
    ax.axhline(0, color=GREY, linewidth=0.8, linestyle="--")
    ax.plot(prey, curves.without_wolves, color=INK, label="without wolves")
    ax.plot(prey, curves.with_wolves, color=PREDATOR, label="with wolves")
    mark_equilibria(ax, p, analysis.net_growth, PREDATOR)
    ax.set(xlabel=ELK, xlim=(0, prey[-1]))
    return curves


@figure(fixes=NOT_IN_CURVE)
def fig1(
    p: Parameters = DEFAULTS.replace(capacity=8),
    *,
    pit_kill_rate: Annotated[float, Field(ge=0, le=1000, description="max_kill_rate in panel b")] = 40,
) -> Plot:
    """The paper's Fig. 1: ordinary predation, and a predator pit."""
    fig, axes = panels(1, 2, sharey=True)
    cases = {"a": p, "b": p.replace(max_kill_rate=pit_kill_rate)}
    data = {name: _growth_curves(ax, case) for ax, (name, case) in zip(axes, cases.items(), strict=True)}
    for ax, case in zip(axes, cases.values(), strict=True):
        # The arrows stop short of K, where one would seem to belong to the wolf-free curve.
        edges = np.array([0, *analysis.equilibria(case), p.capacity])
        for place in ((edges[1:] + edges[:-1]) / 2)[np.diff(edges) > 0.04 * p.capacity]:
            ax.plot(place, 0, ">" if analysis.net_growth(case, place) > 0 else "<", color=PREDATOR, markersize=4)
    letter(axes, *(f"A wolf kills up to {case.max_kill_rate:g} elk a year" for case in cases.values()))
    axes[0].set(ylabel=GROWTH)
    axes[0].legend(loc="lower left")
    return Plot(
        fig,
        by_panel(**data),
        "What a predator pit is (the paper's Fig. 1). A herd grows where its curve is above zero and shrinks where "
        "it is below; the arrows show which way it moves with wolves. Filled dots are stable equilibria and an open "
        f"dot is a threshold. The paper's figure is a sketch; ours is the model, with K = {p.capacity:g} and the kill "
        "rate in b chosen to show a pit.",
        "Two plots of growth rate against elk density. In the first, wolves put a dip in the curve but it crosses "
        "zero once. In the second the dip goes below zero, so the curve crosses zero three times.",
    )


@figure(fixes=(*NOT_IN_CURVE, "growth_rate", "capacity", "theta"))
def predation(p: Parameters = DEFAULTS) -> Plot:
    """Kills per wolf, wolf density, and the share of elk killed."""
    prey = np.linspace(0, 6, 301)
    wolves = model.wolves(p, prey)
    data = pd.DataFrame({"prey": prey, "kills": 1000 * prey * model.predation_rate(p, prey, 1), "wolves": wolves})
    data["predation_rate"] = model.predation_rate(p, prey, wolves)
    fig, axes = panels(1, 3, height=2.6)
    labels = ("Elk killed per wolf per year", "Wolves (per 1,000 km²)", "Elk killed per year")
    for ax, column, label in zip(axes, data.columns[1:], labels, strict=True):
        ax.plot(prey, data[column], color=PREDATOR)
        ax.set(xlabel=ELK, ylabel=label, ylim=(0, None), xlim=(0, 6))
    peak = analysis.predation_peak(p)
    axes[2].axvline(peak, color=GREY, linestyle=":")
    axes[2].yaxis.set_major_formatter(PercentFormatter(1, 0))
    letter(axes, "Kill rate Ψ", "Wolves W", "Predation rate P")
    return Plot(
        fig,
        data,
        "Where wolves bite hardest. Each wolf kills more as elk become common (a), and there are more wolves "
        f"(b), but both level off. So the share of elk killed (c) peaks, at {peak:.2f} elk per km².",
        "Three curves against elk density. Kills per wolf and wolf density rise and level off. The share of elk "
        "killed rises steeply to a peak and then falls.",
    )


@figure(fixes=NOT_IN_CURVE)
def fig2(
    p: Parameters = DEFAULTS, *, poor_capacity: Poor = POOR_CAPACITY, replicates: Replicates = DRAWS, seed: Seed = SEED
) -> Plot:
    """The paper's Fig. 2: growth without noise."""
    fig, axes = panels(1, 3, height=3, sharey=True)
    cases = analysis.habitats(p, poor_capacity)
    data = {name: _growth_curves(ax, case) for ax, name, case in zip(axes, "ab", cases.values(), strict=False)}
    prey, curves, tops = analysis.random_draws(p, replicates, seed)
    prey, curves, is_pit = prey[::4], curves[:, ::4], ~np.isnan(tops[: len(curves)])
    for chosen, colour, alpha, label in ((~is_pit, GREY, 0.25, "no pit"), (is_pit, AMBER, 1, "pit")):
        lines = [np.column_stack([prey, curve]) for curve in curves[chosen]]
        axes[2].add_collection(LineCollection(lines, color=colour, alpha=alpha, linewidth=0.7, label=label))
    axes[2].axhline(0, color=INK, linewidth=0.8, linestyle="--")
    axes[2].set(xlabel=ELK, xlim=(0, prey[-1]), ylim=np.array([-0.8, 1.4]) * (p.growth_rate or 0.1))
    axes[0].set(ylabel=GROWTH)
    axes[0].legend(loc="lower left")
    axes[2].legend(loc="lower left", bbox_to_anchor=(0.08, 0))
    letter(axes, *case_titles(cases), "Parameters ±30%")
    draw = np.repeat(np.arange(len(curves)), len(prey))
    data["c"] = pd.DataFrame({"draw": draw, "prey": np.tile(prey, len(curves)), "with_wolves": curves.ravel()})
    return Plot(
        fig,
        by_panel(**data),
        "Growth without noise (the paper's Fig. 2). Look at whether the dip that wolves make reaches zero. Panel c "
        f"shows the first {len(curves)} of {replicates:,} random parameter sets; "
        f"{(~np.isnan(tops)).mean():.1%} of them all have a pit.",
        "Growth rate against elk density in rich and poor habitat: the curve with wolves dips but stays above zero "
        "until near capacity. A third panel shows many such curves, a few of which dip below zero.",
    )


@figure(fixes=NOT_IN_CURVE)
def draws(p: Parameters = DEFAULTS, *, replicates: Replicates = DRAWS, seed: Seed = SEED) -> Plot:
    """How the count of deterministic pits depends on where one looks."""
    floors = np.linspace(0, 4, 81)
    tops = analysis.random_draws(p, replicates, seed).pit_top
    data = pd.DataFrame({"lowest_density": floors, "share": [(tops >= floor).mean() for floor in floors]})
    fig, ax = panels(height=2.7)
    ax.plot(floors, data.share, color=AMBER, label="our draws")
    ax.axhline(0.0104, color=INK, linestyle="--", linewidth=1, label="the paper's 1.04%")
    ax.set(xlabel="Lowest density searched for a pit (elk per km²)", ylabel="Draws with a pit", xlim=(0, 4))
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.legend()
    return Plot(
        fig,
        data,
        "Most deterministic pits lie at low density. The further right a search begins, the more of them it misses.",
        "The share of draws with a pit falls as the lowest density searched rises, and meets the paper's value "
        "near two elk per square kilometre.",
    )


@figure(fixes=NOT_IN_CURVE[:3])
def sensitivity(p: Parameters = DEFAULTS) -> Plot:
    """How the noise-free equilibrium responds to each parameter."""
    import seaborn as sns

    data = analysis.sensitivity(p)
    fig, axes = panels(1, 2, height=3.3, width_ratios=[1, 2.2])
    others = data[data.parameter != "capacity"]
    axes[0].plot(*data[data.parameter == "capacity"][["change", "prey"]].to_numpy().T, "o-", color=PREY)
    axes[0].xaxis.set_major_formatter(PercentFormatter(1, 0))
    axes[0].set(xlabel="Change in K", ylabel="Elk in year 500 (per km²)")
    symbols = others.parameter.map(lambda name: about(Parameters, name).symbol)
    changes = others.change.map("{:+.0%}".format).rename("Change")
    sns.scatterplot(x=symbols, y=others.prey, hue=changes, palette="vlag", edgecolor=GREY, s=45, ax=axes[1])
    sns.move_legend(axes[1], "center left", bbox_to_anchor=(1, 0.5))
    axes[1].set(xlabel="Parameter changed", ylabel="Elk in year 500 (per km²)")
    letter(axes, "Capacity", "Everything else (note the scale)")
    return Plot(
        fig,
        data,
        "Without noise, habitat sets the herd's size. Changing K moves the equilibrium almost in proportion (a). "
        "Changing any other parameter by 5, 15 or 30% barely moves it (b).",
        "The equilibrium rises in a straight line with capacity, and stays within a narrow range when any other "
        "parameter changes.",
    )
