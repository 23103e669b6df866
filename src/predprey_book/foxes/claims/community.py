"""What the paper says of the community without harvest."""

from collections.abc import Sequence

import numpy as np

from predprey.foxes import analysis, model, stability
from predprey.foxes.analysis import R1, W
from predprey.foxes.classify import CHAOTIC, QUASIPERIODIC, Axis
from predprey.foxes.model import Parameters
from predprey_book.claims.evidence import Missing, above, exactly, mean
from predprey_book.claims.replication import BUILT_IN, Finding
from predprey_book.foxes import measures
from predprey_book.foxes.claims.shared import (
    ALONG_R1,
    H2,
    MOST_ROWS,
    REBUILT,
    REPLICATION,
    claim,
    in_most_rows,
    lone_onset,
    medians,
    threshold,
    wave_onset,
)
from predprey_book.foxes.measures import S, basins, sample, steady, threes, waves
from predprey_book.foxes.readings import AXES, BASINS, HARVESTS, POINTS, SLICE, WAVES, Choices


@claim(
    "three-fixed-points",
    "Mathematical model",
    "The model has three fixed points: empty, rodents only, and both species.",
    rule="somewhere on the map all three exist, and a year moves none of them by 1e-9",
    note="These are three kinds. Under heavy harvest there can be several points with both species.",
)
def _three_fixed_points(s: S) -> Finding:
    w, r1 = measures.places(s)
    rates = model.constants(s.p, predator_fecundity=w, young_fecundity=r1)
    points = np.zeros((4, len(w))), stability.without_foxes(rates), stability.with_foxes(rates)
    drift = np.max([abs(np.array(model.next_year(rates, *point)) - point) for point in points], axis=(0, 1))
    return Finding(f"on {mean(drift < 1e-9):.1%} of the map", above(mean(drift < 1e-9), 0))


@claim(
    "all-modes", "Conclusion", "Periodic, quasiperiodic and chaotic fluctuations all occur.", rule="each is on the map"
)
def _all_modes(s: S) -> Finding:
    modes = sample(s).mode
    shares = mean(modes > 1), mean(modes == QUASIPERIODIC), mean(modes == CHAOTIC)
    return Finding("{:.1%}, {:.1%} and {:.1%} of our map".format(*shares), min(above(share, 0) for share in shares))


REPLICATION.not_checkable(
    "low-fecundity",
    "Fig. 2c",
    "Foxes of low fecundity die out.",
    reason=f"Foxes that have fewer cubs than deaths must dwindle. {BUILT_IN}",
)


@claim(
    "transcritical",
    "Mathematical model",
    "Foxes enter through a transcritical bifurcation.",
    rule="the fixed points with and without foxes meet, and the stability passes from one to the other",
    bears=(SLICE,),
)
def _transcritical(s: S) -> Finding:
    w = threshold(stability.invasion_fecundity(s.p), "foxes can never invade")
    before, after = (model.constants(s.p, predator_fecundity=w * factor) for factor in (0.999, 1.001))
    states = (before, stability.without_foxes(before)), (after, stability.without_foxes(after))
    old, lost = (abs(np.linalg.eigvals(stability.jacobian(*state))).max() for state in states)
    new, apart = abs(stability.leading_eigenvalue(after)), abs(stability.with_foxes(after) - states[1][1]).max()
    told = (
        f"at w = {w:.4f} the fox-free point's eigenvalue goes from {old:.4f} to {lost:.4f}; the new one has {new:.4f}"
    )
    return Finding(told, exactly(max(old, new) < 1 < lost and apart < 0.01))


@claim(
    "foxes-follow",
    "Fig. 2c; Conclusion",
    "At moderate fecundity, foxes take on the rhythm that the rodents have alone.",
    rule="at most points with foxes, left of where the waves begin",
    bears=(AXES, SLICE),
)
def _foxes_follow(s: S) -> Finding:
    fates, onset = sample(s), wave_onset(s)
    copying = (fates.mode == measures.rodents_alone(s).mode)[fates.foxes & (measures.places(s)[0] < onset)]
    share = mean(copying, "there are no foxes there")
    return Finding(f"at {share:.1%} of those with w below {onset:.2f}", above(share, 0.5))


def _past_onset(s: S) -> Parameters:
    return s.p.replace(predator_fecundity=wave_onset(s) + 0.05)


@claim(
    "neimark-sacker",
    "Fig. 2c-d",
    "At higher fecundity a Neimark–Sacker bifurcation starts quasiperiodic oscillations.",
    rule="a complex eigenvalue, then mode Q",
    bears=(SLICE,),
)
def _neimark_sacker(s: S) -> Finding:
    crossing = np.complex128(stability.leading_eigenvalue(model.constants(s.p, predator_fecundity=wave_onset(s))))
    fate = analysis.fate(_past_onset(s))
    told = f"eigenvalue {crossing:.2f} at w = {wave_onset(s):.4f}; mode {analysis.label(*fate)} just beyond"
    return Finding(told, exactly(abs(crossing.imag) > 0.01 and fate[0] == QUASIPERIODIC))


