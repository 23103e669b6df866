"""The article's four experiments."""

from typing import Annotated

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from pydantic import Field

from predprey.classroom import analysis, model
from predprey.classroom.analysis import LAGS, REPLICATES, SEED
from predprey.classroom.figures.drawing import DEFAULTS, SPECIES, time_series
from predprey.classroom.model import GENERATIONS, Parameters, simulate
from predprey.common.figure import Plot, by_panel, figure
from predprey.common.parameters import Replicates, Seed
from predprey.common.style import AMBER, GREEN, GREY, INK, PREDATOR, PREY, letter, panels

ORDERS = {"simultaneous": ("All at once", GREEN, "-"), "sequential": ("One after another", AMBER, "--")}


def _top(run: pd.DataFrame) -> float:
    """An axis limit that shows the cycles, and lets rabbits without foxes run off the top."""
    hunted = run[run.predators > 0]
    return 1.08 * max((hunted if len(hunted) else run)[["prey", "predators"]].to_numpy().max(), 1)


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
    time_series(left, run)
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
    time_series(left, bold)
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
        time_series(top, run)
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
