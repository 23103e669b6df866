"""Checking a study's claims under each of its readings."""

import math
import os
import pickle
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from predprey.common.checksums import digest
from predprey.common.draft import is_quick
from predprey.common.ensemble import Randomness, Size
from predprey.common.validation import Checked, InputError
from predprey_book.book import KEEP_VARIABLE, built_figures
from predprey_book.claims.cache import sharing
from predprey_book.claims.evidence import CLOSE, Estimate, Missing, Z
from predprey_book.claims.readings import Reading, Setting, alternatives
from predprey_book.claims.scorecard import Claim, Firmness, Scorecard, Trial, Value, Verdict

OTHER_READINGS = 0.25  # their first sample, relative to the main reading's
GENEROUS = (1, 2, 4, 8)  # a close result is measured again, with up to so many times the sample
BUILT_IN = "This is true of the model by construction, so it is no evidence. The package's tests hold it."


class Finding(NamedTuple):
    """What a claim measures under one reading. With no `lead`, the value is shown but tests nothing."""

    value: Estimate | float | str
    lead: float | None  # see `evidence`
    uncertainty: str = ""  # if the value's own error bars do not tell it all


Measure = Callable[[Any], Finding]
Results = list[tuple[Reading, Finding | Missing]]


class Check(NamedTuple):
    claim: Claim  # its words, with no result yet
    bears: tuple[str, ...]  # the choices, or the single settings, that can change what it measures
    measure: Measure | None


@dataclass
class Replication:
    """A study's main reading, its other readings, and the claims that are declared on it."""

    study: str
    main: Setting
    readings: Sequence[Reading]
    varies: tuple[str, ...] = ()  # parameters that the claims set for themselves
    refuse: Callable[[Any], None] | None = None  # raises InputError for a setting that is too much work
    checks: list[Check] = field(default_factory=list)

    def claim(
        self,
        name: str,
        where: str,
        statement: str,
        *,
        rule: str,
        bears: tuple[str, ...] = (),
        source: Value = "no number given",
        assumption: str = "",
        note: str = "",
        headline: bool = False,
    ) -> Callable[[Measure], Measure]:
        """Declare a claim. It decorates the function that measures it under a `Setting`."""
        words = f"{self.study}.{name}", self.study, where, statement
        blank = Claim(*words, source, None, "", rule, "not-checkable", assumption, note, headline)

        def declare(measure: Measure) -> Measure:
            self.checks.append(Check(blank, bears, measure))
            return measure

        return declare

    def not_checkable(self, name: str, where: str, statement: str, *, reason: str, source: Value = None) -> None:
        words = f"{self.study}.{name}", self.study, where, statement
        self.checks.append(Check(Claim(*words, source, None, "", "", "not-checkable", note=reason), (), None))

    def setting(self, p: Checked | None, seed: Randomness, changes: Mapping[str, Any]) -> Setting:
        """The main reading with a reader's own parameters, seed and changes, all checked."""
        if p is not None and not isinstance(p, type(self.main.p)):
            raise InputError(f"parameters must be a predprey.{self.study}.Parameters, not {p!r}")
        if seed is None or isinstance(seed, np.random.Generator):
            seed = int(np.random.default_rng(seed).integers(2**63))
        seed = Size(replicates=1, steps=0, seed=seed).seed
        own = replace(self.main, p=p or self.main.p, seed=seed).changed(changes)
        if self.refuse:
            self.refuse(own)
        return own

    def check(self, p: Checked | None, seed: Randomness, changes: Mapping[str, Any]) -> Scorecard:
        own = self.setting(p, seed, changes)
        return _once(digest(self.study, own), lambda: self.run(own))

    def plan(self, own: Setting) -> list[tuple[Reading, Check]]:
        """Every measurement to be made. It goes reading by reading, since a reading's claims share their runs."""
        first = Reading("", "main reading" if own.values() == self.main.values() else "your reading", "", {})
        return [
            (reading, check)
            for reading in (first, *alternatives(self.readings, self.main, own))
            for check in self.checks
            if check.measure and (reading is first or {reading.choice, *reading.changes} & set(check.bears))
        ]

    def run(self, own: Setting, advance: Callable[[], None] = lambda: None) -> Scorecard:
        results: dict[str, Results] = {check.claim.id: [] for check in self.checks}
        with sharing():
            for reading, check in self.plan(own):
                scales = (OTHER_READINGS, 1) if reading.changes else GENEROUS
                results[check.claim.id].append((reading, _measured(check, reading, own, *scales)))
                advance()
            settled = [(check.claim, _settled(check, results[check.claim.id], own)) for check in self.checks]
        return Scorecard(_judged(*pair) for pair in settled)


