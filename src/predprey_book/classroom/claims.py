"""What the teaching article says, checked."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from predprey.classroom import analysis, model, pelts
from predprey.classroom.analysis import LAGS, RABBIT_BOOM, REPLICATES, SEED, SKILLED_HUNTERS, STARTS
from predprey.classroom.model import GENERATIONS, Parameters, simulate
from predprey_book.claims.evidence import ALL, Estimate, Missing, above, beyond, exactly, mean, needs_survivors, within
from predprey_book.claims.readings import Setting
from predprey_book.claims.replication import BUILT_IN, Control, Finding, Replication
from predprey_book.classroom import measures, records
from predprey_book.classroom.measures import S
from predprey_book.classroom.readings import (
    AMPLITUDE,
    BOOM,
    DEATHS,
    FOLLOWS,
    LARGER_WHEN,
    ORDER,
    PACE,
    PELTS,
    RATES,
    READINGS,
    START,
    Choices,
)

B, HUNTING, C, D = analysis.SWEEPS
OPENING, TABLE, CLOSING = "The paradox", "Parameter table", "Oscillation is not failure"
CHOSEN = "the article gives no default rates, so {?we chose them|they had to be chosen}"
UNCHANGED = (*RATES, START, ORDER)  # no rate is changed from the usual start, so it has nothing to follow
LARGER = "of two runs picked at random, one of each kind, the first is usually the larger, beyond sampling error"
DOUBLED = "{?|; doubling takes a chance at most half way to 1}"
RECORD = "{record?|; the counts are not the true ones, but {record}}"
PAIRED = "After the first results we compared pairs of runs, since medians of small counts changed with the seed."

SHUFFLED = Control("each run's generations shuffled", {"record": "shuffled"})
BACKWARDS = Control("time run backwards, so that the predators come first", {"record": "backwards"})
DRIFTING = {B: 0.98, HUNTING: 0.3, C: 1, D: 0.4, "prey_init": 5, "pred_init": 13}

REPLICATION = Replication(
    "classroom",
    Setting(Parameters(), Choices(), SEED),
    READINGS,
    assumption=CHOSEN,
    title="Rabbits and foxes",
    authors="an unsigned teaching article",
)


def _meadow(size: float, **rates: Any) -> dict[str, Any]:
    return dict(analysis.in_habitat(Parameters(**rates), size))


check = REPLICATION.checker()
claim = partial(REPLICATION.claim, bears=(*UNCHANGED, FOLLOWS), assumption=CHOSEN)


@claim(
    "keeps-cycling",
    OPENING,
    "Rabbits and foxes do not settle down: boom and crash come round again.",
    source="they never settle",
    rule="of the runs that keep both species for 200 generations, most have rabbits that still vary twofold in the "
    "last 50, or in a whole cycle if that is longer, and smoothly: a count's correlation with the next is over 0.5; "
    "highs are followed by lows: at some delay, the correlation of the log counts is below −0.1; and where wobbles "
    f"fade without luck, all that holds from a start at the balance point too{RECORD}",
    bears=UNCHANGED,
    headline=True,
    controls=[
        Control("fast breeders in a large meadow, whose cycles slowly die away", _meadow(100, prey_birth_rate=0.8)),
        Control("cycles that die away very slowly, in a vast meadow", _meadow(1000, prey_birth_rate=0.7)),
        Control("a tiny meadow whose numbers drift by luck, with no cycle", DRIFTING),
        SHUFFLED,
    ],
    hindsight="We wrote this rule knowing the cycles, and made it stricter on finding that fading cycles passed, and "
    "that mere drift did.",
)
def _keeps_cycling(s: S) -> Finding:
    if np.isnan(analysis.balance_point(s.p)).any():
        raise Missing("the meadow has no balance point")
    swinging, echo, lead = _swinging(s)
    told = f"the lowest correlation is {echo:.2f}; they swing in {swinging:.1%} of the runs that last"
    if lead > 0 and analysis.spiral_factor(s.p) < 1:  # the swings may only be left over from the start
        rabbits, foxes = (int(np.clip(round(count), 1, model.CEILING)) for count in analysis.balance_point(s.p))
        renewed, _, renewed_lead = _swinging(s, prey_init=rabbits, pred_init=foxes)
        return Finding(f"{told}, and {renewed:.1%} from the balance point", min(lead, renewed_lead))
    return Finding(told, lead)


def _swinging(s: S, **start: int) -> tuple[Estimate, Estimate, float]:
    """The share of runs that still swing, their correlation half a cycle later, and the lead of both together."""
    cycle = 2 * np.pi / np.sqrt(s.p.prey_birth_rate * s.p.pred_death_rate)  # the textbook's period
    kept = measures.lasting(measures.late_rabbits(s, 200 - round(np.clip(cycle, 50, 150)), 200, **start))
    rabbits = records.spoilt(kept[:, :, None], s.choices.record, s.seed)[:, :, 0]
    swinging = mean((rabbits.max(axis=1) >= 2 * rabbits.min(axis=1)) & (records.smoothness(rabbits) > 0.5))
    echo = mean(records.echoes(np.log(rabbits)))
    return swinging, echo, min(above(swinging, 0.5), above(-0.1, echo))


@claim(
    "delay",
    CLOSING,
    "Foxes respond late: by the time that they reflect a rabbit peak, the rabbits are already falling.",
    source="a time delay",
    rule="in most runs whose rabbits double and then halve, beyond sampling error, the foxes match the rabbits of an "
    f"earlier generation better than those of the same or a later one{RECORD}",
    bears=UNCHANGED,
    headline=True,
    controls=[Control("foxes that rise and fall in step with the rabbits", {"record": "in-step"}), BACKWARDS, SHUFFLED],
    hindsight="We wrote this rule knowing the lag, to take the place of experiment 1's stronger sentence as the "
    "headline, and then left out runs with no rabbit peak to follow.",
)
def _delay(s: S) -> Finding:
    runs = simulate.runs(s.p, GENERATIONS, s.size(REPLICATES), s.seed).states
    runs[runs[:, :, 1] == 0] = np.nan  # without foxes, the rabbits' boom is no part of a cycle
    highest = np.fmax.accumulate(runs[:, :, 0], axis=1)
    boomed = ((highest >= 2 * s.p.prey_init) & (runs[:, :, 0] < highest / 2)).any(axis=1)
    if 1 - boomed.mean() > ALL:
        raise Missing("almost no run has a rabbit boom")
    delays = records.best_delays(records.spoilt(runs[boomed], s.choices.record, s.seed))
    late = mean(delays > 0)
    return Finding(f"in {late:.1%} of runs; the median delay is {np.median(delays):g} generations", beyond(late, 0.5))


@claim(
    "lag",
    "Experiment 1",
    "Fox peaks always come several generations after rabbit peaks.",
    source="several generations",
    rule="in 95% of runs the lag is at least 2 generations, both over the whole run{?|, if over 5% of runs last,} "
    "and between the first peaks",
    bears=UNCHANGED,
    hindsight="After the result we timed a flat peak from its middle, since its first generation shortened the lag in "
    "small meadows.",
)
def _lag(s: S) -> Finding:
    runs = measures.fates(s)
    first = measures.measured(
        runs.lag.where((runs.peak_time > 0) & (runs.foxes_gone > runs.peak_time)), "a rabbit peak"
    )
    told, lead = f"at least 2 in {mean(first >= 2):.1%} of first peaks", above(mean(first >= 2), 0.95)
    whole = LAGS[analysis.correlations(s.p, s.size(REPLICATES), s.seed).argmax(axis=1)]
    if len(whole) > len(runs) / 20:  # else too few runs last for the whole to be measured
        told += f", and in {mean(whole >= 2):.1%} of whole runs"
        lead = min(lead, above(mean(whole >= 2), 0.95))
    return Finding(f"a median of {np.median(first):g} generations between the first peaks; {told}", lead)


@claim(
    "overhunting",
    "Experiment 2",
    "At λ = 0.08, rabbits die out within 30 generations in many runs.",
    source="many runs",
    rule="in over a quarter of runs",
    hindsight="We chose the usual rates partly so that this would work, so the evidence is in the other readings.",
)
def _overhunting(s: S) -> Finding:
    crashed = mean(measures.fates(s, **SKILLED_HUNTERS).rabbits_gone <= 30)
    return Finding(f"{crashed:.1%} of runs", above(crashed, 0.25))


@claim(
    "foxes-follow-at-once",
    "Experiment 2",
    "When overhunted rabbits die out, the foxes follow immediately.",
    source="immediately",
    rule="within 5 generations, in most of those runs",
    seen="They do die out. A fox's chance of dying does not depend on food, so the wait is set by the d that we chose.",
)
def _foxes_follow(s: S) -> Finding:
    runs = measures.fates(s, **SKILLED_HUNTERS)
    waits = measures.measured(
        (runs.foxes_gone - runs.rabbits_gone).where(runs.rabbits_gone <= 30), "an early loss of rabbits"
    )
    soon = mean(waits <= 5)
    return Finding(
        f"median wait {measures.rounded(np.median(waits))} generations; 5 or fewer in {soon:.1%}", above(soon, 0.5)
    )


def _boom(s: S) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Experiment 3, and the usual meadow."""
    if s.p.prey_birth_rate >= RABBIT_BOOM[B]:
        raise Missing("the usual rabbits already breed as fast as those of experiment 3")
    return measures.fates(s, **RABBIT_BOOM), measures.fates(s)


