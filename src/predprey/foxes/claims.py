"""What the fox-rodent paper says, each statement turned into a measurement."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from predprey.common.claims import Scorecard
from predprey.common.ensemble import Randomness
from predprey.common.evidence import Estimate, Missing, above, beyond, exactly, mean, within
from predprey.common.readings import Setting
from predprey.common.replication import BUILT_IN, Finding, Replication
from predprey.foxes import analysis, classify, measures, model, stability
from predprey.foxes.analysis import LOW_R1, NO_FOXES, R1, UNCOUPLED, W
from predprey.foxes.classify import CHAOTIC, QUASIPERIODIC, Axis, Fates
from predprey.foxes.measures import S, basins, sample, steady, threes, waves
from predprey.foxes.model import Parameters
from predprey.foxes.readings import AXES, BASINS, HARVESTS, POINTS, READINGS, ROW, SLICE, SLIGHTLY, WAVES, Choices

SEED = 1  # the model has no chance in it; this places the points that areas are measured by
REPLICATION = Replication("foxes", Setting(Parameters(), Choices(), SEED), READINGS)

REBUILT = "the equations are rebuilt from a damaged copy, and we chose the values and ranges"
SLIGHT = 0.1  # a change is slight if it is under a tenth of the thing that changes
H1, H2 = "prey_harvest", "predator_harvest"
HARVESTED, FROM_BOTH = (AXES, HARVESTS), (AXES, "second_start", HARVESTS)
ALONG_W, ALONG_R1 = ("highest_w",), ("highest_r1",)
MOST_ROWS = "at most values of r₁"


def check(parameters: Parameters | None = None, *, seed: Randomness = SEED, **changes: Any) -> Scorecard:
    """Check every claim under every reading, about the paper's parameters or about yours."""
    return REPLICATION.check(parameters, seed, changes)


claim = partial(REPLICATION.claim, bears=(AXES,), assumption=REBUILT)


def _runs_of(modes: np.ndarray) -> list[int]:
    return [int(mode) for mode, _ in groupby(modes[modes != classify.UNRESOLVED])]


def _in_most_rows(holds: np.ndarray, told: str) -> Finding:
    return Finding(f"in {holds.sum()} of {len(holds)} rows; {told}", exactly(holds.mean() > 0.5))


def _listed(values: np.ndarray) -> str:
    """The median of each case over the rows."""
    return ", ".join(f"{value:.3f}" for value in np.median(values, axis=-1))


# Each species alone


def _lone_rodents(s: S) -> tuple[np.ndarray, np.ndarray]:
    r1 = measures.axes(s)[1].centres(400)
    return r1, classify.fates(classify.orbits_at(s.p.replace(**UNCOUPLED, **NO_FOXES), young_fecundity=r1)).mode


def _steady_rodents(s: S) -> list[float]:
    """The two values of r1 between which rodents alone can be steady."""
    ends = [stability.boundary(s.p.replace(predator_fecundity=0), "young_fecundity", 12, far) for far in (0, 80)]
    if np.isnan(ends).any():
        raise Missing("steady rodents do not lose their stability both below and above r₁ = 12")
    return ends


@claim(
    "rodent-sequence",
    "Fig. 2a",
    "As r₁ rises, rodents alone go from a 2-cycle to steady numbers to a 3-cycle.",
    source="2, 1, 3",
    rule="those are the first three modes",
    bears=ALONG_R1,
)
def _rodent_sequence(s: S) -> Finding:
    order = _runs_of(_lone_rodents(s)[1])[:3]
    return Finding(", ".join(analysis.label(mode, True) for mode in order), exactly(order == [2, 1, 3]))


@claim(
    "two-routes",
    "Fig. 2a",
    "Steady rodents can give way to cycles that keep doubling in period, or to waves.",
    rule="the eigenvalue is −1 at one end of the steady range and complex at the other; the map has periods 2, 4 "
    "and 8, and chaos",
    bears=(),
)
def _two_routes(s: S) -> Finding:
    ends, lone = _steady_rodents(s), s.p.replace(predator_fecundity=0)
    low, high = (np.complex128(stability.leading_eigenvalue(model.constants(lone, young_fecundity=r1))) for r1 in ends)
    doubling = {2, 4, 8, CHAOTIC} <= set(analysis.rodents_alone(s.p).mode.flat)
    told = f"eigenvalue {low.real:.2f} at r₁ = {ends[0]:.2f}, and {high:.2f} at r₁ = {ends[1]:.2f}"
    return Finding(told, exactly(abs(low + 1) < 1e-3 and abs(high.imag) > 0.01 and doubling))


