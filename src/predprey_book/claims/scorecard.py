"""A source's statements with their verdicts, and how they are shown as text and as HTML."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

from predprey_book.claims.evidence import Z

Verdict = Literal["reproduced", "reproduced-with-assumption", "not-reproduced", "not-checkable"]
Firmness = Literal["firm", "depends-on-reading", "too-close-to-call"]
Value = float | str | None

VERDICTS: dict[Verdict, str] = {
    "reproduced": "✓ reproduced",
    "reproduced-with-assumption": "≈ reproduced with an assumption",
    "not-reproduced": "✗ not reproduced",
    "not-checkable": "– not checkable",
}
FIRMNESS: dict[Firmness, str] = {
    "firm": "firm",
    "depends-on-reading": "depends on the reading",
    "too-close-to-call": "too close to call",
}


@dataclass(frozen=True)
class Trial:
    """A claim under one reading: its `name`, the `choice` that it varies, our `value`, whether it `agrees`, and
    whether that is `too_close` to call.

    Where there is nothing to measure, `agrees` is `None` and `value` says why.
    """

    name: str
    choice: str
    value: Value
    agrees: bool | None
    too_close: bool = False


@dataclass(frozen=True)
class Claim:
    """One statement of a source, and what became of it.

    Its fields are `id`, `study`, `where`, `statement`, `source_value`, `our_value`, `uncertainty`, `rule`,
    `verdict`, `assumption`, `note`, `headline`, `firmness`, `depends_on` and `readings`. A value is a number, a
    phrase or `None`. `depends_on` names the choices that change the verdict. `readings` holds a `Trial` for the main
    reading, and then one for each other that bears on the claim.
    """

    id: str
    study: str
    where: str
    statement: str
    source_value: Value
    our_value: Value
    uncertainty: str
    rule: str
    verdict: Verdict
    assumption: str = ""
    note: str = ""
    headline: bool = False
    firmness: Firmness | None = None
    depends_on: tuple[str, ...] = ()
    readings: tuple[Trial, ...] = ()


def share_margin(share: float, *sample_sizes: int) -> float:
    """Half the 99% interval of a share from one sample, or of the gap between two samples' shares."""
    return Z * math.sqrt(share * (1 - share) * sum(1 / size for size in sample_sizes))


def shown(value: Value) -> str:
    return "–" if value is None else value if isinstance(value, str) else f"{value:.4g}"


def standing(item: Claim) -> str:
    """A claim's firmness in a sentence."""
    if item.firmness is None:
        return ""
    measured = [trial.agrees for trial in item.readings if trial.agrees is not None]
    held, tried = sum(measured), len(measured)
    if tried == 1:
        told = "None of our other readings " + ("can measure it" if len(item.readings) > 1 else "bears on it")
    elif held in (0, tried):
        told = f"It {'holds' if held else 'fails'} under {'both' if tried == 2 else f'all {tried}'} readings"
    else:
        told = f"It holds under {held} of {tried} readings"
    close = sum(trial.too_close for trial in item.readings[1:])
    told += f" ({close} too close to be sure)." if close else "."
    if item.depends_on:
        told += f" It turns on {'; '.join(item.depends_on)}."
    return told + (" Another seed could change the verdict." if item.firmness == "too-close-to-call" else "")


def as_text(item: Claim) -> str:
    """A claim as the command line prints it."""
    title = f"{item.id}: {item.verdict}" + f", {item.firmness}" * bool(item.firmness) + " (headline)" * item.headline
    values = f"source: {shown(item.source_value)}; ours: {shown(item.our_value)}" if item.firmness else item.note
    lines = filter(None, (item.statement, values, standing(item)))
    return "\n".join(
        [title, *(textwrap.fill(line, 100, initial_indent="    ", subsequent_indent="    ") for line in lines)]
    )


class Scorecard(tuple[Claim, ...]):
    """A study's claims, in order. In a notebook it shows the headline claims, with the rest folded."""

    def by_id(self, claim_id: str) -> Claim:
        """The claim with this id, such as `"pit.extinction-rich"`."""
        return {item.id: item for item in self}[claim_id]

    def tally(self) -> dict[Verdict, int]:
        """How many claims have each verdict."""
        return {verdict: sum(item.verdict == verdict for item in self) for verdict in VERDICTS}

    def _repr_html_(self) -> str:
        headlines = "".join(_entry(item) for item in self if item.headline)
        rest = Scorecard(item for item in self if not item.headline)
        tally = " ".join(_badge(verdict, f"{n} ") for verdict, n in rest.tally().items() if n)
        summary = f"<summary><b>The other {len(rest)} claims</b> <span>{tally}</span></summary>"
        fold = f'<details class="pp-rest">{summary}{"".join(map(_entry, rest))}</details>' if rest else ""
        return f'<div class="pp-scorecard">{headlines}{fold}</div>'


def filter_html() -> str:
    """The controls that `scorecard.js` brings to life."""
    verdicts = {verdict: words.partition(" ")[2] for verdict, words in VERDICTS.items()}
    menus = "".join(
        f'<label>{name.capitalize()} <select name="{name}"><option value="">any</option>'
        + "".join(f'<option value="{value}">{words}</option>' for value, words in options.items())
        + "</select></label>"
        for name, options in (("verdict", verdicts), ("firmness", FIRMNESS))
    )
    return f'<form class="pp-filter" aria-label="Filter the claims" hidden>{menus}<output></output></form>'


def _badge(verdict: Verdict, count: str = "") -> str:
    sign, words = VERDICTS[verdict].split(" ", 1)
    return f'<b class="pp-verdict pp-{verdict}">{sign} {count}{words}</b>'


def _entry(item: Claim) -> str:
    facts = {
        "Where": item.where,
        "The source": "" if item.source_value is None else shown(item.source_value),
        "We find": "" if item.our_value is None else shown(item.our_value),
        "Uncertainty": item.uncertainty,
        "Agrees if": item.rule,
        "Assumption": item.assumption,
        "Why not" if item.verdict == "not-checkable" else "Note": item.note,
        "Readings": "" if item.headline else standing(item),
        "Claim id": item.id,
    }
    rows = "".join(f"<dt>{name}</dt><dd>{escape(text)}</dd>" for name, text in facts.items() if text)
    result = [_badge(item.verdict)]
    if item.firmness:
        result.append(f'<b class="pp-firmness pp-{item.firmness}">{FIRMNESS[item.firmness]}</b>')
    if item.headline:
        result.append(escape(standing(item)))
    summary = f'<summary>{escape(item.statement)} <span class="pp-result">{" ".join(result)}</span></summary>'
    marks = f'data-verdict="{item.verdict}" data-firmness="{item.firmness or ""}"'
    kind = "pp-claim pp-headline" if item.headline else "pp-claim"
    return f'<details class="{kind}" {marks}>{summary}<dl>{rows}</dl>{_trials(item.readings[1:])}</details>'


def _trials(trials: Sequence[Trial]) -> str:
    words = {True: "✓ agrees", False: "✗ disagrees", None: "–"}
    rows = "".join(
        f"<tr><td>{escape(item.name)}</td><td>{words[item.agrees]}{', but too close' * item.too_close}</td>"
        f"<td>{escape(shown(item.value))}</td></tr>"
        for item in trials
    )
    head = "<tr><th>Other reading</th><th>Result</th><th>We find</th></tr>"
    return f'<table class="pp-trials"><thead>{head}</thead><tbody>{rows}</tbody></table>' if trials else ""