@claim(
    "foxes-drive-rodents",
    "Fig. 2c-d; Conclusion",
    "At high fecundity the foxes lead: their oscillations reach the rodents through predation.",
    rule="just past the onset, the foxes swing whether or not they eat rodents, and the rodents only if they do",
    bears=(SLICE,),
)
def _foxes_drive(s: S) -> Finding:
    runs = [analysis.totals(case, 500, skip=5000) for case in (_past_onset(s), _past_onset(s).replace(consumption=0))]
    if min(map(len, runs)) == 0:
        raise Missing("the run is infeasible")
    eaten, spared = (run.max() - run.min() for run in runs)
    told = f"rodents swing by {eaten.rodents:.3f}; if none is eaten, by {spared.rodents:.3f}, and foxes by "
    leads = min(eaten.rodents, spared.foxes) > 1e-3 and spared.rodents < 1e-6
    return Finding(f"{told}{spared.foxes:.3f}", exactly(leads))


@claim(
    "interaction-causes-waves",
    "Fig. 2c-d; Conclusion",
    "The community's quasiperiodic waves come from the interaction: foxes set the rodents swinging.",
    rule="at most quasiperiodic points of our community maps, the rodents swing, but have no waves without the foxes",
    bears=(AXES, "second_start", WAVES),
    assumption=f"{REBUILT}; the waves meant are the rodents', since the paper's Fig. 2b shows foxes waving alone",
    note="At high w the waves arise among the foxes, and predation passes them on. At high r₁ and moderate w, neither "
    "species has waves alone.",
    headline=True,
)
def _interaction(s: S) -> Finding:
    lone = measures.places(s)[0] < lone_onset(s)
    rodents, either = [], []
    for start in ({}, measures.second_start(s)):
        fates = sample(s, **start)
        here = (fates.mode == QUASIPERIODIC) & fates.foxes
        caused = ~waves(measures.rodents_alone(s, **start))[here] & measures.rodents_swing(s, here, **start)
        rodents += list(caused)
        either += list(caused & lone[here])
    shares = {"rodents": mean(rodents, "the map has no waves with foxes"), "any": mean(either)}
    told = "the rodents' waves need the foxes at {:.1%} of points; at {:.1%}, each species needs the other".format(
        *shares.values()
    )
    return Finding(told, above(shares[s.choices.waves_meant], 0.5))


def _two_fates(fates: dict[str, np.ndarray]) -> tuple[str, float]:
    told = "; ".join(f"{mean(starts):.1%} of starts {words}" for words, starts in fates.items())
    return told, min(above(mean(starts), 0.01) for starts in fates.values())


@claim(
    "domain-a",
    "Abstract; Fig. 3a",
    "The start can decide between a 3-year rodent cycle that kills the foxes, and coexistence, steady or not.",
    rule="at point A each fate takes over 1% of starts; across domain A, coexistence is of both kinds",
    bears=(POINTS, BASINS),
    headline=True,
)
def _domain_a(s: S) -> Finding:
    fates = basins(s, s.choices.point_a)
    told, lead = _two_fates({"lose the foxes to the cycle": threes(fates) & ~fates.foxes, "keep them": fates.foxes})
    w, r1 = Axis(W.name, 0, 2), Axis(R1.name, 20, 40)  # round domain A, which is too small to sample on the whole map
    s = s.changed({"second_start": Choices().second_start})  # any pair of starts can show that both kinds exist
    inside = measures.domain_a(s, (w, r1))
    calm = np.any([steady(each) for each in measures.both_starts(s, (w, r1))], axis=0)
    if inside.any():
        told += f"; coexistence is steady in {mean(calm[inside]):.0%} of the domain"
    return Finding(told, min(lead, *(above(mean(inside & kind), 0) for kind in (calm, ~calm))))


@claim(
    "domain-b",
    "Fig. 3b; Conclusion",
    "In domain B, the start decides which species sets the rhythm.",
    rule="each fate takes over 1% of starts",
    bears=(POINTS, BASINS),
)
def _domain_b(s: S) -> Finding:
    fates = basins(s, s.choices.point_b)
    kinds = {"reach a 3-cycle with foxes": threes(fates), "reach waves": waves(fates)}
    return Finding(*_two_fates({words: starts & fates.foxes for words, starts in kinds.items()}))


@claim(
    "third-scenario",
    "Abstract; Conclusion",
    "Between A and B, foxes follow the rodents into either rhythm, whether or not the foxes are harvested.",
    rule="at r₁ = 26 and w = 1.8, each fate takes over 1% of starts, with no harvest and with our lighter one",
    bears=(BASINS, HARVESTS),
)
def _third_scenario(s: S) -> Finding:
    told, leads = [], []
    for rate in measures.harvests(s, H2)[:2]:
        fates = basins(s, (26, 1.8), predator_harvest=rate)
        words, lead = _two_fates({"reach a 3-cycle with foxes": threes(fates) & fates.foxes, "settle": steady(fates)})
        told.append(f"at h₂ = {rate:g}, {words}")
        leads.append(lead)
    return Finding(". And ".join(told), min(leads))


def _earlier_waves(name: str, parameter: str, values: Sequence[float], statement: str) -> None:
    rule = f"{MOST_ROWS}, the waves begin at a lower w at each of {values} in turn"

    @claim(name, "Fig. 4", statement, rule=rule, bears=ALONG_R1)
    def measure(s: S) -> Finding:
        onsets = measures.thresholds(s, [{parameter: value} for value in values])[1]
        return in_most_rows((np.diff(onsets, axis=0) < 0).all(axis=0), f"the median onsets are {medians(onsets)}")


_earlier_waves("half-saturation", "half_saturation", (0.5, 0.15, 0.05), "A smaller x* brings waves at lower w.")
_earlier_waves("consumption", "consumption", (0.1, 0.45, 0.9), "A larger α brings waves at lower w.")