def _once(name: str, check: Callable[[], Scorecard]) -> Scorecard:
    """In a build, a figure notebook leaves the claims that it checked among its files, and the pages read them.

    A page leaves nothing, so what its code does can reach no other page, and no later build.
    """
    file, figures = f".claims-{name}", built_figures()
    if figures and (kept := sorted(figures.glob(f"*/{file}"))):
        return pickle.loads(kept[0].read_bytes())
    result = check()
    if folder := os.environ.get(KEEP_VARIABLE):
        with suppress(OSError):
            Path(folder, file).write_bytes(pickle.dumps(result))
    return result


def _measured(check: Check, reading: Reading, own: Setting, *scales: float) -> Finding | Missing:
    """Measure at each size of sample in turn, until the result is clear. A draft stops at the first."""
    assert check.measure
    try:
        found = check.measure(replace(own.changed(reading.changes), scale=scales[0]))
    except Missing as absent:
        return absent
    except InputError as error:  # laid over a reader's own values, a comparison can leave the model's range
        return Missing(str(error))
    return _clearer(check, reading, own, found, *scales)


def _clearer(check: Check, reading: Reading, own: Setting, found: Finding, *scales: float) -> Finding | Missing:
    """Go on from what was found at the first scale. A lead grows as its root, which tells which are worth trying."""
    done, *larger = scales
    if is_quick() or not larger or not _is_close(found):
        return found
    enough = [scale for scale in larger if abs(found.lead or 0) * math.sqrt(scale / done) > 1.2 * CLOSE]
    return _measured(check, reading, own, *enough or larger[-1:])


def _settled(check: Check, results: Results, own: Setting) -> Results:
    """If only close readings keep a claim from being firm, give each a generous sample, until one still differs."""
    trials = [_trial(*result) for result in results]
    dissent = [i for i, item in enumerate(trials) if {item.agrees, trials[0].agrees} == {True, False}]
    if not dissent or trials[0].too_close or not all(trials[i].too_close for i in dissent):
        return results
    settled: list[Any] = results.copy()
    for i in sorted(dissent, key=lambda i: -abs(settled[i][1].lead)):
        reading, found = settled[i]
        settled[i] = reading, _clearer(check, reading, own, found, *GENEROUS)
        if _trial(*settled[i]).agrees == trials[i].agrees:
            break
    return settled


def _is_close(found: Finding) -> bool:
    return found.lead is not None and bool(abs(found.lead) < CLOSE)


def _trial(reading: Reading, found: Finding | Missing) -> Trial:
    if isinstance(found, Missing):
        return Trial(reading.name, reading.choice, f"nothing to measure: {found}", None)
    value = found.value.value if isinstance(found.value, Estimate) else found.value
    agrees = None if found.lead is None else bool(found.lead > 0)
    return Trial(
        reading.name, reading.choice, value if isinstance(value, str) else float(value), agrees, _is_close(found)
    )


def _uncertainty(found: Finding) -> str:
    if found.lead is None or math.isinf(found.lead):
        return found.uncertainty or "none from sampling"
    distance = "over 100" if abs(found.lead) > 100 else f"{abs(found.lead):.1f}"
    bar = "each ± is a 99% interval" if "±" in str(found.value) else ""
    if isinstance(found.value, Estimate):
        bar = f"±{Z * found.value.error:.2g} (99%)"
    return "; ".join(filter(None, [found.uncertainty or bar, f"{distance} standard errors from the rule's line"]))


def _judged(blank: Claim, results: Results) -> Claim:
    if not results:
        return blank
    found, trials = results[0][1], tuple(_trial(*result) for result in results)
    if isinstance(found, Missing):
        return replace(blank, note=f"Under this reading there is nothing to measure: {found}.", readings=trials)
    main, *others = trials
    measured = replace(blank, our_value=main.value, uncertainty=_uncertainty(found), readings=trials)
    if main.agrees is None:
        return measured
    success: Verdict = "reproduced-with-assumption" if blank.assumption else "reproduced"
    depends_on = tuple(dict.fromkeys(item.choice for item in others if item.agrees not in (None, main.agrees)))
    firmness: Firmness = "too-close-to-call" if main.too_close else "depends-on-reading" if depends_on else "firm"
    verdict = success if main.agrees else "not-reproduced"
    return replace(measured, verdict=verdict, firmness=firmness, depends_on=depends_on)