@claim(
    "rodent-multistability",
    "Fig. 2a",
    "The rodents' 3-cycle overlies a wide range in which steady numbers are also stable.",
    rule="over a tenth of the axis",
    bears=ALONG_R1,
)
def _rodent_multistability(s: S) -> Finding:
    (r1, modes), (low, high) = _lone_rodents(s), _steady_rodents(s)
    share = ((modes == 3) & (low < r1) & (r1 < high)).mean()
    return Finding(f"over a range of {share * s.choices.highest_r1:.1f} in r₁", above(share, 0.1))


def _lone_foxes(s: S) -> Fates:
    return sample(s, (measures.axes(s)[0], Axis("predator_survival", 0, 1)), young_fecundity=10, **UNCOUPLED)


@claim(
    "foxes-alone",
    "Fig. 2b",
    "Well-fed foxes alone become quasiperiodic as w rises, with windows of regular cycles.",
    rule="both are on the map",
    bears=ALONG_W,
)
def _foxes_alone(s: S) -> Finding:
    shares = mean(_lone_foxes(s).mode == QUASIPERIODIC), mean(_lone_foxes(s).mode > 2)
    told = "{:.1%} of the map is quasiperiodic, and {:.1%} has cycles".format(*shares)
    return Finding(told, min(above(share, 0) for share in shares))


@claim(
    "more-variety",
    "Fig. 2b-c; Conclusion",
    "Living on rodents gives the foxes rhythms that they lack alone.",
    rule="2-cycles and 3-cycles each cover over 1% of the map together, and under 1% alone",
)
def _more_variety(s: S) -> Finding:
    together, alone = ([mean((f.mode == k) & f.foxes) for k in (2, 3)] for f in (sample(s), _lone_foxes(s)))
    told = "they cover {:.1%} and {:.1%} together; {:.1%} and {:.1%} alone".format(*together, *alone)
    return Finding(told, min(*(above(share, 0.01) for share in together), *(above(0.01, share) for share in alone)))


# The community without harvest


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
    return Finding("{:.1%}, {:.1%} and {:.1%} of Fig. 2c".format(*shares), min(above(share, 0) for share in shares))


REPLICATION.not_checkable(
    "low-fecundity",
    "Fig. 2c",
    "Foxes of low fecundity die out.",
    reason=f"Foxes that have fewer cubs than deaths must dwindle. {BUILT_IN}",
)


def _threshold(value: float, event: str) -> float:
    if not 0 < value < 100:
        raise Missing(f"along this row, {event}")
    return value


def _onset(s: S) -> float:
    return _threshold(stability.neimark_sacker(s.p), "steady coexistence never gives way")


@claim(
    "transcritical",
    "Mathematical model",
    "Foxes enter through a transcritical bifurcation.",
    rule="the fixed points with and without foxes meet, and the stability passes from one to the other",
    bears=(SLICE,),
)
def _transcritical(s: S) -> Finding:
    w = _threshold(stability.invasion_fecundity(s.p), "foxes can never invade")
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
    fates, onset = sample(s), _onset(s)
    copying = (fates.mode == measures.rodents_alone(s).mode)[fates.foxes & (measures.places(s)[0] < onset)]
    share = mean(copying, "there are no foxes there")
    return Finding(f"at {share:.1%} of those with w below {onset:.2f}", above(share, 0.5))


def _lone_onset(s: S) -> float:
    """The w at which well-fed foxes begin to swing. The steady rodents beside them play no part."""
    return _onset(s.changed({"young_fecundity": 10, **UNCOUPLED}))


def _past_onset(s: S) -> Parameters:
    return s.p.replace(predator_fecundity=_onset(s) + 0.05)


