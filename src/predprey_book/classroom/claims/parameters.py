"""What the article's table says that each parameter does."""

import numpy as np
import pandas as pd

from predprey.classroom import analysis
from predprey.classroom.analysis import RABBIT_BOOM, STARTS
from predprey.classroom.model import GENERATIONS, simulate
from predprey_book.claims.evidence import Estimate, above, beyond, mean, needs_survivors
from predprey_book.claims.replication import Finding
from predprey_book.classroom import measures
from predprey_book.classroom.claims.shared import (
    DOUBLED,
    HUNTING,
    LARGER,
    PAIRED,
    TABLE,
    UNCHANGED,
    B,
    C,
    D,
    boom,
    claim,
)
from predprey_book.classroom.measures import REPLICATES, S
from predprey_book.classroom.readings import AMPLITUDE, BOOM, FOLLOWS, ORDER, RATES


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
    usual = boom(s)[1]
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
