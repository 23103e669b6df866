"""The pit chapter's figures."""

from typing import Annotated, Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patheffects import withStroke
from matplotlib.ticker import PercentFormatter
from pydantic import Field
from scipy.spatial import KDTree

from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Cells, Replicates, Seed, about
from predprey.common.style import AMBER, GREEN, GREY, INK, PINK, PREDATOR, PREY, letter, log_axis, panels
from predprey.common.verdict_chart import verdict_chart
from predprey.pit import analysis, chain, claims, model
from predprey.pit.analysis import CELLS, DRAWS, EXPERIMENTS, NOT_IN_CURVE, POOR_CAPACITY, REPLICATES, SEED
from predprey.pit.model import YEARS, Parameters
from predprey.pit.readings import READINGS

DEFAULTS = Parameters()
Poor = Annotated[float, Field(ge=0.001, le=1000, description="carrying capacity of the poor habitat")]
Experiments = Annotated[int, Field(ge=2, le=10_000, description="experiments of 1,000 herds each")]

ELK = "Elk (per km²)"
GROWTH = "Log growth rate (per year)"
NOISE = "Predation noise τ"
OUTCOMES = {"High": "#bcdcf2", "Pit": "#f2c14e", "Low": "#6d4160"}
SHADES = sns.color_palette("mako_r", as_cmap=True)


def _titles(cases: dict[str, Parameters]) -> list[str]:
    return [f"{name.capitalize()} habitat, K = {p.capacity:g}" for name, p in cases.items()]


def _mark_equilibria(ax: Axes, p: Parameters, rate: Any, colour: str) -> None:
    for root in analysis.equilibria(p, rate):
        stable = rate(p, root * 1.001) < 0
        ax.plot(root, 0, "o", color=colour, markerfacecolor=colour if stable else "white", markersize=7, zorder=5)


def _growth_curves(ax: Axes, p: Parameters) -> pd.DataFrame:
    prey = np.linspace(0, 1.05 * p.capacity, 400)
    curves = pd.DataFrame(
        {"prey": prey, "without_wolves": model.growth(p, prey), "with_wolves": analysis.net_growth(p, prey)}
    )
    ax.axhline(0, color=GREY, linewidth=0.8, linestyle="--")
    ax.plot(prey, curves.without_wolves, color=INK, label="without wolves")
    ax.plot(prey, curves.with_wolves, color=PREDATOR, label="with wolves")
    _mark_equilibria(ax, p, analysis.net_growth, PREDATOR)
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
    letter(axes, *_titles(cases), "Parameters ±30%")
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


def _density_shading(ax: Axes, x: np.ndarray, herds: np.ndarray, edges: np.ndarray) -> tuple[Any, np.ndarray]:
    """Shade the share of herds in each band of density, for each x."""
    shares = np.array([np.histogram(np.clip(row, edges[0], edges[-1]), edges)[0] for row in herds]) / herds.shape[1]
    middles = (edges[1:] + edges[:-1]) / 2
    mesh = ax.pcolormesh(x, middles, shares.T, cmap=SHADES, norm=LogNorm(0.001, 1), rasterized=True)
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
    letter(axes, *_titles(cases), *["Year 500"] * 2, *["Year 500, at each level of noise"] * 2)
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


@figure(fixes=NOT_IN_CURVE[:3])
def sensitivity(p: Parameters = DEFAULTS) -> Plot:
    """How the noise-free equilibrium responds to each parameter."""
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
    letter(axes, *_titles(analysis.habitats(p)))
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
        _mark_equilibria(ax, case, analysis.averaged_growth, PREDATOR)
        log_axis(ax, "x")
        ax.set(xlabel="Elk (per km², log scale)")
        data[panel] = pd.concat(curves)
    axes[0].set(ylabel="Mean log growth rate (per year)")
    axes[0].legend(loc="lower left")
    letter(axes, *_titles(cases))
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
    letter(axes, *_titles(cases))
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
    letter(axes, *_titles(cases))
    return Plot(
        fig,
        by_panel(**data),
        "Does wolf control last? We take the herds that are below 1 elk per km² after 200 years, remove every wolf, "
        "and let the wolves back at the dot. Compare what happens to the right of the dots in the two habitats.",
        "After twenty years without wolves most herds are high in both habitats. In rich habitat they stay high; in "
        "poor habitat they fall back within decades.",
    )


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