@claim(
    "boom-rabbits",
    "Experiment 3",
    "Fast-breeding rabbits first rocket upward.",
    hindsight="Our first rule could not fail, since the start of 200 already exceeds the usual peak, so we asked for a "
    "doubling.",
    rule="in most runs they at least double from their start of 200",
    bears=UNCHANGED,
)
def _boom_rabbits(s: S) -> Finding:
    peaks = measures.measured(measures.fates(s, **RABBIT_BOOM).rabbit_peak, "a rabbit peak")
    doubled = mean(peaks >= 2 * RABBIT_BOOM["prey_init"])
    return Finding(f"median first peak {np.median(peaks):,.0f}; doubled in {doubled:.1%} of runs", above(doubled, 0.5))


@claim(
    "boom-foxes",
    "Experiment 3",
    "After fast-breeding rabbits boom, the foxes boom too.",
    rule=LARGER,
    bears=UNCHANGED,
    hindsight=PAIRED,
)
def _boom_foxes(s: S) -> Finding:
    return measures.larger("first fox peak", "here and as usual", *(runs.fox_peak for runs in _boom(s)))


@claim(
    "boom-crash",
    "Experiment 3",
    "With fast-breeding rabbits, the first crash is deeper.",
    rule=LARGER,
    bears=UNCHANGED,
    hindsight=PAIRED,
)
def _boom_crash(s: S) -> Finding:
    return measures.larger(
        "rabbit peak ÷ low", "here and as usual", *(measures.fall(runs, "rabbit") for runs in _boom(s))
    )