@claim(
    "neimark-sacker",
    "Fig. 2c-d",
    "At higher fecundity a Neimark–Sacker bifurcation starts quasiperiodic oscillations.",
    rule="a complex eigenvalue, then mode Q",
    bears=(SLICE,),
)
def _neimark_sacker(s: S) -> Finding:
    crossing = np.complex128(stability.leading_eigenvalue(model.constants(s.p, predator_fecundity=_onset(s))))
    fate = analysis.fate(_past_onset(s))
    told = f"eigenvalue {crossing:.2f} at w = {_onset(s):.4f}; mode {analysis.label(*fate)} just beyond"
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
    rule="at most quasiperiodic points of Figs. 2c and 2d, the rodents swing, but have no waves without the foxes",
    bears=(AXES, "second_start", WAVES),
    assumption=f"{REBUILT}; the waves meant are the rodents', since the paper's Fig. 2b shows foxes waving alone",
    note="At high w the waves arise among the foxes, and predation passes them on. At high r₁ and moderate w, neither "
    "species has waves alone.",
    headline=True,
)
def _interaction(s: S) -> Finding:
    lone = measures.places(s)[0] < _lone_onset(s)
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
    rule="at r₁ = 26 and w = 1.8, each fate takes over 1% of starts, with no harvest and with Fig. 7's lighter one",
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
        return _in_most_rows((np.diff(onsets, axis=0) < 0).all(axis=0), f"the median onsets are {_listed(onsets)}")


_earlier_waves("half-saturation", "half_saturation", (0.5, 0.15, 0.05), "A smaller x* brings waves at lower w.")
_earlier_waves("consumption", "consumption", (0.1, 0.45, 0.9), "A larger α brings waves at lower w.")


# Harvesting rodents


def _trend(
    name: str, where: str, statement: str, harvest: str, region: Callable[..., np.ndarray], sign: int, **details: Any
) -> None:
    rule = (
        f"under the heavier harvest it is {'larger' if sign > 0 else 'smaller'} than under none, beyond sampling error"
    )
    declare = partial(claim, bears=FROM_BOTH)(name, where, statement, rule=rule, **details)
    declare(lambda s: Finding(*measures.trend(s, harvest, region, sign)))


def _steady_region(s: S, **harvest: Any) -> np.ndarray:
    return steady(sample(s, **harvest, **measures.second_start(s) if s.choices.steady_from == "second" else {}))


def _foxless_cycle(s: S, **harvest: Any) -> np.ndarray:
    fates = sample(s, **harvest)
    return threes(fates) & ~fates.foxes


OFF_THE_MAP = "Harvest moves this region towards higher r₁, so what is left on the map depends on where the axis ends."
_trend(
    "prey-harvest-stabilises",
    "Abstract; Fig. 5",
    "Harvesting rodents enlarges the region of steady coexistence.",
    H1,
    _steady_region,
    1,
    bears=(*HARVESTED, "steady_from"),
    headline=True,
)
_trend(
    "more-predictable",
    "Abstract; Fig. 5",
    "Harvesting rodents narrows the region where the start decides between steady numbers and a cycle.",
    H1,
    measures.steady_or_cycle,
    -1,
    note=OFF_THE_MAP,
    headline=True,
)
_trend(
    "fox-loss-narrows",
    "Fig. 5",
    "Harvesting rodents narrows the region with a 3-cycle and no foxes.",
    H1,
    _foxless_cycle,
    -1,
    bears=HARVESTED,
    note=OFF_THE_MAP,
)
_trend(
    "domain-b-narrows",
    "Fig. 5",
    "Harvesting rodents narrows the region where the start decides which species leads.",
    H1,
    measures.domain_b,
    -1,
    note=OFF_THE_MAP,
)
_trend(
    "fox-led-expands",
    "Fig. 5",
    "Harvesting rodents widens the region of oscillations led by the foxes.",
    H1,
    measures.fox_led,
    1,
    bears=HARVESTED,
)


@claim(
    "foxes-barely-notice",
    "Abstract; Fig. 5",
    "Harvesting rodents has little effect on the foxes; it changes things mainly where the start matters.",
    rule=f"{MOST_ROWS}, the w of invasion and the w of waves each move by under a tenth; and most points whose fate "
    "changes are ones where the start matters, with or without the harvest",
    bears=FROM_BOTH,
    note="A second start that mostly shares the first one's fate hides where the start matters.",
    headline=True,
)
def _barely_notice(s: S) -> Finding:
    cases: list[dict[str, Any]] = [{H1: 0.0}, {H1: s.choices.map_prey_harvest}]
    limits = measures.thresholds(s, cases)
    slight = (abs(limits[:, 1] / limits[:, 0] - 1) < SLIGHT).all(axis=0)
    before, after = (sample(s, **case) for case in cases)
    changed = measures.differ(before, after)
    mattered = np.any([measures.start_matters(s, **case) for case in cases], axis=0)
    share = mean(mattered[changed], "the harvest changes nothing")
    told = f"the thresholds move slightly in {slight.sum()} of {len(slight)} rows; the start matters at {share:.1%} of "
    return Finding(f"{told}the points that change", min(exactly(slight.mean() > 0.5), above(share, 0.5)))


