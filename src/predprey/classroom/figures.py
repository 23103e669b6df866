"""The classroom chapter's figures."""

from typing import Annotated

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from pydantic import Field

from predprey.classroom import analysis, claims, model, pelts
from predprey.classroom.analysis import LAGS, REPLICATES, SEED
from predprey.classroom.model import GENERATIONS, Parameters, simulate
from predprey.classroom.readings import READINGS
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import AMBER, GREEN, GREY, INK, PREDATOR, PREY, letter, log_axis, panels
from predprey.common.verdict_chart import verdict_chart

DEFAULTS = Parameters()
SPECIES = {"prey": ("rabbits", PREY, "-"), "predators": ("foxes", PREDATOR, "--")}
ORDERS = {"simultaneous": ("All at once", GREEN, "-"), "sequential": ("One after another", AMBER, "--")}


def _time_series(ax: Axes, run: pd.DataFrame) -> None:
    for column, (name, colour, dashes) in SPECIES.items():
        ax.plot(run.time, run[column], dashes, color=colour, label=name)
    ax.set(xlabel="Generation", ylabel="Animals")


def _top(run: pd.DataFrame) -> float:
    """An axis limit that shows the cycles, and lets rabbits without foxes run off the top."""
    hunted = run[run.predators > 0]
    return 1.08 * max((hunted if len(hunted) else run)[["prey", "predators"]].to_numpy().max(), 1)


def _typical_series(ax: Axes, course: pd.DataFrame) -> None:
    _time_series(ax, course)
    for column, (_, colour, _) in SPECIES.items():
        ax.fill_between(course.time, course[f"{column}_low"], course[f"{column}_high"], color=colour, alpha=0.2, lw=0)


def _survival(ax: Axes, ends: pd.Series, steps: int, dashes: str, colour: str, label: str) -> pd.DataFrame:
    times = np.arange(steps + 1)
    curve = pd.DataFrame({"series": label, "time": times, "share": [(ends > time).mean() for time in times]})
    ax.plot(times, curve.share, dashes, color=colour, label=label)
    ax.set(xlabel="Generation", ylim=(-0.02, 1.02))
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    return curve