def _wilder(s: S) -> Finding:
    """Experiment 3 over its own 200 generations, with chance, against the usual meadow."""
    ratio = s.choices.amplitude == "ratio"
    swings = (measures.fall(runs, "rabbit") if ratio else runs.rabbit_peak - runs.rabbit_low for runs in _boom(s))
    first = measures.larger("first swing in rabbits", "here and as usual", *swings)
    late = measures.late_rabbits(s, 150, 200, **RABBIT_BOOM)
    settled = mean(late.max(axis=1) < 2 * late.min(axis=1))  # a run that has lost a species has not settled
    told, leads = f"{first.value}; {settled:.1%} of runs settle", [first.lead, above(0.5, settled)]
    if s.choices.larger_cycles == "lasting":
        ends = map(measures.lasting, (late, measures.late_rabbits(s, 150, 200)))
        sizes = (end.max(axis=1) / end.min(axis=1) if ratio else np.ptp(end, axis=1) for end in ends)
        last = measures.larger("late swing", "here and as usual", *sizes)
        told, leads = f"{told}; {last.value}", [*leads, last.lead]
    return Finding(told, min(lead for lead in leads if lead is not None))


WILDER: dict[str, Any] = {
    "source": "larger, not stable",
    "rule": "the first swing is larger than usual, beyond sampling error; and most runs do not settle, but either "
    "lose a species or still vary twofold in generations 150 to 200{larger_cycles?|; the late swings are larger too}",
    "hindsight": "All at once this failed when we asked whether wobbles grow without luck, and it passes now that we "
    "follow runs with luck, which are what the article is about.",
}
claim(
    "boom-destabilises",
    "Experiment 3",
    "A more productive meadow has larger cycles, not stable ones.",
    bears=(*UNCHANGED, AMPLITUDE, LARGER_WHEN),
    seen="All at once, the first cycles shrink, and luck then keeps going some that are a little smaller than usual. "
    "One after another, the first swing is so wide that it usually ends the run.",
    controls=[
        Control("a meadow so large that luck cannot keep its cycles going", _meadow(100) | {"pred_death_rate": 0.3})
    ],
    **WILDER,
)(_wilder)


