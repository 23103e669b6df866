"""From one run to a mode map, for a reader who has met neither."""

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells
from predprey.common.style import GREY, INK, PREDATOR, PREY, letter, panels
from predprey.foxes import analysis, stability
from predprey.foxes.analysis import CELLS, LOW_R1, R1, W, mode_map
from predprey.foxes.classify import Axis
from predprey.foxes.figures.drawing import DEFAULTS, PLANE, pin, time_series
from predprey.foxes.model import Parameters
from predprey.foxes.painting import MODES, axis_label, legend, paint

EXAMPLES = ((10, 1.5), (3, 1.5), (10, 2.72), (10, 3.2))  # r1 and w


@figure(fixes=PLANE)
def rhythms(p: Parameters = DEFAULTS) -> Plot:
    """Four trajectories, each with its settled phase portrait."""
    fig, axes = panels(4, 2, height=6.8, width_ratios=[3, 1.15])
    data = {}
    for (left, right), mark, (r1, w) in zip(axes, "abcd", EXAMPLES, strict=True):
        case = p.replace(young_fecundity=r1, predator_fecundity=w)
        data[mark] = time_series(left, analysis.totals(case, 60))
        data[f"{mark}_settled"] = settled = analysis.totals(case, 1500, skip=2000)
        few = len(settled.round(4).drop_duplicates("rodents")) < 20
        right.plot(
            settled.rodents,
            settled.foxes,
            ".",
            color=INK,
            markersize=12 if few else 1.5,
            markeredgewidth=0,
            rasterized=True,
        )
        right.set(ylabel="Foxes")
        right.margins(0.25 if few else 0.05)
        name = analysis.label(*analysis.fate(case))
        left.set_title(rf"$\bf{{{mark}}}$  r₁ = {r1}, w = {w}: {MODES.get(name, ('', 'mode'))[1]} ({name})")
        left.set(xlabel="")
    axes[-1, 0].set(xlabel="Year")
    axes[-1, 1].set(xlabel="Rodents")
    axes[0, 1].set_title("Once settled")
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return Plot(
        fig,
        by_panel(**data),
        "Four ways to live together. On the left are the first 60 years, with both ages added up. On the right is one "
        "dot for each of 1,500 much later years, on its own magnified scale. Count the dots: one, two, a closed "
        "curve, a cloud. We chose r₁ and w.",
        "Time series that become steady, alternate, wave without repeating, and jump irregularly, beside phase "
        "portraits of one dot, two dots, a loop and a folded cloud.",
    )


@figure(fixes=("predator_fecundity",))
def bifurcation(p: Parameters = DEFAULTS, *, cells: Cells = 3 * CELLS) -> Plot:
    """A bifurcation diagram along w, with its Lyapunov exponent."""
    axis = Axis("predator_fecundity", 0, 3.5)
    visits, exponents = analysis.bifurcations(p, axis, cells)
    fig, axes = panels(3, 1, height=6, sharex=True)
    for ax, column, colour, words in zip(
        axes, ("foxes", "rodents"), (PREDATOR, PREY), ("Adult foxes y₂", "Young rodents x₁"), strict=False
    ):
        ax.plot(
            visits[axis.name], visits[column], ".", color=colour, markersize=1.8, markeredgewidth=0, rasterized=True
        )
        ax.set(ylabel=words)
    axes[2].axhline(0, color=GREY, linewidth=0.8)
    axes[2].plot(exponents[axis.name], exponents.lyapunov, color=INK, linewidth=1)
    axes[2].set(xlabel=axis_label(axis.name), ylabel="Exponent (per year)", xlim=axis[1:])
    for value, words in (
        (stability.invasion_fecundity(p), "foxes invade"),
        (stability.neimark_sacker(p), "waves begin"),
    ):
        for ax in axes:
            ax.axvline(value, color=GREY, linestyle=":", linewidth=1)
        if value < axis.high:
            axes[0].text(value - 0.03, 0.9, words, ha="right", transform=axes[0].get_xaxis_transform())
    letter(axes, "Foxes", "Rodents", "Lyapunov exponent")
    return Plot(
        fig,
        by_panel(ab=visits, c=exponents),
        f"Turning one dial, at r₁ = {p.young_fecundity:g}. Above each w are the values that the settled community "
        "visits in 150 years. Below them, the exponent is negative for a steady state or a cycle, zero for "
        "quasiperiodic waves and positive for chaos. The dotted lines are calculated from the fixed points. "
        "Where nothing is drawn, the run is infeasible.",
        "Foxes are absent at low fecundity, then steady, then spread into bands and chaos. The Lyapunov exponent is "
        "negative, then zero, then positive.",
    )


@figure(fixes=PLANE)
def first_map(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """One mode map, marked with the runs and the diagram that lead up to it."""
    fig, ax = panels(height=5.4)
    line = [(w, DEFAULTS.young_fecundity) for w in W.centres(30)]
    data = paint(ax, mode_map(p, W, R1, cells), avoid=[*line, *((w, r1) for r1, w in EXAMPLES)])
    ax.axhline(DEFAULTS.young_fecundity, color=INK, linestyle=":", linewidth=1.2, gapcolor="white")
    for mark, (r1, w) in zip("abcd", EXAMPLES, strict=True):
        pin(ax, w, r1, mark)
    legend(fig, data)
    return Plot(
        fig,
        data,
        f"A mode map. Each of its {cells**2:,} points is a whole run, coloured by how it ends. Hatching, and a small 0 "
        "in the label, mean that the foxes have died out. The points a to d are the four runs of step 1, and the "
        "dotted line is the diagram of step 2.",
        "A map of modes over fox and rodent fecundity: a steady region, with a 2-year cycle below it, a 3-year cycle "
        "above, and narrow bands of waves and chaos on its right.",
    )


@figure(fixes=PLANE)
def cover(p: Parameters = DEFAULTS.replace(prey_harvest=0.7), *, cells: Cells = 2 * CELLS) -> Plot:
    """A close view of the mode map under heavy harvest."""
    fig, ax = panels(height=5.2)
    data = paint(ax, mode_map(p, W._replace(low=0.5), LOW_R1._replace(high=7), cells))
    legend(fig, data)
    return Plot(
        fig,
        data,
        f"Arctic foxes and rodents: {cells**2:,} futures. Each point is one community, with {p.prey_harvest:.0%} of "
        "its rodents harvested every year, coloured by the rhythm that it settles into. Chapter 4 shows how to read "
        "it.",
        "A map in which a pale blue steady region wraps round a yellow tongue of waves, which frays into dark chaotic "
        "streaks on the right.",
    )