@figure()
def lag(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Experiment 1: foxes lag behind rabbits."""
    fig, (left, right) = panels(1, 2, width_ratios=[3, 2])
    run = simulate(p, seed=seed)
    _time_series(left, run)
    left.set(ylim=(0, 1.15 * _top(run)))
    left.legend(loc="upper left", ncols=2)
    matches = analysis.correlations(p, replicates, seed)
    low, middle, high = pd.DataFrame(matches).quantile([0.1, 0.5, 0.9]).to_numpy()
    right.fill_between(LAGS, low, high, color=GREY, alpha=0.3, lw=0)
    right.plot(LAGS, middle, color=INK)
    right.axvline(0, color=GREY, linewidth=0.8)
    right.axvline(LAGS[middle.argmax()], color=PREDATOR, linestyle=":")
    right.set(xlabel="Delay (generations)", ylabel="Match (correlation)")
    letter([left, right], "One run", "Foxes against earlier rabbits")
    return Plot(
        fig,
        by_panel(a=run, b=pd.DataFrame({"lag": LAGS, "low": low, "median": middle, "high": high})),
        "Experiment 1: the lag. In a, compare the timing of the two species' peaks. Panel b slides the rabbit curve "
        "along by different delays and scores how well it then matches the fox curve; the dotted line marks the best "
        f"delay. It uses the {len(matches):,} runs out of {replicates:,} in which both species lasted. The band holds "
        "the middle 80% of them.",
        "Rabbit numbers rise and fall, and fox numbers do the same a little later. The match between the two is best "
        "at a positive delay.",
    )


@figure()
def phase(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Phase portraits: the textbook equations, the mean-field map and one random run."""
    fig, axes = panels(1, 3, height=3, sharex=True, sharey=True)
    run = simulate(p, seed=seed)
    paths = {"a": analysis.lotka_volterra(p), "b": model.mean_field(p), "c": run[["prey", "predators"]].to_numpy()}
    for ax, path, stride in zip(axes, paths.values(), (10, 1, 1), strict=True):
        ax.plot(*path.T, color=INK, linewidth=1.1)
        ax.plot(*path[0], "o", color=GREEN, zorder=3)
        if len(path) > 9 * stride:
            ax.annotate("", path[9 * stride], path[8 * stride], arrowprops={"arrowstyle": "-|>", "color": INK})
        ax.set(xlabel="Rabbits")
    for ax in axes[1:]:
        ax.plot(*analysis.balance_point(p), "+", color=PREDATOR, markersize=10, markeredgewidth=2)
    axes[0].set(ylabel="Foxes", xlim=(0, max(_top(run), 1.05 * paths["b"][:, 0].max())), ylim=(0, None))
    letter(axes, "Textbook (Lotka–Volterra)", "Generations, no luck", "Generations, with luck")
    return Plot(
        fig,
        by_panel(**{name: pd.DataFrame(path, columns=["prey", "predators"]) for name, path in paths.items()}),
        "Three versions of the same meadow. Each path starts at the green dot and runs anticlockwise for 100 "
        "generations. The orange cross is our game's balance point.",
        "Foxes plotted against rabbits. The textbook model makes one closed loop, the model without luck spirals "
        "outward, and the random model wanders round in ragged loops.",
    )


@figure()
def hunters(
    p: Parameters = DEFAULTS.replace(**analysis.SKILLED_HUNTERS),
    *,
    replicates: Replicates = REPLICATES,
    seed: Seed = SEED,
) -> Plot:
    """Experiment 2: very skilful foxes."""
    fig, (left, right) = panels(1, 2)
    run = simulate(p, seed=seed, steps=60)
    others = simulate(p, seed=seed + 1, steps=60, replicates=8)
    runs = analysis.fates(p, GENERATIONS, replicates, seed)
    shown = [run, *(other for _, other in others.groupby("replicate"))]
    typical = runs[["rabbits_gone", "foxes_gone"]].median().clip(upper=61).to_numpy()
    bold = min(shown, key=lambda one: abs((one[list(SPECIES)] > 0).sum().to_numpy() - typical).sum())
    for one in (item for item in shown if item is not bold):
        for column, (_, colour, _) in SPECIES.items():
            left.plot(one.time, one[column], color=colour, linewidth=0.8, alpha=0.3)
    _time_series(left, bold)
    left.set(ylim=(0, _top(run)))
    usual = analysis.fates(p.replace(predation_rate=DEFAULTS.predation_rate), GENERATIONS, replicates, seed)
    curves = [
        _survival(right, runs.rabbits_gone, 60, "-", PREY, "rabbits"),
        _survival(right, runs.foxes_gone, 60, "--", PREDATOR, "foxes"),
        _survival(right, usual.rabbits_gone, 60, ":", GREY, f"rabbits at λ = {DEFAULTS.predation_rate}"),
    ]
    right.set(ylabel="Runs in which they are alive")
    fig.legend(*right.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    letter([left, right], f"Nine runs at λ = {p.predation_rate:g}", f"{replicates:,} runs")
    return Plot(
        fig,
        by_panel(a=run, b=pd.concat(curves), a_others=others),
        "Experiment 2: very skilful foxes. In a, the most typical run is bold. Where a few rabbits outlive the crash, "
        "they can shoot off the top. In b, the drop in the blue line is rabbits dying out. The sideways gap to the "
        "orange line shows how long the foxes outlast them.",
        "Rabbits crash within a few generations and foxes dwindle slowly after them. Over many runs, most lose "
        "their rabbits early, while at the usual hunting skill few do.",
    )


@figure(fixes=("update",))
def boom(
    p: Parameters = DEFAULTS.replace(**analysis.RABBIT_BOOM),
    *,
    steps: Annotated[int, Field(ge=1, le=10_000, description="generations")] = 200,
    replicates: Replicates = REPLICATES,
    seed: Seed = SEED,
) -> Plot:
    """Experiment 3: fast-breeding rabbits, under both orders of events."""
    fig, axes = panels(2, 2, height=5.4, sharex=True, sharey="row")
    data = {}
    for (top, bottom), names, order in zip(axes.T, ("ac", "bd"), ORDERS, strict=True):
        case = p.replace(update=order)
        data[names[0]] = run = simulate(case, steps=steps, seed=seed)
        _time_series(top, run)
        top.set(ylim=(0, max(_top(data["a"]), _top(run))), xlabel="")
        usual = DEFAULTS.replace(update=order)
        curves = [
            _survival(bottom, analysis.fates(q, steps, replicates, seed).coexist_until, steps, dashes, colour, label)
            for q, dashes, colour, label in (
                (case, "-", ORDERS[order][1], "experiment 3"),
                (usual, ":", GREY, "usual settings"),
            )
        ]
        bottom.set(ylabel="Runs with both species")
        bottom.legend(loc="lower left" if order == "simultaneous" else "upper right")
        data[names[1]] = pd.concat(curves)
    axes[0, 0].legend()
    words = [word for word, _, _ in ORDERS.values()]
    letter(axes, *(f"{word}: one run" for word in words), *(f"{word}: {replicates:,} runs" for word in words))
    return Plot(
        fig,
        by_panel(**data),
        "Experiment 3: fast-breeding rabbits. The two columns have the same settings and differ only in the order of "
        "events within a generation. Both begin with a boom. Compare what comes after it.",
        "With events all at once, a huge first boom settles into small cycles and nearly every run keeps both "
        "species. With events one after another, the boom ends in collapse and no run keeps both.",
    )


@figure(fixes=("update", "prey_birth_rate", "prey_init", "pred_init"))
def order(p: Parameters = DEFAULTS) -> Plot:
    """Whether wobbles grow or fade, against the birth rate."""
    fig, ax = panels(height=3)
    rates = np.linspace(0.02, 0.95, 94)
    data = pd.DataFrame({"prey_birth_rate": rates})
    for name, (words, colour, dashes) in ORDERS.items():
        data[name] = [analysis.spiral_factor(p.replace(update=name, prey_birth_rate=b)) - 1 for b in rates]
        ax.plot(rates, data[name], dashes, color=colour, label=words)
    ax.axhline(0, color=INK, linewidth=0.8)
    for rate, words in ((DEFAULTS.prey_birth_rate, "usual"), (analysis.RABBIT_BOOM["prey_birth_rate"], "experiment 3")):
        ax.axvline(rate, color=GREY, linestyle=":")
        ax.text(rate - 0.008, 0.04, words, ha="right", transform=ax.get_xaxis_transform())
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.set(xlabel="Chance that a rabbit breeds, b", ylabel="Change in a wobble per generation")
    ax.legend(loc="upper left")
    return Plot(
        fig,
        data,
        "Do small wobbles grow or fade? Above the zero line, the model without luck spirals away from its balance "
        "point. Below it, the model settles.",
        "With events one after another, wobbles always grow. With events all at once they grow at low birth rates "
        "and fade at high ones.",
    )


@figure()
def seeds(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Experiment 4: different seeds, and the same seed three times."""
    fig, axes = panels(1, 3, height=3)
    data = {}
    for ax, panel, chosen in zip(axes, "ab", ([seed + 1, seed + 2, seed + 3], [seed] * 3), strict=False):
        runs = [simulate(p, seed=number).assign(replicate=i, seed=number) for i, number in enumerate(chosen)]
        for run, width, alpha, dashes in zip(runs, (4, 1.6, 1.2), (0.3, 1, 1), ("-", "-", ":"), strict=True):
            ax.plot(run.time, run.prey, dashes, color=INK if dashes == ":" else PREY, linewidth=width, alpha=alpha)
        data[panel] = pd.concat(runs)
    for ax in axes[:2]:
        ax.set(xlabel="Generation", ylabel="Rabbits", ylim=(0, _top(pd.concat(data.values()))))
    peaks = analysis.fates(p, GENERATIONS, replicates, seed).rabbit_peak.dropna()
    counts, edges = np.histogram(peaks, np.linspace(0, np.nan_to_num(peaks.quantile(0.995), nan=1), 31))
    axes[2].stairs(counts, edges, fill=True, color=PREY)
    axes[2].set(xlabel="Rabbits at the first peak", ylabel="Runs")
    data["c"] = pd.DataFrame({"peak_from": edges[:-1], "peak_to": edges[1:], "runs": counts})
    letter(axes, "Three different seeds", f"Seed {seed}, three times", f"{replicates:,} runs")
    return Plot(
        fig,
        by_panel(**data),
        "Experiment 4: luck. Panels a and b each hold three runs with identical settings; in b they lie exactly on "
        "top of one another. Panel c shows how much the first rabbit peak varies, leaving out the highest 0.5%.",
        "Three runs with different seeds differ in height and timing. Three with the same seed coincide. The first "
        "peak's height has a wide spread.",
    )


@figure()
def sweeps(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Each of the four rates changed in turn."""
    fig, axes = panels(2, 4, height=4.9, sharex="col", sharey="row")
    data = {name: analysis.sweep(p, name, replicates, seed) for name in analysis.SWEEPS}
    labels = ("Rabbit births b", "Hunting skill λ", "Cubs per kill c", "Fox deaths d")
    for (top, bottom), (name, rows), label in zip(axes.T, data.items(), labels, strict=True):
        top.plot(rows.value, rows.rabbit_peak, "o-", color=PREY, markersize=3, label="rabbits")
        top.plot(rows.value, rows.fox_peak, "s--", color=PREDATOR, markersize=3, label="foxes")
        bottom.plot(rows.value, rows.coexisting, "o-", color=INK, markersize=3, label="usual start")
        bottom.plot(rows.value, rows.coexisting_in_place, "^:", color=GREEN, markersize=3, label="start moved too")
        bottom.set(xlabel=label, xlim=(0, 1.15 * rows.value.max()))
        for ax in (top, bottom):
            ax.axvline(getattr(p, name), color=GREY, linestyle=":", linewidth=1)
    axes[0, 0].set_ylim(5, max(10, 1.5 * axes[0, 0].get_ylim()[1]))
    log_axis(axes[0, 0])
    axes[0, 0].set(ylabel="First peak (log scale)")
    axes[1, 0].set(ylabel="Runs with both species\nat generation 100", ylim=(-0.03, 1.03))
    axes[1, 0].yaxis.set_major_formatter(PercentFormatter(1, 0))
    fig.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    fig.legend(*axes[1, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return Plot(
        fig,
        by_panel(**data),
        f"What each rate does. Each point sums up {replicates:,} runs, and dotted lines mark the usual settings. The "
        "top row gives the median height of each species' first peak. The bottom row gives how often both survive: "
        "from the usual start, and from a start that is moved in step with the balance point.",
        "Eight small plots. Faster-breeding rabbits raise both peaks; survival dips and then climbs, but "
        "does not dip if the start is moved too. More skilful "
        "foxes lower both peaks and drive survival to zero.",
    )


@figure(fixes=("prey_init", "pred_init"))
def starts(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """The article's two example starts."""
    fig, axes = panels(1, 2, height=3, sharey=True)
    data = {}
    for ax, panel, start in zip(axes, "ab", analysis.STARTS.values(), strict=True):
        data[panel] = analysis.typical(p.replace(**start), 25, replicates, seed)
        _typical_series(ax, data[panel])
    axes[0].set_ylim(bottom=0)
    axes[0].legend()
    letter(axes, *("{prey_init} rabbits, {pred_init} foxes".format(**start) for start in analysis.STARTS.values()))
    return Plot(
        fig,
        by_panel(**data),
        f"Two ways to start. Lines are the median of {replicates:,} runs, and bands hold the middle 80%.",
        "Starting with many rabbits, they rise briefly and then foxes boom. Starting with many foxes, rabbits fall "
        "at once.",
    )


@figure()
def habitat(p: Parameters = DEFAULTS, *, replicates: Replicates = REPLICATES, seed: Seed = SEED) -> Plot:
    """Extinction risk against the size of the habitat."""
    fig, ax = panels(height=3)
    data = pd.DataFrame({"size": analysis.HABITAT_SIZES})
    runs = [analysis.fates(analysis.in_habitat(p, size), GENERATIONS, replicates, seed) for size in data["size"]]
    for generation, look, colour in ((100, "o-", INK), (50, "s--", GREY)):
        data[f"lost_by_{generation}"] = shares = [1 - analysis.coexisting(item, generation) for item in runs]
        ax.plot(data["size"], shares, look, color=colour, markersize=4, label=f"within {generation} generations")
    log_axis(ax, "x")
    ax.set_xticks([0.2, 0.5, 1, 2, 5, 10])
    ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    ax.set(xlabel="Size of the meadow (1 is the usual size; log scale)", ylabel="Runs that lose a species")
    ax.legend()
    return Plot(
        fig,
        data,
        "Small places lose species. Every meadow starts with the same number of animals per hectare and has the same "
        f"average behaviour; only the head count differs. Each point is {replicates:,} runs.",
        "The risk of losing a species falls from nearly certain in the smallest meadow to nearly nothing in the "
        "largest.",
    )


def _pelt_counts(ax: Axes, dashes: str = "") -> None:
    for (name, counts), colour, marker in zip(pelts.PELTS.items(), (PREY, PREDATOR), "os", strict=True):
        ax.plot(counts, marker + dashes, color=colour, markersize=4, linewidth=1.2, label=name)
    ax.set(xlabel="Year", ylabel="Pelts (thousands)", xticks=pelts.PELTS.index[::5], ylim=(0, 90))


def _fitted(ax: Axes, years: int) -> pd.DataFrame:
    """The counts, with the game and the textbook model fitted to the first `years` of them."""
    _pelt_counts(ax)
    table = pelts.PELTS.copy()
    for name, per_year, dashes in (("game", pelts.MONTHLY, "-"), ("textbook", pelts.TEXTBOOK, ":")):
        ax.plot([], [], dashes, color=INK, linewidth=1.4, label=name)
        for species, course, colour in zip(
            pelts.PELTS, pelts.fit(per_year, years).course.T, (PREY, PREDATOR), strict=True
        ):
            table[f"{name}_{species}"] = course
            ax.plot(table.index, course, dashes, color=colour, linewidth=1.4)
    return table.reset_index()


@figure(fixes=tuple(Parameters.model_fields))
def lynx(p: Parameters = DEFAULTS) -> Plot:
    """Real lynx and hares, and their lag."""
    fig, (left, right) = panels(1, 2, height=3, width_ratios=[3, 2])
    _pelt_counts(left, "-")
    left.legend(loc="upper center", ncols=2, borderaxespad=0)
    matches = pelts.matches(np.log(pelts.PELTS))
    right.plot(matches, "o-", color=INK, markersize=4)
    right.axvline(0, color=GREY, linewidth=0.8)
    right.axvline(matches.idxmax(), color=PREDATOR, linestyle=":")
    right.set(xlabel="Delay (years)", ylabel="Match (correlation)", ylim=(-1, 1))
    letter([left, right], "Pelts traded", "Lynx against earlier hares")
    return Plot(
        fig,
        by_panel(a=pelts.PELTS.reset_index(), b=matches.rename_axis("lag").reset_index(name="match")),
        "Real lynx follow real hares. Compare this with the figure of experiment 1. The counts are the Hudson's Bay "
        "Company's, from Howard (2009) by way of the package pints.",
        "Two cycles of hare pelts, each followed a year or two later by a cycle of lynx pelts. The match between "
        "them is best at a delay of two years.",
    )


@figure(fixes=tuple(Parameters.model_fields))
def fits(p: Parameters = DEFAULTS) -> Plot:
    """The game and the textbook model, fitted to the pelts."""
    fig, axes = panels(1, 2, height=3.3, sharey=True)
    data = by_panel(a=_fitted(axes[0], pelts.YEARS), b=_fitted(axes[1], pelts.FIRST_CYCLE))
    years = pelts.PELTS.index
    axes[1].axvspan(years[pelts.FIRST_CYCLE] - 0.5, years[-1] + 0.5, color=GREY, alpha=0.15, lw=0)
    axes[1].set(ylabel="")
    fig.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    letter(axes, "Fitted to all the years", "Fitted to the first cycle only")
    return Plot(
        fig,
        data,
        "Fitting is easier than predicting. Dots are the pelts and lines are the models, without luck; the game takes "
        "12 steps a year. In b, the models never saw the shaded years.",
        "Both models follow the two cycles of pelts closely. Fitted to the first cycle alone, they predict a second "
        "that comes a little early.",
    )


@figure(fixes=tuple(Parameters.model_fields))
def luck(p: Parameters = DEFAULTS, *, replicates: Replicates = pelts.RUNS, seed: Seed = SEED) -> Plot:
    """How far luck alone moves the fitted game, against the number of animals."""
    fig, ax = panels(height=2.9)
    sizes, fit = np.array([0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10]), pelts.fit(pelts.MONTHLY)
    points = [np.quantile(pelts.luck(size, replicates, seed), [0.1, 0.5, 0.9]) for size in sizes]
    data = pd.DataFrame(points, columns=["low", "median", "high"]).assign(real=fit.miss())
    data.insert(0, "hares", sizes * 1000 * pelts.PELTS.hares.mean())
    ax.fill_between(data.hares, data.low, data.high, color=GREY, alpha=0.3, lw=0)
    ax.plot(data.hares, data["median"], color=INK, label="the game, by luck alone")
    ax.axhline(fit.miss(), color=GREEN, linestyle="--", label="the game against real pelts")
    ax.axvline(1000 * pelts.PELTS.hares.mean(), color=PREY, linestyle=":", label="as many hares as pelts")
    log_axis(ax, "x")
    ax.set(xlabel="Hares in an average year (log scale)", ylabel="Miss (1 is a perfect match)", ylim=(1, 1.8))
    ax.legend(loc="upper center", bbox_to_anchor=(0.48, 1.03))
    return Plot(
        fig,
        data,
        f"Too many animals for luck to matter. The band holds the middle 80% of {replicates:,} runs at each size. Look "
        "at where it crosses the dashed line, and where the real numbers lie.",
        "The miss that luck causes falls as the population grows. It matches the real miss at a few hundred hares, and "
        "is far below it at tens of thousands.",
    )


@figure()
def verdicts(p: Parameters = DEFAULTS, *, seed: Seed = SEED) -> Plot:
    """Every claim against every reading."""
    return verdict_chart(claims.check(p, seed=seed), READINGS)
