"""The paper's figures, regenerated."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Annotated, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import Field

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells
from predprey.common.style import INK, PREDATOR, PREY, letter, panels
from predprey.foxes import analysis
from predprey.foxes.analysis import CELLS, DOMAINS, LOW_R1, MANY_RODENTS, R1, W, mode_map
from predprey.foxes.classify import ModeMap
from predprey.foxes.figures.drawing import DEFAULTS, PLANE, START, pin, time_series
from predprey.foxes.model import Parameters
from predprey.foxes.painting import legend, mark_overeaten, paint

Rates = Annotated[
    tuple[Annotated[float, Field(ge=0, le=1)], ...], Field(min_length=1, max_length=4, description="harvest rates")
]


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
            pin(ax, *place, name)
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
        for side, numeral, start in zip(axes[row : row + 2, 1], ("i", "ii"), ((0.9, 0.3), (2.0, 0.9)), strict=True):
            pin(ax, *start, numeral)
            started = case.replace(**dict(zip(START, start, strict=True)))
            data[f"{mark}_{numeral}"] = time_series(side, analysis.totals(started, 70))
            side.set(title=f"From {numeral}: {analysis.label(*analysis.fate(started))}", ylabel="Numbers", xlabel="")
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
        "row. The middle column repeats our version of its Fig. 2c; we chose the outer values."
        + (warning if where else ""),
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
        "Harvesting rodents (the paper's Fig. 5). The rows are our two usual starts, from many rodents and "
        "from few. Where the rows agree, the start does not matter. We chose the rates.",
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
        pin(axes[0, rates.index(case.prey_harvest)], case.predator_fecundity, case.young_fecundity, mark)
        for ax in axes[row, :2]:
            ax.remove()
        series.append(fig.add_subplot(layout[row, :2]))
        data[mark] = settled = analysis.totals(case, 1500, skip=3000)
        (time_series if mark == "d" else _envelope)(series[-1], settled[:101])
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
        "Harvesting foxes (the paper's Fig. 7). The layout is that of the rodent-harvest maps, but now everything "
        "moves sideways. We chose the rates.",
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
        "What harvest does to the basins (the paper's Fig. 8). The first column repeats our version of its Fig. 3, "
        "the next two harvest rodents, and the last harvests foxes. We chose the rates.",
        "Harvesting rodents shrinks the 3-year cycle's basin to nothing at both points. Harvesting foxes leaves it "
        "much the same, but turns the quasiperiodic basin at B into a steady one.",
    )
