"""A scorecard as HTML: the headline claims, then the rest in a fold."""

from collections.abc import Sequence
from html import escape

from predprey.common.claims import FIRMNESS, VERDICTS, Claim, Scorecard, Trial, Verdict, shown, standing


def card_html(card: Scorecard) -> str:
    headlines = "".join(_entry(item) for item in card if item.headline)
    rest = Scorecard(item for item in card if not item.headline)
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