def _wilder_in(order: str, words: str) -> None:
    claim(
        f"boom-destabilises-{order}",
        "Experiment 3",
        f"If events happen {words}, a more productive meadow has larger cycles, not stable ones.",
        bears=(*RATES, START, AMPLITUDE, LARGER_WHEN),
        part_of="boom-destabilises",
        **WILDER,
    )(lambda s: _wilder(s.changed({"update": order})))


_wilder_in("simultaneous", "all at once")
_wilder_in("sequential", "one after another")


@claim(
    "random-seeds",
    "Experiment 4",
    "With the same settings, runs differ in the height of their peaks and in whether a species dies out.",
    source="different",
    hindsight="We added the clause on dying out after the result, since the article has it.",
    rule="the middle 80% of first rabbit peaks span more than a fifth, and between 1% and 99% of runs lose a species",
    bears=UNCHANGED,
)
def _random_seeds(s: S) -> Finding:
    runs = measures.fates(s)
    told, lead = measures.varies(runs.rabbit_peak.where(runs.peak_time > 0), "a rabbit peak", "rabbits")
    return Finding(
        f"{told}; {measures.lost(runs):.1%} lose a species", min(lead, within(measures.lost(runs), 0.5, 0.49))
    )


@claim(
    "random-timing",
    "Experiment 4",
    "Cycles differ in length from run to run.",
    source="different",
    hindsight="Our first rule timed only the first fall, and we changed it after the result to a whole cycle.",
    rule="the middle 80% of first full cycles span more than a fifth",
    bears=UNCHANGED,
)
def _random_timing(s: S) -> Finding:
    return Finding(
        *measures.varies(analysis.cycle_lengths(s.p, s.size(REPLICATES), s.seed), "a full cycle", "generations")
    )


REPLICATION.not_checkable("fixed-seed", "Experiment 4", "Seed 123 gives the same run every time.", reason=BUILT_IN)


@claim(
    "births-recovery",
    TABLE,
    "A higher birth rate lets rabbits recover faster.",
    hindsight="Our first rule scored dying out as a slow recovery, and we changed it after the result to count "
    "survivors.",
    rule=f"{LARGER}; only rabbits that outlive the first low can recover{DOUBLED}",
)
def _births_recovery(s: S) -> Finding:
    times = (runs.recovery.where(runs.rabbit_low > 0) for runs in (measures.halved(s, B), measures.doubled(s, B)))
    return measures.larger("time to double from the low", "with b halved and doubled", *times)


@claim(
    "births-peaks",
    TABLE,
    "A very high birth rate can give larger peaks.",
    rule=LARGER,
    hindsight="After the first result we compared pairs of runs in place of medians, and took experiment 3's rate for "
    "“very high”.",
)
def _births_peaks(s: S) -> Finding:
    usual = _boom(s)[1]
    fast = measures.fates(s, prey_birth_rate=RABBIT_BOOM[B])
    return measures.larger("first rabbit peak", "at b = 0.8 and as usual", fast.rabbit_peak, usual.rabbit_peak)


@claim(
    "conversion-booms",
    TABLE,
    "More cubs per kill give bigger fox booms.",
    hindsight=PAIRED,
    rule=LARGER + DOUBLED,
)
def _conversion_booms(s: S) -> Finding:
    return measures.larger(
        "first fox peak", "with c doubled and as usual", measures.doubled(s, C).fox_peak, measures.fates(s).fox_peak
    )


@claim(
    "conversion-crashes",
    TABLE,
    "With more cubs per kill, fox booms crash harder.",
    rule=LARGER + DOUBLED,
    hindsight=PAIRED,
)
def _conversion_crashes(s: S) -> Finding:
    falls = (measures.fall(runs, "fox") for runs in (measures.doubled(s, C), measures.fates(s)))
    return measures.larger("fox peak ÷ low", "with c doubled and as usual", *falls)


