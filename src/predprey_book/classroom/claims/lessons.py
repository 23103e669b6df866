"""What the article says of balance, of chance, and of real animals."""

import numpy as np
import pandas as pd

from predprey.classroom import analysis, model, pelts
from predprey.classroom.model import GENERATIONS
from predprey_book.claims.evidence import Missing, above, beyond, exactly, mean, needs_survivors
from predprey_book.claims.replication import BUILT_IN, Control, Finding
from predprey_book.classroom import measures, records
from predprey_book.classroom.claims.shared import (
    BACKWARDS,
    CLOSING,
    OPENING,
    RECORD,
    REPLICATION,
    UNCHANGED,
    claim,
    meadow,
)
from predprey_book.classroom.measures import S
from predprey_book.classroom.readings import DEATHS, ORDER, PACE, PELTS, RATES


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
        Control("a meadow so large that luck kills neither species in a fifth of it", meadow(100)),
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
    controls=[Control("a meadow so large that luck mostly evens out", meadow(30))],
)
def _unlike_textbook(s: S) -> Finding:
    curves = analysis.lotka_volterra(s.p)[::10, 0], model.mean_field(s.p)[:, 0]
    if any(len(curve) <= GENERATIONS or not (curve > 0).all() for curve in curves):
        raise Missing("without luck there are no rabbits, or no end to them")
    rabbits = measures.usual_runs(s)[:, :, 0]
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