@claim(
    "mostly-stabilises",
    "Conclusion",
    "In most cases harvest stabilises the community.",
    rule="the rodent harvest steadies more of the map than it unsettles, beyond sampling error",
    bears=HARVESTED,
)
def _mostly_stabilises(s: S) -> Finding:
    before, after = (sample(s, prey_harvest=rate) for rate in (0, s.choices.map_prey_harvest))
    calmed, stirred = before.foxes & ~steady(before) & steady(after), steady(before) & ~steady(after)
    told = f"it steadies {mean(calmed):.1%} and unsettles {mean(stirred):.1%}"
    return Finding(told, beyond(mean(calmed.astype(int) - stirred), 0))


def _three_cycle(s: S, point: Sequence[float], **harvest: Any) -> np.ndarray:
    """The starts that reach the 3-year cycle, which must exist without harvest."""
    if mean(threes(basins(s, point))).value < 0.01:
        raise Missing("there is no 3-year cycle at this point")
    return threes(basins(s, point, **harvest))


@claim(
    "capture-a",
    "Abstract; Fig. 8",
    "Where the start matters, even a small rodent harvest lets the steady state capture every start.",
    rule="at point A, a small harvest leaves over 99% of starts steady",
    bears=(POINTS, BASINS, HARVESTS),
    note="The more prolific the rodents, the larger the harvest that it takes.",
    headline=True,
)
def _capture_a(s: S) -> Finding:
    _three_cycle(s, s.choices.point_a)
    rate = s.choices.small_harvest
    without, taken = (mean(steady(basins(s, s.choices.point_a, prey_harvest=each))) for each in (0, rate))
    return Finding(f"{without:.1%} of starts without harvest, and {taken:.1%} at {rate:g}", above(taken, 0.99))


def _ladder(s: S, harvest: str) -> list[float]:
    """From Fig. 8's harvest up to the heaviest of the maps."""
    small = s.choices.small_harvest / (1 if harvest == H1 else 2)
    return np.linspace(small, max(small, measures.harvests(s, harvest)[-1]), 4).round(3).tolist()


def _first_rate(s: S, harvest: str, fate: Callable[[Fates], np.ndarray], least: float) -> tuple[float, Estimate]:
    """The first rate on the ladder at which enough starts at B meet a fate, or else the best; and their share."""
    shares = {}
    for rate in _ladder(s, harvest):
        shares[rate] = mean(fate(basins(s, s.choices.point_b, **{harvest: rate})))
        if shares[rate].value > least:
            break
    return max(shares.items(), key=lambda item: item[1].value)


AT_B = (POINTS, BASINS, HARVESTS)


@claim(
    "capture-b",
    "Fig. 8",
    "In domain B, rodent harvest extends the basin of the waves until it captures every start.",
    rule="at some harvest up to Fig. 5's heaviest, over 99% of starts reach waves",
    bears=AT_B,
)
def _capture_b(s: S) -> Finding:
    _three_cycle(s, s.choices.point_b)
    rate, share = _first_rate(s, H1, waves, 0.99)
    without = mean(waves(basins(s, s.choices.point_b)))
    return Finding(f"{without:.1%} of starts without harvest, and {share:.1%} at {rate:g}", above(share, 0.99))


# Harvesting rodents heavily


def _heavy_rates(s: S) -> list[float]:
    return [round(s.choices.heavy_harvest - less, 3) for less in (0.2, 0.1, 0)]


def _low_plane(s: S) -> tuple[Axis, Axis]:
    return measures.axes(s)[0], LOW_R1


