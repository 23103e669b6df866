"""The paper's herds under noisy predation."""

from typing import Annotated, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patheffects import withStroke
from matplotlib.ticker import PercentFormatter
from pydantic import Field
from scipy.spatial import KDTree

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells, Replicates, Seed
from predprey.common.style import AMBER, GREEN, GREY, INK, PINK, PREY, letter, panels
from predprey.pit import analysis, model
from predprey.pit.analysis import CELLS, EXPERIMENTS, POOR_CAPACITY, REPLICATES, SEED
from predprey.pit.figures.drawing import DEFAULTS, ELK, Poor, case_titles
from predprey.pit.model import YEARS, Parameters

Experiments = Annotated[int, Field(ge=2, le=10_000, description="experiments of 1,000 herds each")]
NOISE = "Predation noise τ"
OUTCOMES = {"High": "#bcdcf2", "Pit": "#f2c14e", "Low": "#6d4160"}


def _density_shading(ax: Axes, x: np.ndarray, herds: np.ndarray, edges: np.ndarray) -> tuple[Any, np.ndarray]:
    """Shade the share of herds in each band of density, for each x."""
    import seaborn as sns  # it takes a second, and a page that shows kept figures does without

    shades = sns.color_palette("mako_r", as_cmap=True)
    shares = np.array([np.histogram(np.clip(row, edges[0], edges[-1]), edges)[0] for row in herds]) / herds.shape[1]
    middles = (edges[1:] + edges[:-1]) / 2
    mesh = ax.pcolormesh(x, middles, shares.T, cmap=shades, norm=LogNorm(0.001, 1), rasterized=True)
    return mesh, shares


def _shares_table(name: str, x: np.ndarray, edges: np.ndarray, shares: np.ndarray) -> pd.DataFrame:
    column, band = np.nonzero(shares)
    return pd.DataFrame(
        {name: x[column], "prey_from": edges[band], "prey_to": edges[band + 1], "share": shares[column, band]}
    )


@figure()
def fig3(
    p: Parameters = DEFAULTS,
    *,
    poor_capacity: Poor = POOR_CAPACITY,
    replicates: Replicates = REPLICATES,
    seed: Seed = SEED,
) -> Plot:
    """The paper's Fig. 3: herds under noisy predation."""
    fig, axes = panels(3, 2, height=8.2)
    cases, data = analysis.habitats(p, poor_capacity), {}
    years, levels = np.arange(YEARS + 1), np.linspace(0, 2, 41)
    for (top, middle, bottom), names, case in zip(axes.T, ("ace", "bdf"), cases.values(), strict=True):
        herds = model.simulate.runs(case, YEARS, replicates, seed).states[:, :, 0]
        edges = np.arange(41) * case.capacity / 32
        _, shares = _density_shading(top, years, herds.T, edges)
        top.plot(
            years, herds[0], color="white", linewidth=0.6, path_effects=[withStroke(linewidth=1.8, foreground=INK)]
        )
        top.set(xlabel="Year", ylabel=ELK, ylim=(0, edges[-1]))
        data[names[0]] = _shares_table("year", years, edges, shares)
        data[f"{names[0]}_line"] = pd.DataFrame({"year": years, "prey": herds[0]})

        middle.stairs(shares[-1], edges, fill=True, color=PREY)
        middle.axvline(case.capacity, color=INK, linestyle="--", linewidth=1)
        middle.set(xlabel=ELK, ylabel="Share of herds", xlim=(0, edges[-1]))
        middle.yaxis.set_major_formatter(PercentFormatter(1, 0))
        data[names[1]] = _shares_table("year", years[-1:], edges, shares[-1:])

        ends = analysis.finals([case.replace(predation_sd=tau) for tau in levels], replicates, YEARS, seed)
        mesh, shares = _density_shading(bottom, levels, ends, edges)
        bottom.set(xlabel=NOISE, ylabel=ELK)
        data[names[2]] = _shares_table("predation_sd", levels, edges, shares)
        for ax in (top, bottom):
            ax.axhline(case.capacity, color=INK, linestyle="--", linewidth=1, gapcolor="white")
    bar = fig.colorbar(mesh, ax=axes[2], location="bottom", shrink=0.6, aspect=35, format=PercentFormatter(1, 1))
    bar.set_label("Share of herds in each band of density (a, b, e, f)")
    letter(axes, *case_titles(cases), *["Year 500"] * 2, *["Year 500, at each level of noise"] * 2)
    return Plot(
        fig,
        by_panel(**data),
        f"Herds under noisy predation (the paper's Fig. 3). Each column follows {replicates:,} herds, and dashed "
        "lines mark the carrying capacity. In a and b the shading shows where the herds are and the white line is "
        f"the first of them; c and d show where they end, at τ = {p.predation_sd:g}. Read e and f from left to right "
        "to see a second band appear near zero. The top band also holds any herd above it.",
        "Six panels. In rich habitat, herds split into a band near capacity and a band near zero once the noise is "
        "high. In poor habitat nearly all herds end near zero.",
    )


