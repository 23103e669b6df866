"""What the paper says of how often, and how soon, each timing eradicates."""

from collections.abc import Callable

from predprey_book.claims.evidence import above, beyond
from predprey_book.claims.replication import BUILT_IN, Control, Finding
from predprey_book.pulses import measures
from predprey_book.pulses.claims.shared import ON_FIG2, RACE, REPLICATION, SHARES, TIES, TIMED, claim
from predprey_book.pulses.measures import PULSED, S, eradicated, likelier, times
from predprey_book.pulses.readings import FIG2, LONG, MODEL, PARTICULARLY, SHORT, SWITCH, TIMES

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