@claim(
    "two-cycle-vanishes",
    "Fig. 6",
    "The more rodents are taken, the smaller the 2-cycle's region, until it is gone.",
    rule="over Fig. 6's harvests it shrinks; by a harvest of 0.7 it is under 0.1% of the map"
    ", though rodents live on most of it",
    bears=(*ALONG_W, HARVESTS),
    note="A light harvest does the opposite, and enlarges it.",
)
def _two_cycle_vanishes(s: S) -> Finding:
    rates, gone = _heavy_rates(s), sample(s, _low_plane(s), prey_harvest=0.7).mode
    twos = [sample(s, _low_plane(s), prey_harvest=rate).mode == 2 for rate in rates]
    if not twos[0].any():
        raise Missing("there is no 2-cycle at the first of these harvests")
    told = ", ".join(f"{mean(cells):.1%} at {rate:g}" for cells, rate in zip(twos, rates, strict=True))
    shrinks = beyond(mean(twos[0].astype(int) - twos[-1]), 0)
    vanishes = min(above(0.001, mean(gone == 2)), above(0.5, mean(gone == classify.EXTINCT)))
    return Finding(f"its area is {told}", min(shrinks, vanishes))


@claim(
    "waves-between",
    "Fig. 6",
    "A quasiperiodic region opens between the 2-cycle and the steady state.",
    rule="at one of Fig. 6's harvests, some column of the map runs 2, Q, 1 from the bottom up",
    bears=(HARVESTS,),
)
def _waves_between(s: S) -> Finding:
    maps = {rate: analysis.mode_map(s.p.replace(prey_harvest=rate), W, LOW_R1, 60) for rate in _heavy_rates(s)}
    stacked = {
        rate: sum(
            _runs_of(modes[np.isin(modes, (1, 2, QUASIPERIODIC))]) == [2, QUASIPERIODIC, 1] for modes in grid.mode.T
        )
        for rate, grid in maps.items()
    }
    told = ", ".join(f"{columns} at {rate:g}" for rate, columns in stacked.items())
    return Finding(f"of 60 columns, {told}", exactly(any(stacked.values())))


@claim(
    "waves-move-up",
    "Fig. 6",
    "The new quasiperiodic region moves up the map as the rodent harvest grows.",
    rule="its mean r₁ rises between Fig. 6's last two harvests, beyond sampling error",
    bears=(*ALONG_W, HARVESTS),
)
def _waves_move_up(s: S) -> Finding:
    (w, r1), rates = measures.places(s, _low_plane(s)), _heavy_rates(s)[1:]
    new = w < _lone_onset(s)
    found = (r1[new & (sample(s, _low_plane(s), prey_harvest=rate).mode == QUASIPERIODIC)] for rate in rates)
    low, high = (mean(heights if len(heights) > 5 else [], "the region has not yet opened") for heights in found)
    return Finding(f"{low:.2f} at {rates[0]:g}, and {high:.2f} at {rates[1]:g}", beyond(high, low))


@claim(
    "harvest-destabilises",
    "Conclusion; Fig. 6",
    "A heavy rodent harvest can set a steady community oscillating.",
    rule="at a harvest of 0.7 or 0.8, over 1% of the steady communities with r₁ under 10 have waves instead",
    bears=ALONG_W,
    note="The paper says only “in some situations”, so we looked beyond the harvests of our Fig. 6.",
    headline=True,
)
def _harvest_destabilises(s: S) -> Finding:
    calm = steady(sample(s, _low_plane(s), prey_harvest=0))
    found = (waves(sample(s, _low_plane(s), prey_harvest=rate))[calm] for rate in (0.7, 0.8))
    shares = [mean(cells, "no such community is steady") for cells in found]
    return Finding("{:.1%} at 0.7, and {:.1%} at 0.8".format(*shares), max(above(share, 0.01) for share in shares))


def _wavy(case: Parameters) -> Parameters:
    if (fate := analysis.fate(case))[0] != QUASIPERIODIC or not fate[1]:
        raise Missing(f"our point has mode {analysis.label(*fate)}, not waves with foxes")
    return case


ONE_POINT: dict[str, Any] = {
    "bears": (),
    "assumption": f"{REBUILT}; we chose the point, so it shows only that such orbits exist",
}


