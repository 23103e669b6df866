"""Verdicts and firmness, on a coin whose bias is known."""

import numpy as np
import pytest

from predprey import InputError
from predprey.common.validation import Checked
from predprey_book.claims.evidence import Missing, above, mean
from predprey_book.claims.readings import Reading, Setting
from predprey_book.claims.replication import Finding, Replication


class Coin(Checked):
    bias: float = 0.6


class Choices(Checked):
    lands: bool = True


READINGS = (
    Reading("the bias", "lighter", "", {"bias": 0.3}),
    Reading("the landing", "on its edge", "", {"lands": False}),
)


def judged(line, seed=1, **changes):
    """The claim that heads come up in more than a share `line` of the tosses."""
    study = Replication("coin", Setting(Coin(), Choices(), 1), READINGS)

    @study.claim("heads", "", "<b>Heads</b>", rule="", bears=("the bias", "the landing"), headline=True)
    def measure(s):
        if not s.choices.lands:
            raise Missing("it never falls")
        heads = mean(np.random.default_rng(s.seed).random(s.size(4000)) < s.p.bias)
        return Finding(heads, above(heads, line))

    return study.run(study.setting(None, seed, changes))


@pytest.mark.parametrize(
    ("line", "verdict", "firmness", "depends_on"),
    [
        (0.1, "reproduced", "firm", ()),
        (0.9, "not-reproduced", "firm", ()),
        (0.45, "reproduced", "depends-on-reading", ("the bias",)),
        (0.575, "reproduced", "depends-on-reading", ("the bias",)),  # close at first, but not in a generous sample
    ],
)
def test_firmness_follows_from_the_tosses(line, verdict, firmness, depends_on):
    (claim,) = judged(line)
    assert (claim.verdict, claim.firmness, claim.depends_on) == (verdict, firmness, depends_on)


def test_a_verdict_that_the_seed_decides_is_too_close_to_call():
    claims = [judged(0.6, seed)[0] for seed in range(10)]
    assert {claim.verdict for claim in claims} == {"reproduced", "not-reproduced"}
    assert {claim.firmness for claim in claims} == {"too-close-to-call"}


def test_a_missing_measurement_is_no_disagreement():
    (claim,) = judged(0.1)
    assert [(trial.name, trial.agrees) for trial in claim.readings[1:]] == [("lighter", True), ("on its edge", None)]
    (claim,) = judged(0.1, lands=False)
    assert (claim.verdict, claim.firmness, claim.our_value) == ("not-checkable", None, None)
    assert "it never falls" in claim.note


def test_a_readers_own_reading_is_compared_with_the_books():
    (claim,) = judged(0.45, bias=0.3)
    assert [trial.name for trial in claim.readings] == ["your reading", "the bias as in the book", "on its edge"]
    assert (claim.verdict, claim.depends_on) == ("not-reproduced", ("the bias",))


def test_an_unknown_setting_is_refused():
    with pytest.raises(InputError, match="did you mean 'lands'"):
        judged(0.5, land=False)


def test_words_stay_text_in_the_scorecard():
    assert "&lt;b&gt;Heads" in judged(0.1)._repr_html_()


@pytest.mark.parametrize(("second", "generous", "firmness"), [(9, [1, 2], "firm"), (-9, [2], "depends-on-reading")])
def test_close_readings_get_a_generous_sample_until_one_still_differs(second, generous, firmness):
    readings = [Reading("the bias", str(n), "", {"bias": n}) for n in (1, 2)]
    study, measured = Replication("coin", Setting(Coin(), Choices(), 1), readings), []

    @study.claim("heads", "", "", rule="", bears=("the bias",))
    def measure(s):
        if s.scale <= 1:
            return Finding("", {1: -1, 2: -3}.get(s.p.bias, 9))
        measured.append(s.p.bias)
        return Finding("", second if s.p.bias == 2 else 9)

    assert (study.run(study.main)[0].firmness, sorted(measured)) == (firmness, generous)


@pytest.mark.parametrize(("lead", "tried"), [(6, [1]), (4.5, [1, 2]), (3.5, [1, 4]), (-3.5, [1, 4]), (1, [1, 8])])
def test_a_close_result_gets_the_least_sample_that_should_clear_it(lead, tried):
    study, scales = Replication("coin", Setting(Coin(), Choices(), 1), []), []

    @study.claim("heads", "", "", rule="")
    def measure(s):
        scales.append(s.scale)
        return Finding("", lead * s.scale**0.5)

    assert (study.run(study.main)[0].firmness, scales) == ("firm" if abs(lead) > 1 else "too-close-to-call", tried)
