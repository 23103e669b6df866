"""The fox-rodent chapter's figures."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Annotated, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from pydantic import Field

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells, Seed
from predprey.common.style import GREY, INK, PREDATOR, PREY, letter, panels
from predprey.common.verdict_chart import verdict_chart
from predprey.foxes import analysis, claims, model, stability
from predprey.foxes.analysis import CELLS, DOMAINS, LOW_R1, MANY_RODENTS, R1, W, mode_map
from predprey.foxes.classify import Axis, ModeMap
from predprey.foxes.model import Parameters
from predprey.foxes.painting import HATCH, MODES, axis_label, legend, mark_overeaten, paint
from predprey.foxes.readings import READINGS

DEFAULTS = Parameters()
Rates = Annotated[
    tuple[Annotated[float, Field(ge=0, le=1)], ...], Field(min_length=1, max_length=4, description="harvest rates")
]
EXAMPLES = ((10, 1.5), (3, 1.5), (10, 2.72), (10, 3.2))  # r1 and w
PLANE = ("young_fecundity", "predator_fecundity")
START = ("initial_prey_young", "initial_prey_adult")


def _time_series(ax: Axes, run: pd.DataFrame, marker: str = ".") -> pd.DataFrame:
    ax.plot(run.time, run.rodents, color=PREY, marker=marker, markersize=3, linewidth=0.9, label="rodents")
    ax.plot(run.time, run.foxes, color=PREDATOR, linewidth=1.5, label="foxes")
    ax.set(xlabel="Year", ylabel="Scaled numbers", ylim=(-0.03 * ax.get_ylim()[1], None))
    return run


def _envelope(ax: Axes, run: pd.DataFrame) -> pd.DataFrame:
    """The foxes alone, magnified: the rodents swing through the same numbers, and would hide them."""
    tops = run.iloc[analysis.peaks(run.foxes.to_numpy())]
    ax.plot(run.time, run.foxes, color=PREDATOR, linewidth=1.2)
    ax.plot(tops.time, tops.foxes, "--", color=INK, linewidth=1.2, label="envelope")
    ax.set(xlabel="Year", ylabel="Foxes")
    return run


def _sheet(
    maps: Sequence[tuple[str, ModeMap]], columns: int, row_height: float, overeaten: Sequence[np.ndarray] = ()
) -> tuple[Figure, Any, pd.DataFrame]:
    """Titled maps that share their axes, above the legend."""
    rows = len(maps) // columns
    fig, axes = panels(rows, columns, height=row_height * rows + 1.1, squeeze=False)
    data = {mark: paint(ax, grid) for mark, ax, (_, grid) in zip(ascii_lowercase, axes.flat, maps, strict=False)}
    dotted = {
        f"{mark}_overeaten": mark_overeaten(ax, grid, cells)
        for mark, ax, (_, grid), cells in zip(ascii_lowercase, axes.flat, maps, overeaten, strict=False)
        if cells.any()
    }
    for ax in axes.flat:
        ax.label_outer()
    letter(axes, *(title for title, _ in maps))
    table = by_panel(**data, **dotted)
    legend(fig, table, dots=bool(dotted))
    return fig, axes, table


def _pin(ax: Axes, x: float, y: float, name: str) -> None:
    ax.plot(x, y, "o", color=INK, markeredgecolor="white", markersize=5)
    box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": INK, "linewidth": 0.6}
    ax.annotate(name, (x, y), (6, 3), textcoords="offset points", bbox=box, fontsize=9)


@figure(fixes=PLANE)
def rhythms(p: Parameters = DEFAULTS) -> Plot:
    """Four trajectories, each with its settled phase portrait."""
    fig, axes = panels(4, 2, height=6.8, width_ratios=[3, 1.15])
    data = {}
    for (left, right), mark, (r1, w) in zip(axes, "abcd", EXAMPLES, strict=True):
        case = p.replace(young_fecundity=r1, predator_fecundity=w)
        data[mark] = _time_series(left, analysis.totals(case, 60))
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
        _pin(ax, w, r1, mark)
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


@figure(fixes=("predator_fecundity",))
def fig2(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 2: each species alone, and the community from two starts."""
    maps = (
        analysis.rodents_alone(p, cells),
        analysis.foxes_alone(p, cells),
        mode_map(p, W, R1, cells),
        mode_map(p.replace(**MANY_RODENTS), W, R1, cells),
    )
    fig, axes = panels(2, 2, height=7.8)
    line = [(p.adult_fecundity, r1) for r1 in R1.centres(30)]
    pins = {name: (point["predator_fecundity"], point["young_fecundity"]) for name, point in DOMAINS.items()}
    data = {"a": paint(axes[0, 0], maps[0], had_foxes=False, avoid=line), "b": paint(axes[0, 1], maps[1])}
    axes[0, 0].axvline(p.adult_fecundity, color=INK, linestyle=":", linewidth=1.5)
    for mark, ax, grid in zip("cd", axes[1], maps[2:], strict=True):
        data[mark] = paint(ax, grid, avoid=list(pins.values()))
        for name, place in pins.items():
            _pin(ax, *place, name)
    letter(
        axes, "Rodents alone", "Foxes alone, always fed", "Together, from few rodents", "Together, from many rodents"
    )
    table = by_panel(**data)
    legend(fig, table)
    return Plot(
        fig,
        table,
        "Mode maps (the paper's Fig. 2). On the dotted line in a, r₂ is as in c, so it matches the fox-free left "
        f"edge of c. Panels c and d differ only in the start: x₁, x₂ = {p.initial_prey_young:g}, "
        f"{p.initial_prey_adult:g} in c and 1.5, 1.5 in d. Compare them at the points A and B. We chose the axes, "
        "the second start and those two points.",
        "Four coloured maps. In the two community maps a steady region is bounded by a 2-year cycle below and by "
        "quasiperiodic and chaotic bands on the right. A 3-year cycle covers the top of one but little of the other.",
    )