@claim(
    "long-period",
    "Fig. 6d",
    "Under a heavy rodent harvest long waves appear, like those of continuous-time models.",
    rule="a quasiperiodic orbit has waves of over 10 years",
    **ONE_POINT,
)
def _long_period(s: S) -> Finding:
    period = analysis.main_period(_wavy(s.p.replace(**analysis.SLOW_WAVE)))
    return Finding(f"a wave every {period:.1f} years", above(period, 10))


@claim(
    "envelope",
    "Fig. 6e",
    "Other orbits jump from place to place, giving short swings inside a slow envelope.",
    rule="a quasiperiodic orbit swings in under 5 years, and its peaks rise and fall over more than 10, by over a "
    "tenth of its range",
    note="We searched for this point. Its orbit lies on two closed curves, where the paper speaks of one. The foxes' "
    "waves can have such an envelope without harvest too.",
    **ONE_POINT,
)
def _envelope(s: S) -> Finding:
    swing, period, depth = (Estimate(value) for value in analysis.fox_envelope(_wavy(s.p.replace(**analysis.BEATS))))
    told = (
        f"foxes peak every {swing:.1f} years, in an envelope of {period:.0f} years that is {depth:.0%} of their range"
    )
    return Finding(told, min(above(5, swing), above(period, 10), above(depth, 0.1)))


REPLICATION.not_checkable(
    "traversal-order",
    "Fig. 6e",
    "The order in which a curve fills can differ between its parts.",
    reason="This points at a picture that our copy lacks, and the text does not say what to measure.",
)


# Harvesting foxes


def _under_fox_harvest(s: S) -> np.ndarray:
    return measures.thresholds(s, [{H2: rate} for rate in measures.harvests(s, H2)])


@claim(
    "onset-delayed",
    "Fig. 7; Conclusion",
    "Harvesting foxes puts off the Neimark–Sacker bifurcation to higher w.",
    rule=f"{MOST_ROWS}, the onset rises with each step in harvest",
    bears=(*ALONG_R1, HARVESTS),
)
def _onset_delayed(s: S) -> Finding:
    onsets = _under_fox_harvest(s)[1]
    return _in_most_rows((np.diff(onsets, axis=0) > 0).all(axis=0), f"the median onsets are {_listed(onsets)}")


@claim(
    "fox-harvest-stabilises",
    "Abstract; Fig. 7",
    "Harvesting foxes widens the range of fox fecundity over which coexistence is steady.",
    rule=f"{MOST_ROWS}, the range from invasion to waves widens with each step in harvest",
    bears=(*ALONG_R1, HARVESTS),
    headline=True,
)
def _fox_harvest_stabilises(s: S) -> Finding:
    invade, onset = _under_fox_harvest(s)
    widths = onset - invade
    return _in_most_rows((np.diff(widths, axis=0) > 0).all(axis=0), f"the median widths are {_listed(widths)}")


_trend(
    "multistability-grows",
    "Fig. 7; Conclusion",
    "Harvesting foxes enlarges the region where the start matters.",
    H2,
    measures.start_matters,
    1,
)
_trend(
    "fox-loss-grows",
    "Fig. 7",
    "Harvesting foxes enlarges the region where a 3-cycle kills the foxes.",
    H2,
    measures.domain_a,
    1,
)


def _change(s: S, before: np.ndarray, after: np.ndarray) -> Estimate:
    """The change in a region, as a share of itself or of the whole."""
    if not before.any():
        raise Missing("the region is not on the map")
    if s.choices.slight_against == "whole":
        return mean(after.astype(int) - before)
    ratio = after.mean() / before.mean()
    return Estimate(ratio - 1, mean(after - ratio * before).error / before.mean())


@claim(
    "domain-b-stays",
    "Fig. 7",
    "Harvesting foxes only slightly changes the region where the start decides which species leads.",
    rule="the lighter of Fig. 7's harvests changes its area by under a tenth of itself",
    bears=(*FROM_BOTH, SLIGHTLY),
    note="The region keeps its shape, but is stretched to the right with the rest of the map.",
)
def _domain_b_stays(s: S) -> Finding:
    rate = measures.harvests(s, H2)[1]
    before, after = (measures.domain_b(s, predator_harvest=each) for each in (0, rate))
    change = _change(s, before, after)
    told = f"from {mean(before):.1%} to {mean(after):.1%} at {rate:g}, a change of {change:.0%}"
    return Finding(told, within(change, 0, SLIGHT))