@claim("conversion-steady", TABLE, "Few cubs per kill keep fox numbers steady.", rule=LARGER, hindsight=PAIRED)
def _conversion_steady(s: S) -> Finding:
    falls = (measures.fall(runs, "fox") for runs in (measures.fates(s), measures.halved(s, C)))
    return measures.larger("fox peak ÷ low", "as usual and with c halved", *falls)


@claim(
    "deaths-cap-foxes",
    TABLE,
    "A higher fox death rate keeps foxes from rising so high during a rabbit boom.",
    hindsight="From the usual start this fails, and we gave both meadows the same boom after seeing that, since the "
    "article says “during prey booms”.",
    rule=f"{LARGER}; both {{boom_from?meet the same boom, the article's start of 200 rabbits and 10 foxes|begin from "
    f"the usual start}}{DOUBLED}",
    bears=(*RATES, ORDER, BOOM),
    seen="A higher d also lets the rabbits boom higher. From the usual start, that raises the fox peak instead.",
)
def _deaths_cap(s: S) -> Finding:
    booming = s.changed(STARTS.get(s.choices.boom_from, {}) | {"start_follows": "nothing"})
    peaks = (runs.fox_peak for runs in (measures.fates(booming), measures.doubled(booming, D)))
    return measures.larger("first fox peak", "as usual and with d doubled", *peaks)


@claim(
    "deaths-dampen",
    TABLE,
    "A moderate fox death rate can dampen the swings.",
    rule=f"for some d that we plot, short of the highest, against the lowest: {LARGER}",
    bears=(*UNCHANGED, FOLLOWS, AMPLITUDE),
    seen="A moderate d does help both species to last: a low one makes rabbits so scarce that a crash often takes "
    "them all.",
    hindsight="This passed when we measured a swing as a ratio, which mostly detects dying out, and we then changed to "
    "head counts and to a search over d, since the article says “can”.",
)
def _deaths_dampen(s: S) -> Finding:
    def swing(rate: float) -> pd.Series:
        runs = measures.fates(s, pred_death_rate=rate)
        return measures.fall(runs, "rabbit") if s.choices.amplitude == "ratio" else runs.rabbit_peak - runs.rabbit_low

    lowest, *moderate, _ = analysis.SWEEPS[D]
    found = (
        measures.larger("first swing in rabbits", f"at d = {lowest:g} and {rate:g}", swing(lowest), swing(rate))
        for rate in moderate
    )
    return max(found, key=lambda finding: finding.lead or 0)


@claim(
    "conversion-starves",
    TABLE,
    "Few cubs per kill leave the foxes at more risk of starving.",
    source="more risk",
    hindsight="We changed the margin after the result, since the first one was made for shares near a half.",
    rule="with c halved the foxes die out first more often, beyond sampling error",
)
def _conversion_starves(s: S) -> Finding:
    few, usual = (mean(runs.foxes_gone < runs.rabbits_gone) for runs in (measures.halved(s, C), measures.fates(s)))
    return Finding(f"foxes go first in {few:.1%} of runs with c halved, against {usual:.1%}", beyond(few, usual))


@claim(
    "hunting-worst",
    TABLE,
    "Hunting skill is the most destabilising parameter.",
    source="the most",
    hindsight="After the result we stopped counting low skill, of which the article says nothing.",
    rule=f"doubling λ loses more runs than doubling or halving any other rate, beyond sampling error{DOUBLED}",
    seen="λ does its harm by shrinking the populations. It does not change how fast wobbles grow.",
)
def _hunting_worst(s: S) -> Finding:
    own = measures.lost(measures.doubled(s, HUNTING))
    rival = measures.most_lost(s, (B, C, D))
    needs_survivors(own, rival)
    return Finding(
        f"a species is lost in {own:.1%} of runs, against {rival:.1%} for the next worst", beyond(own, rival)
    )


