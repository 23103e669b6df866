"""What we add to the paper."""

from typing import Annotated

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter
from pydantic import Field

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import AMBER, GREEN, GREY, INK, PREDATOR, PREY, letter, log_axis, panels
from predprey.pit import analysis, chain
from predprey.pit.analysis import POOR_CAPACITY, REPLICATES, SEED
from predprey.pit.figures.drawing import DEFAULTS, Poor, case_titles, mark_equilibria
from predprey.pit.model import YEARS, Parameters


@figure(fixes=("environment_sd", "noise_correlation", "initial_prey"))
def averaged(p: Parameters = DEFAULTS, *, poor_capacity: Poor = POOR_CAPACITY) -> Plot:
    """The growth rate averaged over the predation noise."""
    fig, axes = panels(1, 2, height=3.4, sharey=True)
    cases, data = analysis.habitats(p, poor_capacity), {}
    for ax, panel, case in zip(axes, "ab", cases.values(), strict=True):
        prey = np.geomspace(0.0005, 1.05, 300) * case.capacity
        curves = []
        for tau, colour, dashes in (
            (0, GREY, ":"),
            (0.7 * p.predation_sd, GREY, "--"),
            (p.predation_sd, PREDATOR, "-"),
        ):
            rate = analysis.averaged_growth(case.replace(predation_sd=tau), prey)
            ax.plot(prey, rate, dashes, color=colour, label=f"τ = {tau:.3g}")
            curves.append(pd.DataFrame({"predation_sd": tau, "prey": prey, "growth": rate}))
        ax.axhline(0, color=INK, linewidth=0.8)
        mark_equilibria(ax, case, analysis.averaged_growth, PREDATOR)
        log_axis(ax, "x")
        ax.set(xlabel="Elk (per km², log scale)")
        data[panel] = pd.concat(curves)
    axes[0].set(ylabel="Mean log growth rate (per year)")
    axes[0].legend(loc="lower left")
    letter(axes, *case_titles(cases))
    return Plot(
        fig,
        by_panel(**data),
        "Noise digs the pit. Averaged over good and bad years, the growth curve sinks as τ rises. Filled dots are "
        "stable states and an open dot is a threshold.",
        "Growth curves at three levels of noise. At the highest, the curve crosses zero three times in rich habitat "
        "and once, at low density, in poor habitat.",
    )


@figure()
def matrix(p: Parameters = DEFAULTS, *, replicates: Replicates = 20 * REPLICATES, seed: Seed = SEED) -> Plot:
    """The simulation beside the transition matrix's distribution."""
    fig, axes = panels(1, 2, height=3.1)
    cases, data = analysis.habitats(p), {}
    for ax, panel, case in zip(axes, "ab", cases.values(), strict=True):
        prey, chances = chain.distribution(case, YEARS)
        herds = analysis.finals([case], replicates, YEARS, seed, lag=False)[0]
        edges = prey[::6] * np.exp(-chain.STEP / 2)
        per_decade = np.log(10) / chain.STEP
        simulated = np.histogram(herds, edges)[0] / replicates * per_decade / 6
        ax.stairs(simulated, edges, fill=True, color=PREY, alpha=0.5, label="simulation")
        ax.plot(prey, chances * per_decade, color=INK, linewidth=1.1, label="transition matrix")
        log_axis(ax, "x")
        log_axis(ax)
        ax.set(xlabel="Elk (per km², log scale)", xlim=(0.001, 2 * case.capacity), ylim=(0.01, 10))
        exact = pd.DataFrame({"method": "matrix", "prey": prey, "density": chances * per_decade})
        middles = np.sqrt(edges[1:] * edges[:-1])
        data[panel] = pd.concat([exact, pd.DataFrame({"method": "simulation", "prey": middles, "density": simulated})])
    axes[0].set(ylabel="Relative frequency (log scale)")
    axes[0].legend(loc="upper left")
    letter(axes, *case_titles(cases))
    return Plot(
        fig,
        by_panel(**data),
        f"Two methods, one answer. The bars are {replicates:,} simulated herds in year 500, without the lag. The line "
        "comes from the transition matrix and uses no random numbers. Log scales open up the low state.",
        "Histograms of elk density on a log scale, each closely traced by a smooth curve.",
    )


@figure()
def control(
    p: Parameters = DEFAULTS,
    *,
    durations: Annotated[
        tuple[Annotated[int, Field(ge=0, le=150)], ...],
        Field(min_length=1, max_length=4, description="years without wolves"),
    ] = (0, 5, 10, 20),
    replicates: Replicates = 10 * REPLICATES,
    seed: Seed = SEED,
) -> Plot:
    """Wolves removed for some years, and then let back."""
    fig, axes = panels(1, 2, height=3.4, sharey=True)
    cases, data = analysis.habitats(p), {}
    for ax, panel, case in zip(axes, "ab", cases.values(), strict=True):
        courses = [analysis.wolf_control(case, years, replicates, seed).assign(duration=years) for years in durations]
        looks = zip((GREY, AMBER, GREEN, PREY), (":", "-.", "--", "-"), strict=True)
        for years, course, (colour, dashes) in zip(durations, courses, looks, strict=False):
            ax.plot(course.year, course.high, dashes, color=colour, label=f"{years} years" if years else "no control")
            ax.plot(years or np.nan, course.high[years], "o", color=colour, markersize=5, zorder=3)
        ax.set(xlabel="Years since control began", ylim=(-0.02, 1))
        data[panel] = pd.concat(courses)
    axes[0].yaxis.set_major_formatter(PercentFormatter(1, 0))
    axes[0].set(ylabel="Herds above K/2")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    letter(axes, *case_titles(cases))
    return Plot(
        fig,
        by_panel(**data),
        "Does wolf control last? We take the herds that are below 1 elk per km² after 200 years, remove every wolf, "
        "and let the wolves back at the dot. Compare what happens to the right of the dots in the two habitats.",
        "After twenty years without wolves most herds are high in both habitats. In rich habitat they stay high; in "
        "poor habitat they fall back within decades.",
    )