@claim(
    "windows",
    "Fig. 7",
    "Under fox harvest, windows of regular cycles lie among the quasiperiodic ones.",
    rule="under the lighter of Fig. 7's harvests, the waves that foxes lead include cycles of over 6 years",
    bears=HARVESTED,
)
def _windows(s: S) -> Finding:
    harvest: dict[str, Any] = {H2: measures.harvests(s, H2)[1]}
    share = mean(measures.fox_led(s, **harvest) & (sample(s, **harvest).mode > 6))
    return Finding(f"they cover {share:.2%} of the map", above(share, 0))


@claim(
    "three-cycle-stays",
    "Fig. 7",
    "Harvesting foxes does not take the community out of a 3-cycle.",
    rule="over nine tenths of the points with a 3-cycle keep it, or its double",
    bears=HARVESTED,
)
def _three_cycle_stays(s: S) -> Finding:
    before, after = (sample(s, predator_harvest=rate) for rate in (0, s.choices.map_predator_harvest))
    kept = mean(threes(after)[(before.mode == 3) & before.foxes], "the map has no 3-cycle with foxes")
    return Finding(f"{kept:.1%} keep it", above(kept, 1 - SLIGHT))


@claim(
    "basins-barely-move",
    "Fig. 8",
    "Harvesting foxes changes the basins only slightly.",
    rule="at both points, a small harvest changes the 3-cycle's basin, and that of the other fate with foxes, "
    "by under a tenth of itself",
    bears=(*AT_B, SLIGHTLY),
)
def _basins_barely_move(s: S) -> Finding:
    rates = 0, s.choices.small_harvest / 2
    changes = []
    for point in (s.choices.point_a, s.choices.point_b):
        cycles = [_three_cycle(s, point, predator_harvest=rate) for rate in rates]
        kept = (basins(s, point, predator_harvest=rate).foxes for rate in rates)
        changes += [
            _change(s, *cycles),
            _change(s, *(foxes & ~cycle for foxes, cycle in zip(kept, cycles, strict=True))),
        ]
    told = "they change by {:.1%} and {:.1%} at A, and by {:.1%} and {:.1%} at B".format(*changes)
    return Finding(told, min(within(change, 0, SLIGHT) for change in changes))


def _steadied(s: S) -> tuple[np.ndarray, float, Estimate]:
    """B's waves without harvest, the first fox harvest that steadies over half as many starts, and how many."""
    swinging = waves(basins(s, s.choices.point_b))
    if swinging.mean() < 0.01:
        raise Missing("there are no waves at this point")
    return swinging, *_first_rate(s, H2, steady, swinging.mean() / 2)


@claim(
    "fox-harvest-steadies-b",
    "Fig. 8",
    "In domain B, harvesting foxes turns the oscillations steady.",
    rule="some harvest up to Fig. 7's heaviest steadies most of the starts that had waves",
    bears=AT_B,
)
def _fox_harvest_steadies(s: S) -> Finding:
    swinging, rate, _ = _steadied(s)
    share = mean(steady(basins(s, s.choices.point_b, predator_harvest=rate))[swinging])
    return Finding(f"{share:.1%} of them at {rate:g}", above(share, 0.5))


@claim(
    "steady-basin-grows",
    "Fig. 8",
    "Harvesting foxes slightly enlarges the basin of the steady state.",
    rule="at B it is larger than the waves' basin was, beyond sampling error, but by under a tenth of itself",
    bears=(*AT_B, SLIGHTLY, ROW),
    note="The change is tiny either way, and the paper's own points are lost from our copy.",
)
def _steady_basin_grows(s: S) -> Finding:
    if s.choices.growing_basin == "A":
        point, rate = s.choices.point_a, s.choices.small_harvest / 2
        before = steady(basins(s, point))
    else:
        point, (before, rate, share) = s.choices.point_b, _steadied(s)
        if share.value < before.mean() / 2:
            raise Missing("fox harvest does not steady the waves here")
    change = _change(s, before, steady(basins(s, point, predator_harvest=rate)))
    return Finding(f"it changes by {change:.2%} at {rate:g}", min(beyond(change, 0), above(SLIGHT, change)))


REPLICATION.not_checkable(
    "literature",
    "Fig. 1",
    "Papers on predator–prey models have multiplied, and few use discrete time.",
    reason="These are counts from the Scopus database, which we do not have.",
)