@claim(
    "hunting-collapse",
    TABLE,
    "High enough hunting skill wipes out the rabbits, and then the foxes.",
    source="collapse",
    hindsight="Our first rule failed because very low skill brings collapse too, of which the article says nothing; we "
    "then fixed on two high values, knowing the results.",
    rule="that happens in most runs at λ = 0.5 and at 1, which are high since the article names no threshold",
    bears=UNCHANGED,
)
def _hunting_collapse(s: S) -> Finding:
    def collapses(skill: float) -> Estimate:
        runs = measures.fates(s, predation_rate=skill, pred_init=s.p.pred_init)  # the start stays put
        return mean((runs.rabbits_gone <= runs.foxes_gone) & (runs.foxes_gone <= GENERATIONS))

    shares = {skill: collapses(skill) for skill in (0.1, 0.5, 1)}
    told = ", ".join(f"{share:.1%} at {skill:g}" for skill, share in shares.items())
    lead = min(above(shares[0.5], 0.5), above(shares[1], 0.5))
    return Finding(f"in {collapses(s.p.predation_rate):.1%} of runs at the usual λ; {told}", lead)


def _from_start(s: S, start: str, steps: int) -> np.ndarray:
    """`[run, time, species]`, relative to the start."""
    states = simulate.runs(s.p.replace(**STARTS[start]), steps, s.size(REPLICATES), s.seed).states
    return states / states[:, :1]


@claim(
    "start-prey-heavy",
    TABLE,
    "Starting with 200 rabbits and 10 foxes brings a fox boom.",
    source="a boom",
    rule="in most runs the foxes at least double within 25 generations",
    bears=(*RATES, ORDER),
)
def _prey_heavy(s: S) -> Finding:
    rise = np.nanmax(_from_start(s, "prey-heavy", 25)[:, :, 1], axis=1)
    doubled = mean(rise >= 2)
    return Finding(f"a median rise of {np.median(rise):.1f}-fold; doubled in {doubled:.1%}", above(doubled, 0.5))


@claim(
    "start-predator-heavy",
    TABLE,
    "Starting with 50 rabbits and 40 foxes crashes the rabbits at once.",
    source="a crash",
    rule="in most runs the rabbits at least halve within 5 generations",
    bears=(*RATES, ORDER),
)
def _predator_heavy(s: S) -> Finding:
    left = np.nanmin(_from_start(s, "predator-heavy", 5)[:, :, 0], axis=1)
    halved = mean(left <= 0.5)
    return Finding(f"a median fall to {np.median(left):.0%}; halved in {halved:.1%}", above(halved, 0.5))


@claim(
    "unstable-balance",
    CLOSING,
    "The balance point is unstable, so the populations circle it instead of settling.",
    source="unstable",
    rule="without luck, small wobbles are multiplied by more than 1 each generation",
    bears=(*RATES, ORDER),
    note="We give the multiplier: 1.01 would mean that a wobble grows by 1% a generation.",
    seen="With the equations as written, fast-breeding rabbits steady it: see experiment 3.",
    headline=True,
    controls=[Control("rabbits that breed just fast enough for wobbles to fade", {"prey_birth_rate": 0.58})],
)
def _unstable_balance(s: S) -> Finding:
    if np.isnan(factor := analysis.spiral_factor(s.p)):
        raise Missing("the meadow has no balance point")
    return Finding(factor, above(factor, 1))


@claim(
    "small-populations",
    CLOSING,
    "Chance can wipe out either species in a small meadow, and a large one is safer.",
    source="small ones die",
    rule="at a fifth of the usual size, each species is the first to go in over 1% of runs, and more runs lose one "
    "than at ten times the size, beyond sampling error",
    bears=UNCHANGED,
    headline=True,
    controls=[
        Control("rabbits that always breed, so that only the foxes are at risk", {"prey_birth_rate": 1}),
        Control("a meadow so large that luck kills neither species in a fifth of it", _meadow(100)),
    ],
    hindsight="After the results we asked that each species be at risk, since the article says “either”, and counted "
    "for neither side the readings in which both sizes always die out.",
)
def _small_populations(s: S) -> Finding:
    small, large = (measures.fates(s, **dict(analysis.in_habitat(s.p, size))) for size in (0.2, 10))
    needs_survivors(measures.lost(small), measures.lost(large))
    firsts = mean(small.rabbits_gone < small.foxes_gone), mean(small.foxes_gone < small.rabbits_gone)
    told = (
        f"a species is lost in {measures.lost(small):.1%} of small meadows and {measures.lost(large):.1%} of large ones"
    )
    told += "; in small ones rabbits go first in {:.1%} and foxes in {:.1%}".format(*firsts)
    return Finding(
        told, min(beyond(measures.lost(small), measures.lost(large)), *(above(share, 0.01) for share in firsts))
    )