@figure(fixes=(*PLANE, *START))
def fig3(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 3: basins of attraction, with a trajectory from each."""
    fig, axes = panels(4, 2, height=7.4, width_ratios=[1, 1.25])
    layout, data = axes[0, 0].get_gridspec(), {}
    for row, mark, (name, point) in zip((0, 2), "ab", DOMAINS.items(), strict=True):
        for ax in axes[row : row + 2, 0]:
            ax.remove()
        case, ax = p.replace(**point), fig.add_subplot(layout[row : row + 2, 0])
        data[mark] = paint(ax, analysis.basins(case, cells))
        ax.set_title(rf"$\bf{{{mark}}}$  {name}: r₁ = {case.young_fecundity:g}, w = {case.predator_fecundity:g}")
        for side, pin, start in zip(axes[row : row + 2, 1], ("i", "ii"), ((0.9, 0.3), (2.0, 0.9)), strict=True):
            _pin(ax, *start, pin)
            started = case.replace(**dict(zip(START, start, strict=True)))
            data[f"{mark}_{pin}"] = _time_series(side, analysis.totals(started, 70))
            side.set(title=f"From {pin}: {analysis.label(*analysis.fate(started))}", ylabel="Numbers", xlabel="")
        axes[row + 1, 1].set(xlabel="Year")
    axes[1, 1].legend(loc="center right", ncols=2)
    table = by_panel(**data)
    legend(fig, table)
    return Plot(
        fig,
        table,
        "Basins of attraction (the paper's Fig. 3). The parameters are now fixed, and the axes are the rodents' "
        "starting numbers. Beside each map are the runs from its two marked starts, in scaled numbers. We chose the "
        "points, the axes and the starts.",
        "At A, some starts lead to a 3-year cycle in which foxes die out and others to steady coexistence. At B, "
        "some lead to a 3-year cycle with foxes and others to quasiperiodic waves.",
    )


@figure(fixes=PLANE)
def fig4(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 4: the two parameters that link the species."""
    cases = [(f"x* = {value:g}", p.replace(half_saturation=value)) for value in (0.05, p.half_saturation, 0.5)]
    cases += [(f"α = {value:g}", p.replace(consumption=value)) for value in (0.1, p.consumption, 0.9)]
    overeaten = [analysis.overeaten(case) for _, case in cases]
    fig, _, data = _sheet([(title, mode_map(case, W, R1, cells)) for title, case in cases], 3, 2.45, overeaten)
    where = [f"{dots.mean():.1%} of {mark}" for mark, dots in zip("abcdef", overeaten, strict=True) if dots.any()]
    warning = (
        f" Under the white dots ({', '.join(where)}) the settled foxes eat more young rodents in some years than "
        "exist. No population turns negative there, so the run counts as feasible, but it has no biological meaning."
    )
    return Plot(
        fig,
        data,
        "How closely the species are tied (the paper's Fig. 4). Follow the left edge of the yellow band along each "
        "row. The middle column repeats Fig. 2c; we chose the outer values." + (warning if where else ""),
        "Six mode maps. Raising the half-saturation constant moves the irregular bands to the right. Raising "
        "consumption hardly moves them. At the lowest constant and the highest consumption, dots cover most of the "
        "3-year cycle with foxes.",
    )


def _two_starts(
    p: Parameters, name: str, symbol: str, rates: tuple[float, ...], cells: int
) -> tuple[Figure, pd.DataFrame]:
    maps = [
        (f"{symbol} = {rate:g}, {words}", mode_map(start.replace(**{name: rate}), W, R1, cells))
        for words, start in (("from many", p.replace(**MANY_RODENTS)), ("from few", p))
        for rate in rates
    ]
    fig, _, data = _sheet(maps, len(rates), 2.45)
    return fig, data


@figure(fixes=(*PLANE, "prey_harvest"))
def fig5(p: Parameters = DEFAULTS, *, rates: Rates = (0, 0.15, 0.3), cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 5: harvesting rodents."""
    return Plot(
        *_two_starts(p, "prey_harvest", "h₁", rates, cells),
        "Harvesting rodents (the paper's Fig. 5). The rows are the two starts of Fig. 2, from many rodents and from "
        "few. Where the rows agree, the start does not matter. We chose the rates.",
        "As the rodent harvest rises, the 3-year cycle retreats towards the top of the maps and the two rows become "
        "alike.",
    )


@figure(fixes=(*PLANE, "prey_harvest"))
def fig6(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 6: a heavy rodent harvest."""
    fig, axes = panels(3, 3, height=7.4, height_ratios=[1.9, 1, 1])
    rates, layout = (0.5, 0.6, 0.7), axes[0, 0].get_gridspec()
    data = {
        mark: paint(ax, mode_map(p.replace(prey_harvest=rate), W, LOW_R1, cells))
        for mark, ax, rate in zip("abc", axes[0], rates, strict=True)
    }
    titles, series = [f"h₁ = {rate}" for rate in rates], []
    for row, mark, point in ((1, "d", analysis.SLOW_WAVE), (2, "e", analysis.BEATS)):
        case = p.replace(**point)
        _pin(axes[0, rates.index(case.prey_harvest)], case.predator_fecundity, case.young_fecundity, mark)
        for ax in axes[row, :2]:
            ax.remove()
        series.append(fig.add_subplot(layout[row, :2]))
        data[mark] = settled = analysis.totals(case, 1500, skip=3000)
        (_time_series if mark == "d" else _envelope)(series[-1], settled[:101])
        axes[row, 2].plot(settled.rodents, settled.foxes, ".", color=INK, markersize=1, rasterized=True)
        axes[row, 2].plot(settled.rodents[:7], settled.foxes[:7], "o-", color=PREY, linewidth=0.7, markersize=3.5)
        axes[row, 2].set(xlabel="Rodents", ylabel="Foxes")
        titles.append(f"h₁ = {case.prey_harvest}, r₁ = {case.young_fecundity}, w = {case.predator_fecundity}")
    for ax in axes[0, 1:]:
        ax.set(ylabel="")
    for ax in series:
        ax.legend(loc="lower right", bbox_to_anchor=(1, 0.93), ncols=2)
    letter([*axes[0], *series], *titles)
    table = by_panel(**data)
    legend(fig, table)
    return Plot(
        fig,
        table,
        "A heavy rodent harvest (the paper's Fig. 6). Note the shorter r₁ axis. Panels d and e follow the two marked "
        "points once they have settled. Panel e shows the foxes alone, magnified, with a dashed line through their "
        "peaks. On the right, the blue line joins seven successive years: they creep along the curve in d, and jump "
        "between two thin loops in e. We chose the rates and point d, and searched the maps for a point e with a deep "
        "envelope.",
        "As the harvest rises the 2-year cycle vanishes and a new quasiperiodic region grows inside the steady one. "
        "Two runs show smooth, slow waves in one case and, in the other, quick swings of the foxes whose peaks rise "
        "and fall over about thirty years.",
    )


@figure(fixes=(*PLANE, "predator_harvest"))
def fig7(p: Parameters = DEFAULTS, *, rates: Rates = (0, 0.1, 0.2), cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 7: harvesting foxes."""
    return Plot(
        *_two_starts(p, "predator_harvest", "h₂", rates, cells),
        "Harvesting foxes (the paper's Fig. 7). The layout is that of Fig. 5, but now everything moves sideways. We "
        "chose the rates.",
        "As the fox harvest rises, the steady region and the fox-free region both stretch to the right, and the "
        "3-year cycle keeps its height.",
    )


@figure(fixes=(*PLANE, *START, "prey_harvest", "predator_harvest"))
def fig8(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """The paper's Fig. 8: basins with and without harvest."""
    harvests = {
        "no harvest": {},
        "h₁ = 0.03": {"prey_harvest": 0.03},
        "h₁ = 0.1": {"prey_harvest": 0.1},
        "h₂ = 0.05": {"predator_harvest": 0.05},
    }
    maps = [
        (f"{name}, {words}", analysis.basins(p.replace(**point, **harvest), cells))
        for name, point in DOMAINS.items()
        for words, harvest in harvests.items()
    ]
    fig, _, data = _sheet(maps, 4, 1.9)
    return Plot(
        fig,
        data,
        "What harvest does to the basins (the paper's Fig. 8). The first column repeats Fig. 3, the next two harvest "
        "rodents, and the last harvests foxes. We chose the rates.",
        "Harvesting rodents shrinks the 3-year cycle's basin to nothing at both points. Harvesting foxes leaves it "
        "much the same, but turns the quasiperiodic basin at B into a steady one.",
    )


@figure(fixes=(*PLANE, *START))
def curves(p: Parameters = DEFAULTS, *, cells: Cells = CELLS) -> Plot:
    """Bifurcation curves from the Jacobian, over the simulated maps."""
    fig, axes = panels(1, 2, height=4.6)
    cases, data = ((p.replace(**MANY_RODENTS), R1), (p.replace(prey_harvest=0.7), LOW_R1)), {}
    for ax, mark, (case, up) in zip(axes, "ab", cases, strict=True):
        data[mark] = paint(ax, mode_map(case, W, up, cells))
        w, r1 = np.meshgrid(W.centres(200), up.centres(200))
        rates = model.constants(case, predator_fecundity=w, young_fecundity=r1)
        for name, field, dashes in (
            ("stability", abs(stability.leading_eigenvalue(rates)), "-"),
            ("invasion", stability.invasion(rates), "--"),
        ):
            lines = ax.contour(w, r1, field, [1], colors=INK, linewidths=1.5, linestyles=dashes)
            data[f"{mark}_{name}"] = pd.DataFrame(lines.get_paths()[0].vertices, columns=["x", "y"])
    letter(axes, f"h₁ = {p.prey_harvest:g}, from many rodents", "h₁ = 0.7, from few rodents")
    table = by_panel(**data)
    legend(fig, table)
    return Plot(
        fig,
        table,
        "Two methods that must agree. The colours come from simulation. The heavy lines come from the fixed points "
        "alone: solid where the steady state loses its stability, dashed where foxes can first invade.",
        "Calculated curves run along the edges of the simulated steady regions in both maps.",
    )


@figure(fixes=(*PLANE, *START, "prey_harvest", "predator_harvest"))
def shares(p: Parameters = DEFAULTS, *, cells: Cells = analysis.COARSE) -> Plot:
    """The share of starts that meets each fate, against the harvest rate."""
    fig, axes = panels(2, 2, height=5.6, sharex=True, sharey=True)
    rates, data, titles = analysis.LIGHT_HARVESTS, {}, []
    cases = [(name, harvest) for name in DOMAINS for harvest in ("prey_harvest", "predator_harvest")]
    for ax, mark, (name, harvest) in zip(axes.flat, "abcd", cases, strict=True):
        data[mark] = table = analysis.basin_shares(p.replace(**DOMAINS[name]), harvest, rates, cells)
        stack = table.pivot_table("share", "harvest", ["mode", "foxes"], fill_value=0)
        stack = stack[sorted(stack.columns, key=lambda column: column[0] != "3")]
        floor = np.zeros(len(rates))
        for (kind, foxes), share in stack.items():
            look = {"facecolor": MODES[kind][0], "hatch": "" if foxes else HATCH, "linewidth": 0, "step": "mid"}
            ax.fill_between(rates, floor, floor + share, **look)
            if share.mean() > 0.04:
                middle = np.flatnonzero(share > share.max() / 2)[int((share > share.max() / 2).sum() // 2)]
                place = rates[middle], floor[middle] + share.iloc[middle] / 2
                ax.text(
                    *place,
                    kind + "₀" * (1 - foxes),
                    weight="bold",
                    ha="center",
                    va="center",
                    backgroundcolor=MODES[kind][0],
                )
            floor = floor + share.to_numpy()
        ax.set(
            xlim=(0, 0.15),
            ylim=(0, 1),
            xticks=[0, 0.05, 0.1, 0.15],
            xlabel="Share harvested each year",
            ylabel="Share of starts",
        )
        ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
        ax.label_outer()
        titles.append(f"{name}, harvesting {'rodents' if harvest == 'prey_harvest' else 'foxes'}")
    letter(axes, *titles)
    table = by_panel(**data)
    legend(fig, table)
    return Plot(
        fig,
        table,
        f"How predictable is the community? Each vertical slice is a whole basin map, of {cells} by {cells} starts. "
        "Where one colour fills a slice, the start does not matter.",
        "Harvesting rodents removes the 3-year cycle at a rate under a tenth. Harvesting foxes leaves its share "
        "about the same, but the other starts lose their foxes at A and become steady at B.",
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
        f"{cells**2:,} futures for arctic foxes and rodents. Each point is one community, with {p.prey_harvest:.0%} of "
        "its rodents harvested every year, coloured by the rhythm that it settles into. Chapter 4 shows how to read "
        "it.",
        "A map in which a pale blue steady region wraps round a yellow tongue of waves, which frays into dark chaotic "
        "streaks on the right.",
    )


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = claims.SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
