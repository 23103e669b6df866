"""What we add to the paper."""

import numpy as np
import pandas as pd
from matplotlib.ticker import PercentFormatter

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells
from predprey.common.style import INK, letter, panels
from predprey.foxes import analysis, model, stability
from predprey.foxes.analysis import CELLS, DOMAINS, LOW_R1, MANY_RODENTS, R1, W, mode_map
from predprey.foxes.figures.drawing import DEFAULTS, PLANE, START
from predprey.foxes.model import Parameters
from predprey.foxes.painting import HATCH, MODES, legend, paint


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
