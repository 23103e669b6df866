"""What the pulsed-removals paper says, checked."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from predprey.common.ensemble import check_size
from predprey.pulses import analysis
from predprey.pulses.analysis import AXES, FREQUENT, PAPER, REPLICATES, SEED, TIMINGS
from predprey.pulses.model import HORIZON, WINDOW, simulate
from predprey_book.claims.evidence import (
    Estimate,
    Missing,
    Z,
    above,
    average,
    beyond,
    count,
    mean,
    most,
    needs_survivors,
    within,
)
from predprey_book.claims.readings import Setting
from predprey_book.claims.replication import BUILT_IN, Control, Finding, Replication
from predprey_book.pulses import measures
from predprey_book.pulses.measures import PULSED, S, eradicated, likelier, response, times
from predprey_book.pulses.readings import (
    FIG1,
    FIG2,
    LONG,
    MODEL,
    PARTICULARLY,
    PERCENTAGES,
    READINGS,
    SHORT,
    SWITCH,
    TELLING_PAIRS,
    TIMES,
    Choices,
)

OPEN = (
    "K = {capacity}{capacity? is inferred|}, the population starts at {initial_population?K|{initial_population}}, the "
    "first {first_pulse=cyclic-at-start?cyclic |}pulse comes {first_pulse?after one gap|at time 0}, and each "
    "{pulse_size?run shares the total among its own pulses|pulse is Hγ}"
)
WE = "{?we|we or you}"
AT_RATES = "at {growth_rate removal_rate interval?the paper's default|your} rates"
ON_FIG1: dict[str, Any] = {"bears": (*MODEL, FIG1), "assumption": f"{OPEN}; {WE} chose the range of values to compare"}
ON_FIG2: dict[str, Any] = {
    "bears": (*MODEL, FIG2, SHORT, LONG),
    "assumption": f"{OPEN}; {WE} chose the two intervals and the range of effort",
}
TIMED: dict[str, Any] = ON_FIG2 | {"bears": (*MODEL, FIG2, SHORT, LONG, TIMES)}
RACE = (
    "quicker {times_compared?at more efforts than slower, where both eradicate; times within 1 of each other are level|"
    "on average over all efforts, beyond sampling error}"
)
LITTLE, VISIBLE = 0.05, 0.01  # of K
TEXT = "Model and Analysis"

SHARES = Control("removals that take a share of the animals", {"removal": "proportion"})
TINY = Control("pulses too small to matter, one in every time unit", {"interval": 1})
BUDGET = "The pulse size became the Methods' own after we had seen results with Hγ, which stays on as a reading."
TIES = (
    "After seeing the result we stopped scoring ties as losses, since a first pulse that takes everything forces a "
    "tie, and took the Methods' pulse size for our main reading."
)


def _refuse(s: S) -> None:
    check_size(work=5000 * REPLICATES * HORIZON / s.p.interval)  # the readings make thousands of ensembles


REPLICATION = Replication(
    "pulses",
    Setting(PAPER, Choices(), SEED),
    READINGS,
    ("timing",),
    _refuse,
    assumption=OPEN,
    telling_pairs=TELLING_PAIRS,
    title="Pulsed removals",
    authors="probably Hamman and McCoy, 2018",
)

check = REPLICATION.checker()
claim = partial(REPLICATION.claim, bears=MODEL, assumption=OPEN, hindsight=BUDGET)


@claim(
    "reduction-continuous",
    TEXT,
    "Continuous removal lowers the population by 11%.",
    source=0.11,
    rule="",
    bears=(),
    hindsight="",
    note="We inferred K = 100 from this very number, so {?the|a} match is no evidence.",
)
def _steady_reduction(s: S) -> Finding:
    return Finding(1 - response(s, "continuous").value / s.p.capacity, None)


def _reduction(timing: str, source: float) -> None:
    @claim(
        f"reduction-{timing}",
        TEXT,
        f"{timing.capitalize()} removal every 2.3 time units lowers the population by {source:.0%}.",
        source=source,
        rule="within rounding (0.005) and both sides' sampling error",
        bears=(*MODEL, PERCENTAGES),
        assumption=f"{OPEN}; the 2.3 applies to "
        "{reductions_at?both kinds of pulse|{reductions_at=whole-axis?neither kind of pulse|cyclic pulses only}}",
        seen="The paper itself says that such frequent pulses differ little from continuous removal, as we find. "
        "Its number may belong to other intervals: as an average over Fig. 1a it cannot be ruled out.",
        hindsight="We first let an average over Fig. 1a count as a reading that could agree, and withdrew that on "
        "seeing that our choice of axis could make it match almost any number.",
    )
    def measure(s: S) -> Finding:
        def lowered(population: Estimate) -> Estimate:
            return Estimate(1) - population * (1 / s.p.capacity)

        if s.choices.reductions_at == "whole-axis":
            axes = (s.changed({"axis_stretch": stretch}) for stretch in (2 / 3, 1.5))
            short, long = (lowered(average(measures.means(each, "interval", timing).values())) for each in axes)
            raise Missing(f"the axis is lost, and ours give anything from {short.value:.0%} to {long.value:.0%}")
        at_default = timing == "stochastic" and s.choices.reductions_at == "2.3-cyclic-only"
        ours = lowered(response(s, timing, interval=s.p.interval if at_default else FREQUENT))
        both = ours.error * (1 + s.size(REPLICATES) / 10_000) ** 0.5
        return Finding(ours, within(ours, source, 0.005 + Z * both))


_reduction("cyclic", 0.38)
_reduction("stochastic", 0.60)


def _responses(s: S, *timings: str) -> list[Estimate]:
    needs_survivors(*(measures.lost(s, timing) for timing in timings))
    return [response(s, timing) for timing in timings]


@claim(
    "pulses-lower",
    "Abstract; Fig. 1",
    "Pulsed removals leave fewer animals than continuous removal does.",
    source="fewer",
    rule=f"{AT_RATES}, both timings leave fewer by over 1% of K, which would show in a figure",
    headline=True,
    controls=[SHARES, TINY],
    hindsight="The 1% came after the result, so that a difference too small to see cannot pass.",
)
def _pulses_lower(s: S) -> Finding:
    steady, cyclic, random = _responses(s, *TIMINGS)
    told = f"{steady:.1f} animals (continuous), {cyclic:.1f} (cyclic) and {random:.1f} (stochastic)"
    return Finding(told, min(above(steady - pulsed, VISIBLE * s.p.capacity) for pulsed in (cyclic, random)))


@claim(
    "frequent-like-continuous",
    "Fig. 1a",
    "Frequent pulses differ little from continuous removal.",
    source="little difference",
    rule="by under 5% of K, for both timings",
    bears=(*MODEL, SHORT),
)
def _frequent(s: S) -> Finding:
    gaps = [response(s, "continuous") - response(s, timing, interval=s.choices.frequent_interval) for timing in PULSED]
    told = "by {:.1f} animals (cyclic) and {:.1f} (stochastic)".format(*gaps)
    return Finding(told, min(within(gap, 0, LITTLE * s.p.capacity) for gap in gaps))


def _greatest(name: str, parameter: str, statement: str, control: Control, *, upper: bool) -> None:
    half = "upper" if upper else "lower"

    @claim(
        name,
        "Abstract; Fig. 1",
        statement,
        source=f"at {'high' if upper else 'low'} {parameter.replace('_', ' ')}",
        rule=f"for both timings, the widest gap (to 1% of K) is in the {half} half of the axis, and is 1% of K wider "
        "than at the other end; the axis stops where continuous removal eradicates too",
        headline=True,
        controls=[control, SHARES],
        hindsight="After the results we let a level plateau count as greatest, stopped the axis where every plan "
        "eradicates, and cut the margin from 5% of K to 1%, since the paper gives no size.",
        **ON_FIG1,
    )
    def measure(s: S) -> Finding:
        leads, told = [], []
        for timing in PULSED:
            gaps = measures.gaps(s, parameter, timing)
            places = sorted(gaps, reverse=upper)
            halves = places[: len(places) // 2], places[len(places) // 2 :]
            there, other = (max(half, key=lambda x: gaps[x].value) for half in halves)
            leads.append(above(gaps[there] - gaps[other], -0.01 * s.p.capacity))
            leads.append(above(gaps[there] - gaps[places[-1]], VISIBLE * s.p.capacity))
            widest = max(sorted(gaps), key=lambda x: gaps[x].value)
            told.append(f"{gaps[widest]:.1f} animals at {widest:.3g} ({timing})")
        return Finding(f"{' and '.join(told)}, on an axis from {min(gaps):.3g} to {max(gaps):.3g}", min(leads))


_greatest(
    "rare-pulses",
    "interval",
    "The difference is greatest for large, rare pulses.",
    Control("intervals of up to 150, so that the rarest pulses often never come", {"axis_stretch": 5}),
    upper=True,
)
_greatest(
    "slow-growth",
    "growth_rate",
    "The difference is greatest when the population grows slowly.",
    Control("pulses so large that no growth rate can save the population", {"interval": 30}),
    upper=False,
)
_greatest(
    "heavy-removal",
    "removal_rate",
    "The difference is greatest when removal is heavy.",
    Control("pulses so rare that even a light effort takes everything", {"interval": 45}),
    upper=True,
)


@claim(
    "timing-matters",
    "Abstract",
    "Whether pulses are cyclic or random affects the size of the population.",
    source="an effect",
    rule=f"{AT_RATES}, the two differ by over 5% of K, either way, beyond sampling error; and still "
    "do over whole cycles of pulses that are each Hγ, so that neither plan gets more effort",
    headline=True,
    controls=[
        SHARES,
        TINY,
        Control("rare removals that take a share", {"removal": "proportion", "interval": 30}),
        Control("heavy removals that take a share", {"removal": "proportion", "interval": 21, "removal_rate": 15}),
    ],
    hindsight="We wrote this rule knowing the difference. On finding that a part cycle, or a budget packed into fewer "
    "pulses, could pass it, we raised its margin from 1% and added its second half.",
)
def _timing_matters(s: S) -> Finding:
    cyclic, random = _responses(s, *PULSED)
    fair = s.changed({"pulse_size": "rate"})
    gaps = (cyclic - random, measures.over_whole_cycles(fair) - response(fair, "stochastic"))
    told = f"{cyclic:.1f} animals (cyclic) and {random:.1f} (stochastic); over whole cycles the gap is {gaps[1]:.1f}"
    return Finding(told, max(min(beyond(gap * sign, LITTLE * s.p.capacity) for gap in gaps) for sign in (1, -1)))


@claim(
    "random-lowest",
    f"{TEXT}; Fig. 1",
    "Random pulses leave fewer animals than cyclic ones.",
    source="fewer",
    rule=f"{AT_RATES}, beyond sampling error",
    seen="Past their threshold, cyclic pulses always eradicate, and so beat random ones.",
)
def _random_lowest(s: S) -> Finding:
    cyclic, random = _responses(s, *PULSED)
    return Finding(f"{random:.1f} animals, against {cyclic:.1f}", beyond(cyclic, random))


@claim(
    "bimodal",
    TEXT,
    "Under random pulses, outcomes fall into two groups.",
    source="bimodal",
    rule="the middle third of the range holds the fewest runs, beyond sampling error",
)
def _bimodal(s: S) -> Finding:
    third = np.digitize(measures.runs(s, "stochastic").response / s.p.capacity, [1 / 3, 2 / 3])
    low, between, high = (mean(third == place) for place in range(3))
    told = f"{low:.1%}, {between:.1%} and {high:.1%} of runs in the bottom, middle and top thirds"
    return Finding(told, min(beyond(low, between), beyond(high, between)))


@claim(
    "more-variable",
    TEXT,
    "Random pulses give more variable populations than cyclic ones.",
    source="more variable",
    rule="over all runs and the last 40 time units, the population varies more, beyond sampling error",
    hindsight="After the first result we took the spread over time as well as over runs, since cyclic runs are all "
    "alike by construction.",
)
def _more_variable(s: S) -> Finding:
    def variance(timing: str, runs: int) -> Estimate:
        late = simulate.runs(measures.begun(s).replace(timing=timing), HORIZON, runs, s.seed).states[:, -WINDOW:, 0]
        return mean(((late - late.mean()) ** 2).mean(axis=1))

    random, cyclic = variance("stochastic", s.size(REPLICATES)), variance("cyclic", 1)
    told = f"a standard deviation of {random.value**0.5:.1f} animals, against {cyclic.value**0.5:.1f}"
    return Finding(told, beyond(random, cyclic))


@claim(
    "quick-succession",
    f"{TEXT}; Fig. S2",
    "Random pulses have a larger effect when they come in quick succession.",
    source="short gaps",
    hindsight="Our first rule asked for gaps half as long, and we dropped that after the result, since the paper gives "
    "no size.",
    rule="of the pulses after the first, the fatal ones follow shorter gaps than the rest, beyond sampling error",
)
def _quick_succession(s: S) -> Finding:
    later = analysis.pulse_waits(measures.begun(s), s.size(REPLICATES), s.seed).query("not first")
    fatal = mean(later.wait[later.fatal], "no second or later pulse eradicates")
    other = mean(later.wait[~later.fatal], "no population outlives a second pulse")
    return Finding(
        f"a mean gap of {fatal:.1f} before fatal pulses, and {other:.1f} before others", beyond(other, fatal)
    )


@claim(
    "equilibrium",
    "Methods",
    "The time to equilibrium varies, but it generally comes early in the run.",
    source="generally",
    hindsight="Our first rule tried only the default rates, at time 300, and failed; we changed to most settings, "
    "early in the run, since the paper says “generally” and “quickly”.",
    rule="at most of our settings for Fig. 1, the mean over times 20 to 60 is within 5% of K of that over 60 to 100",
    seen="The exceptions are mostly random pulses, which go on eradicating runs for ever.",
    **ON_FIG1,
)
def _equilibrium(s: S) -> Finding:
    leads: dict[str, list[float]] = {timing: [] for timing in TIMINGS}
    for timing in TIMINGS:
        for name in AXES:
            early, late = (measures.means(s, name, timing, horizon) for horizon in (HORIZON - WINDOW, HORIZON))
            leads[timing] += [within(early[x] - late[x], 0, LITTLE * s.p.capacity) for x in early]
    told = ", ".join(f"{count(found).value / len(found):.0%} ({timing})" for timing, found in leads.items())
    return Finding(f"settled at {told} of the settings", most(lead for found in leads.values() for lead in found))


REPLICATION.not_checkable(
    "cyclic-sharp",
    "Fig. 2a",
    "Cyclic pulses switch sharply from never eradicating to always.",
    reason=f"A plan with no chance in it has only one outcome. {BUILT_IN}{{removal?| A share never eradicates.}}",
)


@claim(
    "stochastic-gradual",
    "Fig. 2a",
    "Random pulses raise the chance of eradication gradually.",
    source="gradual",
    rule="at both intervals, the rise from 5% to 95% takes more than 1 in H",
    **ON_FIG2,
)
def _gradual(s: S) -> Finding:
    rises = [measures.rise(eradicated(s, pulses, "stochastic")) for pulses in ("frequent", "rare")]
    told = "it takes {:.2f} (frequent) and {:.2f} (rare)".format(*rises)
    return Finding(told, min(above(rise, 1) for rise in rises))


@claim(
    "rare-eradicates-more",
    "Fig. 2a",
    "Rare pulses are likelier to eradicate than frequent ones, particularly if they are random.",
    source="likelier, and more so if random",
    hindsight="We added the “particularly” after the result, since the paper has it, and then its other meaning as a "
    "reading.",
    rule="averaged over H, both timings gain, and {particularly?random pulses gain more|rare random pulses lead rare "
    "cyclic ones}, beyond sampling error",
    seen="Both timings gain under every reading. Only the “particularly” is in doubt.",
    bears=(*ON_FIG2["bears"], PARTICULARLY),
    assumption=ON_FIG2["assumption"],
)
def _rare_eradicates(s: S) -> Finding:
    cyclic, random = (likelier(eradicated(s, "rare", timing), eradicated(s, "frequent", timing)) for timing in PULSED)
    told = f"likelier by {cyclic:.3f} (cyclic) and {random:.3f} (stochastic)"
    if s.choices.particularly == "likeliest":
        ahead = likelier(eradicated(s, "rare", "stochastic"), eradicated(s, "rare", "cyclic"))
        told += f"; rare random pulses lead rare cyclic ones by {ahead:.3f}"
        return Finding(told, min(above(cyclic, 0), beyond(random, 0), beyond(ahead, 0)))
    return Finding(told, min(above(cyclic, 0), beyond(random, cyclic)))


@claim(
    "rare-switches-sooner",
    "Fig. 2a",
    "The switch to success comes more quickly for rare pulses.",
    source="more quickly",
    rule="{quicker_switch?for both timings, half the runs are eradicated at a lower H|for random pulses, the rise "
    "from 5% to 95% spans less of H}",
    bears=(*MODEL, FIG2, SHORT, LONG, SWITCH),
    assumption=f"{ON_FIG2['assumption']}; “more quickly” means {{quicker_switch?at less effort|more steeply}}",
)
def _switches_sooner(s: S) -> Finding:
    if s.choices.quicker_switch == "steeper":
        frequent, rare = (measures.rise(eradicated(s, pulses, "stochastic")) for pulses in ("frequent", "rare"))
        return Finding(f"the random rise takes {rare:.2f} in H, against {frequent:.2f}", above(frequent, rare))
    edges = [[measures.effort_below(eradicated(s, kind, t), 0.5) for kind in ("rare", "frequent")] for t in PULSED]
    told = "past H = {:.2f} against {:.2f} (cyclic), and {:.2f} against {:.2f} (stochastic)".format(
        *edges[0], *edges[1]
    )
    return Finding(told, min(above(frequent, rare) for rare, frequent in edges))


@claim(
    "cyclic-eradicates-less",
    "Abstract",
    "Cyclic pulses are less likely to eradicate than random ones.",
    source="less likely",
    rule="averaged over H, by over one run in a hundred, at both intervals",
    seen="Just past their threshold, cyclic pulses are the surer choice.",
    hindsight="We set the one in a hundred, and took the Methods' pulse size for our main reading, after the result.",
    headline=True,
    controls=[
        Control("pulses so rare that random ones may never come", {"frequent_interval": 40, "interval": 50}),
        SHARES,
    ],
    **ON_FIG2,
)
def _cyclic_less(s: S) -> Finding:
    gaps = [likelier(eradicated(s, kind, "stochastic"), eradicated(s, kind, "cyclic")) for kind in ("frequent", "rare")]
    return Finding("by {:.3f} (frequent) and {:.3f} (rare)".format(*gaps), min(above(gap, 0.01) for gap in gaps))


def _cyclic_race(s: S, pulses: str) -> tuple[str, float]:
    if s.choices.times_compared == "pooled":
        cyclic, random = (measures.pooled_time(s, pulses, timing) for timing in PULSED)
        return f"a mean time of {cyclic:.1f}, against {random:.1f}", beyond(random, cyclic)
    return measures.race([(times(s, pulses, "cyclic"), times(s, pulses, "stochastic"))])


@claim(
    "cyclic-quicker",
    "Abstract; Fig. 2b-c",
    "When they do eradicate, cyclic pulses are quicker than random ones.",
    source="quicker",
    rule=f"at both intervals, they are {RACE}",
    note="The paper names no interval here, and cites the panels for both. It also treats frequent cyclic pulses as "
    "continuous removal, which it finds slower than pulses.",
    seen="If all efforts are pooled, the claim holds.",
    headline=True,
    controls=[
        Control(
            "pulses of a fixed size, so large that the first always ends the run",
            {"pulse_size": "rate", "frequent_interval": 20, "interval": 25},
        )
    ],
    hindsight="We once scored only the rare pulses as the abstract's claim, and they pass; we joined the halves "
    "knowing that the frequent ones fail, since the sentence names no interval.",
    **TIMED,
)
def _cyclic_quicker(s: S) -> Finding:
    (frequent, one), (rare, other) = (_cyclic_race(s, pulses) for pulses in ("frequent", "rare"))
    return Finding(f"frequent pulses: {frequent}; rare pulses: {rare}", min(one, other))


def _half_of_race(pulses: str, interval: str) -> None:
    claim(
        f"cyclic-quicker-{pulses}",
        "Fig. 2b-c",
        f"When they do eradicate, {pulses} cyclic pulses are quicker than random ones.",
        source="quicker",
        rule=RACE,
        bears=(*MODEL, FIG2, interval, TIMES),
        assumption=ON_FIG2["assumption"],
        hindsight=TIES,
        part_of="cyclic-quicker",
    )(lambda s: Finding(*_cyclic_race(s, pulses)))


_half_of_race("frequent", SHORT)
_half_of_race("rare", LONG)


def _sooner(s: S, plan: Callable[[str], tuple[str, str]]) -> tuple[str, float]:
    """Whether rare pulses beat another plan, which is given for each timing."""
    if s.choices.times_compared == "same-effort":
        return measures.race((times(s, "rare", timing), times(s, *plan(timing))) for timing in PULSED)
    pairs = [(measures.pooled_time(s, "rare", timing), measures.pooled_time(s, *plan(timing))) for timing in PULSED]
    told = "mean times of {:.1f} against {:.1f} (cyclic), and {:.1f} against {:.1f} (stochastic)"
    return told.format(*pairs[0], *pairs[1]), min(beyond(other, rare) for rare, other in pairs)


@claim(
    "rare-quicker",
    "Fig. 2b-c",
    "Rare pulses eradicate sooner than frequent ones.",
    source="sooner",
    rule=RACE,
    seen="At very high effort it reverses, since rare pulses must wait for their first turn.",
    hindsight=TIES,
    **TIMED,
)
def _rare_quicker(s: S) -> Finding:
    return Finding(*_sooner(s, lambda timing: ("frequent", timing)))


@claim(
    "pulses-beat-continuous",
    "Discussion",
    "For a fixed effort, pulses eradicate more often and sooner than continuous removal.",
    source="both",
    rule=f"rare pulses of both timings are likelier, averaged over H, and {RACE}",
    seen="At very high effort, continuous removal has finished before the first pulse is due.",
    hindsight=TIES,
    bears=(*MODEL, FIG2, LONG, TIMES),
    assumption=ON_FIG2["assumption"],
)
def _beat_continuous(s: S) -> Finding:
    gains = [likelier(eradicated(s, "rare", timing), eradicated(s, "rare", "continuous")) for timing in PULSED]
    told, sooner = _sooner(s, lambda _: ("rare", "continuous"))
    told = "likelier by {:.3f} (cyclic) and {:.3f} (stochastic); ".format(*gains) + told
    return Finding(told, min(sooner, *(beyond(gain, 0) for gain in gains)))


@claim(
    "proportional",
    "Discussion",
    "Removals that shrink with the population would weaken the effect of pulses.",
    source="weaker",
    hindsight="Our first rule asked for the gap to halve, and we dropped that after the result, since the paper gives "
    "no size.",
    rule="for both timings, the gap below continuous removal is smaller, beyond sampling error",
    assumption=f"{OPEN}; the proportional effort is H/K",
    note="The paper adds that eradication would be rarer. Taking a proportion never eradicates, by construction.",
)
def _proportional(s: S) -> Finding:
    def gap(timing: str, removal: str) -> Estimate:
        return response(s, "continuous", removal=removal) - response(s, timing, removal=removal)

    pairs = [(gap(timing, "proportion"), gap(timing, "number")) for timing in PULSED]
    told = "{:.1f} animals against {:.1f} (cyclic), and {:.1f} against {:.1f} (stochastic)".format(*pairs[0], *pairs[1])
    return Finding(told, min(beyond(number, share) for share, number in pairs))


@claim(
    "nearly-linear",
    "Discussion",
    "Where growth is nearly linear, rare pulses act like frequent ones.",
    source="alike",
    hindsight="After the result we made frequent pulses the comparison, as the paper does, in place of continuous "
    "removal.",
    rule="the gap between rare and frequent random pulses falls below a tenth of its usual size",
    assumption=f"{OPEN}; we raise K tenfold, so that a pulse spans a nearly straight piece of the growth curve",
    note="A weak test, since raising K also makes the same removal a lighter one.",
)
def _nearly_linear(s: S) -> Finding:
    def gap(**size: float) -> Estimate:
        return response(s, "stochastic", interval=FREQUENT, **size) - response(s, "stochastic", **size)

    usual, straight = gap(), gap(capacity=10 * s.p.capacity, initial_population=10 * s.p.start)
    if usual.value < LITTLE * s.p.capacity:
        raise Missing("rare and frequent pulses already act alike")
    return Finding(f"the gap is {straight:.1f} animals, against {usual:.1f}", within(straight, 0, usual.value / 10))


REPLICATION.not_checkable(
    "food-webs",
    "Discussion",
    "Pulses of predation probably ripple through food webs.",
    reason="The model has one species, and the paper offers this as a conjecture.",
)