def _name_regions(ax: Axes, centres: np.ndarray, outcomes: pd.Series, line: Any) -> None:
    """Write each outcome where it is furthest from the other outcomes, the line and the frame."""
    size = np.ptp(centres, axis=0) * (2.5, 1)  # a word is wider than it is tall
    to_frame = (np.minimum(centres - centres.min(axis=0), centres.max(axis=0) - centres) / size).min(axis=1)
    for word in outcomes.unique():
        inside = (outcomes == word).to_numpy()
        obstacles = KDTree(np.vstack([centres[~inside], line]) / size)
        room = np.minimum(obstacles.query(centres / size, p=np.inf)[0], to_frame)
        x, y = centres[inside][room[inside].argmax()]
        label = ax.text(x, y, word, ha="center", va="center", weight="bold", color="white" if word == "Low" else INK)
        # A halo keeps it legible where it overhangs a narrow region; it lies under the line all the same.
        label.set(path_effects=[withStroke(linewidth=3, foreground=OUTCOMES[word])], zorder=1.5)


@figure(fixes=("predation_sd",))
def fig4(
    p: Parameters = DEFAULTS, *, cells: Cells = CELLS, replicates: Replicates = REPLICATES, seed: Seed = SEED
) -> Plot:
    """The paper's Fig. 4: where pits occur."""
    fig, axes = panels(1, 2, height=3.7)
    data = {}
    labels = {"capacity": "Carrying capacity K (elk per km²)", "growth_rate": "Growth rate r (per year)"}
    for ax, panel, (name, label) in zip(axes, "ab", labels.items(), strict=True):
        grid = analysis.outcome_map(p, name, cells, replicates, seed)
        points = zip(grid.predation_sd, grid[name], strict=True)
        grid["pit_margin"] = [analysis.pit_margin(p.replace(predation_sd=t, **{name: v})) for t, v in points]
        x, y, margin = (grid[key].to_numpy().reshape(cells, cells) for key in ("predation_sd", name, "pit_margin"))
        codes = grid.outcome.map(list(OUTCOMES).index).to_numpy().reshape(cells, cells)
        ax.pcolormesh(x, y, codes, cmap=ListedColormap(list(OUTCOMES.values())), vmin=0, vmax=2, rasterized=True)
        edge = ax.contour(x, y, margin, [0], colors=INK, linewidths=1.3, linestyles="--")
        edge.set_path_effects([withStroke(linewidth=2.6, foreground="white")])
        _name_regions(ax, grid[["predation_sd", name]].to_numpy(), grid.outcome, edge.get_paths()[0].vertices)
        ax.set(xlabel=NOISE, ylabel=label)
        data[panel] = grid
    letter(axes, f"Habitat, at r = {p.growth_rate:g}", f"Life history, at K = {p.capacity:g}")
    return Plot(
        fig,
        by_panel(**data),
        f"Where pits occur (the paper's Fig. 4). Each cell is the outcome of {replicates:,} herds after 500 years, by "
        "our rule. The dashed line is not in the paper: between its two arms the noise-averaged growth "
        "rate has a pit. It needs no simulation.",
        "Two maps with predation noise along the bottom. Herds stay high at low noise. At high noise there is a pit "
        "region, and a low region where capacity or growth rate is small.",
    )


