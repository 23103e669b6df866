"""What the article says of the cycles, and of the foxes' delay."""

import numpy as np

from predprey.classroom import analysis, model
from predprey_book.claims.evidence import ALL, Estimate, Missing, above, beyond, mean
from predprey_book.claims.replication import Control, Finding
from predprey_book.classroom import measures, records
from predprey_book.classroom.claims.shared import (
    BACKWARDS,
    CLOSING,
    DRIFTING,
    OPENING,
    RECORD,
    SHUFFLED,
    UNCHANGED,
    claim,
    meadow,
)
from predprey_book.classroom.measures import S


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
        Control("fast breeders in a large meadow, whose cycles slowly die away", meadow(100, prey_birth_rate=0.8)),
        Control("cycles that die away very slowly, in a vast meadow", meadow(1000, prey_birth_rate=0.7)),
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
    runs = measures.usual_runs(s)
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
    states = measures.usual_runs(s)
    whole = records.best_delays(states[(states[:, -1] > 0).all(axis=1)])
    if len(whole) > len(runs) / 20:  # else too few runs last for the whole to be measured
        told += f", and in {mean(whole >= 2):.1%} of whole runs"
        lead = min(lead, above(mean(whole >= 2), 0.95))
    return Finding(f"a median of {np.median(first):g} generations between the first peaks; {told}", lead)