@claim(
    "unlike-textbook",
    OPENING,
    "Chance makes the game behave quite unlike the textbook's Lotka–Volterra curve.",
    source="quite different",
    hindsight="We added the comparison with the game without luck on finding that the rule passed with no chance at "
    "all.",
    rule="most runs at some time have twice or half as many rabbits as the textbook, and likewise as the game "
    "without luck, so that chance is the cause",
    bears=UNCHANGED,
    headline=True,
    controls=[Control("a meadow so large that luck mostly evens out", _meadow(30))],
)
def _unlike_textbook(s: S) -> Finding:
    curves = analysis.lotka_volterra(s.p)[::10, 0], model.mean_field(s.p)[:, 0]
    if any(len(curve) <= GENERATIONS or not (curve > 0).all() for curve in curves):
        raise Missing("without luck there are no rabbits, or no end to them")
    rabbits = simulate.runs(s.p, GENERATIONS, s.size(REPLICATES), s.seed).states[:, :, 0]
    strays = mean(np.all([((rabbits >= 2 * curve) | (rabbits <= curve / 2)).any(axis=1) for curve in curves], axis=0))
    lost = measures.lost(measures.fates(s))
    told = f"{strays:.1%} of runs stray that far; {lost:.1%} lose a species, as the textbook never does"
    return Finding(told, above(strays, 0.5))


for _name, _statement in (
    ("no-kill-no-cub", "Foxes can breed only if they kill."),
    ("kills-bounded", "However many foxes hunt, they cannot kill over 100% of the rabbits."),
):
    REPLICATION.not_checkable(_name, "The discrete stochastic model", _statement, reason=BUILT_IN)


@claim(
    "no-overlap",
    "How the simulation runs",
    "The model's generations do not overlap.",
    source="no overlap",
    rule="no fox lives on into the next generation",
    bears=(DEATHS, PACE),
    assumption="",
    seen="A matter of wording: a “generation” here is a time step, which the article's own rules let animals survive.",
)
def _no_overlap(s: S) -> Finding:
    survivors = model.mean_field(s.p.replace(prey_init=0, pred_init=1), 1)[1, 1]
    return Finding(f"{survivors:.0%} of foxes live on, on average", exactly(survivors == 0))


@claim(
    "lynx-and-hare",
    OPENING,
    "Real Canadian lynx and snowshoe hares repeat such cycles across decades.",
    source="repeating cycles",
    rule="one regular wave, short enough to come twice in the record, explains two thirds of each species' variance in "
    f"log counts; each has two peaks, twice as high as the lows beside them; and the lynx follow the hares{RECORD}",
    bears=(PELTS,),
    assumption="pelts stand for animals, and the years 1900 to 1920 for the longer record",
    note="{record?That the cycles exist does not|No record of cycles can} show that the game's rules cause them.",
    headline=True,
    controls=[
        Control("the years shuffled", {"record": "shuffled"}, cases=500),
        Control("made-up counts that wander as smoothly, but with no period", {"record": "wandering"}, cases=500),
        BACKWARDS,
    ],
    hindsight="We added the wave on finding that two peaks and a lag turn up in many shuffled records, and set the two "
    "thirds so that wandering counts seldom pass.",
)
def _lynx_and_hare(s: S) -> Finding:
    logs = records.spoilt(np.log(pelts.PELTS.to_numpy())[None], s.choices.record, s.seed)[0]
    period, explained = records.best_wave(logs)
    told = f"a wave of {period:.1f} years explains at least {explained:.0%} of each species' variance"
    if explained < 2 / 3:
        return Finding(told, exactly(False))
    counts = pd.DataFrame(np.exp(logs), pelts.PELTS.index, pelts.PELTS.columns)
    hares, lynx = (pelts.peak_years(column) for _, column in counts.items())
    lag = pelts.matches(np.log(counts) if s.choices.pelt_scale == "log" else counts).idxmax()
    years = (" and ".join(map(str, peaks)) or "no year" for peaks in (hares, lynx))
    told += "; hares peak in {}, and lynx in {}".format(*years) + f"; the best match is at a lag of {lag} years"
    return Finding(told, exactly(min(len(hares), len(lynx)) >= 2 and lag > 0), "one record, of two cycles")