@figure()
def table2(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The paper's Table 2: one parameter changed at a time."""
    import seaborn as sns

    data = analysis.table2(p, replicates, seed)
    shape = len(analysis.CHANGES), len(analysis.TABLE2_COLUMNS)
    differs = data.outcome != data.paper
    agrees = ~differs[data.change != 0]  # the middle row is one baseline, repeated
    words = [f"{row.outcome}\n{100 * row.low:.0f} | {100 * row.high:.0f}" for row in data.itertuples()]
    words = [
        word + (f"\npaper: {paper}" if wrong else "")
        for word, paper, wrong in zip(words, data.paper, differs, strict=True)
    ]
    fig, ax = panels(height=4.9)
    sns.heatmap(
        data.outcome.map(list(OUTCOMES).index).to_numpy().reshape(shape),
        ax=ax,
        annot=np.reshape(words, shape),
        fmt="",
        annot_kws={"size": 8.5},
        cmap=list(OUTCOMES.values()),
        vmin=0,
        vmax=2,
        cbar=False,
        linewidths=2,
        xticklabels=list(analysis.TABLE2_COLUMNS.values()),
        yticklabels=[f"{change:+.0%}".replace("-", "−") if change else "none" for change in analysis.CHANGES],
    )
    for row, column in np.argwhere(differs.to_numpy().reshape(shape)):
        ax.fill(
            column + np.array([0.03, 0.97, 0.97, 0.03]),
            row + np.array([0.03, 0.03, 0.97, 0.97]),
            fill=False,
            color=INK,
            linewidth=1.8,
            zorder=5,
        )
    ax.set(xlabel="Parameter changed", ylabel="Change from its default")
    ax.tick_params(length=0, rotation=0, labelsize=10)
    return Plot(
        fig,
        data,
        "One parameter changed at a time (the paper's Table 2). Each cell gives our outcome, then the percentages of "
        f"herds that end low | high. The middle row repeats the unchanged model. Of the {len(agrees)} changes, "
        f"{agrees.sum()} agree with the paper; cells that differ are boxed.",
        "A grid of eight parameters by six changes, with the unchanged model as its middle row. Most cells are pits; "
        "the exceptions are mostly in the top and bottom rows.",
    )


@figure()
def robustness(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Other correlations, other starting densities, and no lag."""
    data = analysis.robustness(p, replicates, seed)
    fig, axes = panels(1, 2, height=3.7, sharey=True)
    for ax, (_, rows) in zip(axes, data.groupby("habitat", sort=False), strict=True):
        ax.barh(rows.variant, rows.low, color=OUTCOMES["Low"], label="low (below K/4)")
        ax.barh(rows.variant, 1 - rows.low - rows.high, left=rows.low, color=GREY, label="between")
        ax.barh(rows.variant, rows.high, left=1 - rows.high, color=OUTCOMES["High"], label="high (above K/2)")
        ax.xaxis.set_major_formatter(PercentFormatter(1, 0))
        ax.set(xlabel="Share of herds in year 500", xlim=(0, 1))
    axes[0].invert_yaxis()
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    letter(axes, *case_titles(analysis.habitats(p)))
    return Plot(
        fig,
        data,
        "Three checks that the paper's text reports. Each bar is the model with one thing changed. Starts are "
        "in elk per km².",
        "Stacked bars for nine variants. In rich habitat every bar has both a low and a high part. In poor habitat "
        "every bar is mostly low.",
    )


@figure()
def readings(p: Parameters = DEFAULTS, *, experiments: Experiments = EXPERIMENTS, seed: Seed = SEED) -> Plot:
    """The noise values read as standard deviations and as variances, and the spread of the modes."""
    fig, axes = panels(2, 3, height=5)
    for ax in axes[0]:
        ax.remove()
    top = fig.add_subplot(axes[0, 0].get_gridspec()[0, :])
    paper = {"low_mode": 0.293, "antimode": 6.68, "high_mode": 18.57}
    curves = []
    for label, case, look in (("standard deviations", p, PREY), ("variances", analysis.as_variances(p), PINK)):
        herds = analysis.finals([case], 20_000, YEARS, seed)[0]
        prey, curve = analysis.smoothed(herds, widening=20**0.2)  # the bandwidth of 1,000 herds
        top.plot(prey, curve, "-" if case is p else "--", color=look, label=f"σ and τ as {label}")
        curves.append(pd.DataFrame({"reading": label, "prey": prey, "density": curve})[::4])
    top.vlines(list(paper.values()), 0, 1, INK, ":", transform=top.get_xaxis_transform(), label="the paper's values")
    top.set(xlabel=ELK, ylabel="Smoothed frequency", xlim=(-1, 1.3 * p.capacity), ylim=(0, None))
    top.legend(loc="upper left", bbox_to_anchor=(0.29, 1.03))
    spread = analysis.repeated(p, experiments, seed)
    for ax, (name, value) in zip(axes[1], paper.items(), strict=True):
        ax.hist(spread[name].dropna(), 18, color=PREY)
        ax.axvline(value, color=INK, linestyle=":")
        ax.set(xlabel=ELK, ylabel="Experiments" if name == "low_mode" else None)
    letter([top, *axes[1]], "Two readings of the noise", "Low peak", "Trough", "High peak")
    return Plot(
        fig,
        by_panel(a=pd.concat(curves), bcd=spread.drop(columns="extinct")),
        "Standard deviations or variances? Panel a smooths the year-500 densities under each reading; dotted lines "
        f"mark the paper's two peaks and trough. Panels b to d repeat the paper's experiment {experiments} times with "
        "standard deviations, to show how far chance alone moves each value.",
        "The standard-deviation curve peaks at the paper's values and the variance curve does not. Three histograms "
        "each have the paper's value well inside them.",
    )


@figure()
def extinction(p: Parameters = DEFAULTS, *, replicates: Replicates = 10 * REPLICATES, seed: Seed = SEED) -> Plot:
    """The share of herds below the extinction threshold, against noise and against time."""
    fig, (left, right) = panels(1, 2, height=3.4)
    levels = np.round(np.linspace(1.6, 1.85, 11), 3)
    by_noise, by_year = [], []
    for (name, case), colour, paper in zip(analysis.habitats(p).items(), (GREEN, AMBER), (0.045, 0.325), strict=True):
        shares = analysis.classify([case.replace(predation_sd=tau) for tau in levels], replicates, YEARS, seed)
        left.plot(levels, shares.extinct, color=colour, label=f"K = {case.capacity:g}")
        left.plot(1.75, paper, "D", color=colour, markeredgecolor=INK)
        left.hlines(paper, levels[0], 1.75, colour, ":", linewidth=1)
        left.annotate("paper", (1.75, paper), (7, -3), textcoords="offset points")
        course = analysis.extinction_over_time(case, replicates, seed)
        right.plot(course.year, course.now, color=colour, label=f"K = {case.capacity:g}, in that year")
        right.plot(course.year, course.ever, "--", color=colour, label=f"K = {case.capacity:g}, at some time")
        by_noise.append(pd.DataFrame({"habitat": name, "predation_sd": levels, "now": shares.extinct}))
        by_year.append(course.assign(habitat=name))
    left.set(xlabel=NOISE, ylabel="Herds below 0.1 elk per km²")
    right.set(xlabel="Year", ylabel="Herds below 0.1 elk per km²")
    for ax in (left, right):
        ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
        ax.set_ylim(bottom=0)
    fig.legend(*right.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    letter([left, right], "In year 500, against noise", f"Over time, at τ = {p.predation_sd:g}")
    return Plot(
        fig,
        by_panel(a=pd.concat(by_noise), b=pd.concat(by_year)),
        f"The share of herds called extinct, from {replicates:,} runs. In a, the diamonds are the paper's values; "
        "follow the dotted lines to the noise at which we would get them. In b, the gap between a dashed line and "
        "its solid partner is herds that fell below that line and came back.",
        "The extinct share climbs steeply with noise, and the paper's two values lie below our curves. Over time, "
        "far more herds have ever been below that line than are below it in any one year.",
    )
