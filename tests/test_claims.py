import os
import re
from dataclasses import asdict, replace

import pytest

from predprey import STUDIES
from predprey_book import studies
from predprey_book.claims.cache import sharing
from predprey_book.claims.evidence import Missing

# Every claim, by verdict and firmness. The chapters' prose rests on these.
PINNED = {
    "classroom": {
        ("not-checkable", None): "fixed-seed no-kill-no-cub kills-bounded",
        ("not-reproduced", "depends-on-reading"): (
            "deaths-dampen foxes-follow-at-once boom-destabilises-simultaneous conversion-steady"
        ),
        ("not-reproduced", "firm"): "no-overlap",
        ("reproduced-with-assumption", "depends-on-reading"): (
            "overhunting boom-crash conversion-booms conversion-crashes deaths-cap-foxes "
            "conversion-starves hunting-worst start-predator-heavy unstable-balance"
        ),
        ("reproduced-with-assumption", "firm"): (
            "lag boom-rabbits boom-foxes boom-destabilises-sequential random-seeds random-timing births-recovery "
            "births-peaks hunting-collapse start-prey-heavy small-populations unlike-textbook lynx-and-hare"
        ),
    },
    "pulses": {
        ("not-checkable", None): "reduction-continuous cyclic-sharp food-webs",
        ("not-reproduced", "depends-on-reading"): "rare-eradicates-more cyclic-quicker-frequent",
        ("reproduced-with-assumption", "depends-on-reading"): (
            "rare-switches-sooner cyclic-quicker-rare rare-quicker pulses-beat-continuous"
        ),
        ("reproduced-with-assumption", "firm"): (
            "pulses-lower frequent-like-continuous rare-pulses slow-growth heavy-removal bimodal more-variable "
            "quick-succession equilibrium stochastic-gradual cyclic-eradicates-less proportional nearly-linear"
        ),
        ("not-reproduced", "firm"): "reduction-cyclic reduction-stochastic",
    },
    "pit": {
        ("not-checkable", None): "no-wolves theta-fit moderate-sensitivity",
        ("not-reproduced", "firm"): (
            "predation-peak deterministic-pits extinction-rich extinction-poor predation-sd table2"
        ),
        ("reproduced", "firm"): "one-equilibrium-rich one-equilibrium-poor shallow-dip start-deterministic",
        ("reproduced-with-assumption", "depends-on-reading"): (
            "numerical-response "
            "calm-mode-rich calm-mode-poor calm-safe low-mode-rich high-mode-rich antimode-rich "
            "pits-likelier-in-rich one-low-state robust-correlation control-poor"
        ),
        ("reproduced-with-assumption", "firm"): (
            "noise-makes-pits poor-is-worse pits-in-both stationary within-banff fast-growth-helps "
            "pits-in-fast-prey pits-are-robust growth-noise robust-lag robust-start "
            "noise-lowers-curve control-rich"
        ),
        ("reproduced-with-assumption", "too-close-to-call"): "low-mode-poor",
    },
    "foxes": {
        ("not-checkable", None): "low-fecundity traversal-order literature",
        ("not-reproduced", "depends-on-reading"): "domain-b-stays steady-basin-grows",
        ("reproduced-with-assumption", "depends-on-reading"): (
            "interaction-causes-waves more-predictable domain-b-narrows foxes-barely-notice capture-a "
            "basins-barely-move"
        ),
        ("reproduced-with-assumption", "firm"): (
            "rodent-sequence two-routes rodent-multistability foxes-alone more-variety three-fixed-points "
            "all-modes transcritical foxes-follow neimark-sacker foxes-drive-rodents domain-a domain-b "
            "third-scenario half-saturation consumption prey-harvest-stabilises fox-loss-narrows fox-led-expands "
            "mostly-stabilises capture-b two-cycle-vanishes waves-between waves-move-up harvest-destabilises "
            "long-period envelope onset-delayed fox-harvest-stabilises multistability-grows fox-loss-grows "
            "windows three-cycle-stays fox-harvest-steadies-b"
        ),
    },
}

# A deliberately wrong model, and claims that it must break.
WRONG = [
    ("classroom", {"prey_birth_rate": 0.7}, "unstable-balance start-predator-heavy"),
    ("classroom", {"pred_birth_rate": 0.0}, "start-prey-heavy"),
    (
        "classroom",
        {"predation_rate": 2e-6, "prey_init": 500_000, "pred_init": 150_000},
        "small-populations unlike-textbook",
    ),
    ("pulses", {"removal": "proportion"}, "pulses-lower bimodal rare-pulses cyclic-eradicates-less"),
    ("pit", {"max_kill_rate": 5}, "noise-makes-pits predation-sd pits-are-robust noise-lowers-curve"),
    ("pit", {"growth_rate": 0.14}, "one-equilibrium-rich shallow-dip start-deterministic noise-makes-pits"),
    ("foxes", {"competition_ratio": 0.5}, "rodent-sequence domain-a domain-b"),
    ("foxes", {"consumption": 0}, "interaction-causes-waves foxes-drive-rodents"),
]
EXTREME = [
    ("classroom", {"prey_birth_rate": 1, "pred_death_rate": 1}),
    ("classroom", {"predation_rate": 0, "prey_init": 0}),
    ("classroom", {"pred_init": 0, "prey_init": 10**9}),
    ("pulses", {"removal_rate": 0, "interval": 500}),
    ("pulses", {"initial_population": 0}),
    ("pit", {"max_kill_rate": 0, "environment_sd": 0, "initial_prey": 0}),
    ("pit", {"max_kill_rate": 40, "growth_rate": 3, "predation_sd": 5}),
    ("foxes", {"prey_harvest": 1}),
    ("foxes", {"initial_predator_young": 0, "initial_predator_adult": 0, "half_saturation": 100}),
]


def replication(study):
    return studies.load(study, "claims").REPLICATION


def main_reading(study, names=(), seed=None, **changes):
    """Each claim, or each of those named, under one reading alone, which is quicker."""
    whole = replication(study)
    checks = [item for item in whole.checks if not names or item.claim.id.partition(".")[2] in names]
    alone = replace(whole, readings=(), checks=checks)
    card = alone.run(alone.setting(None, alone.main.seed if seed is None else seed, changes))
    return {item.id.removeprefix(f"{study}."): item for item in card}


@pytest.fixture(scope="module", params=PINNED)
def card(request):
    return studies.load(request.param, "claims").check()


def test_verdicts_and_firmness(card):
    pinned = {name: result for result, names in PINNED[card[0].study].items() for name in names.split()}
    assert {item.id.partition(".")[2]: (item.verdict, item.firmness) for item in card} == pinned


def test_headlines_readings_and_close_calls_are_few(card):
    assert 3 <= sum(item.headline for item in card) <= 8
    listed = [item.name for item in replication(card[0].study).readings]
    assert 8 <= len(set(listed)) == len(listed) <= 20
    assert {trial.name for item in card for trial in item.readings} == {"main reading", *listed}
    assert sum(item.firmness == "too-close-to-call" for item in card) < len(card) / 10


@pytest.mark.parametrize("seed", range(2, 2 + int(os.environ.get("PREDPREY_SEEDS", "1"))))
def test_another_seed_changes_no_verdict(card, seed):
    clear = {item.id.partition(".")[2]: item for item in card if item.firmness != "too-close-to-call"}
    pairs = list(zip(clear.values(), main_reading(card[0].study, clear, seed).values(), strict=True))
    assert [old.id for old, new in pairs if old.verdict != new.verdict] == []
    assert any(old.our_value != new.our_value for old, new in pairs)


@pytest.mark.parametrize("study", STUDIES)
@sharing()
def test_a_reading_that_is_left_out_does_not_bear_on_the_claim(study):
    whole = replication(study)
    small = replace(whole.main, scale=1 / 16)
    planned = {(reading.name, check.claim.id) for reading, check in whole.plan(whole.main)}

    def found(check, setting):
        try:
            return check.measure(setting)
        except Missing as absent:
            return str(absent)

    for check in (item for item in whole.checks if item.measure and item.claim.rule):
        usual = found(check, small)
        for reading in whole.readings:
            if (reading.name, check.claim.id) not in planned:
                assert found(check, small.changed(reading.changes)) == usual, (check.claim.id, reading.name)


@pytest.mark.parametrize(("study", "changes", "broken"), WRONG)
def test_a_wrong_model_flips_verdicts(study, changes, broken):
    found = main_reading(study, broken.split(), **changes)
    assert {name: found[name].verdict for name in broken.split()} == dict.fromkeys(broken.split(), "not-reproduced")


def test_a_failed_check_can_pass():
    assert main_reading("classroom", ["no-overlap"], pred_death_rate=1)["no-overlap"].verdict == "reproduced"


def test_a_real_claim_on_its_line_is_too_close_to_call():
    # About a quarter of these runs lose their rabbits, and the rule asks for over a quarter.
    found = main_reading("classroom", ["overhunting"], pred_death_rate=0.18)
    assert found["overhunting"].firmness == "too-close-to-call"


@pytest.mark.parametrize(("study", "changes"), EXTREME)
def test_what_does_not_exist_is_reported_in_words(study, changes, monkeypatch):
    monkeypatch.setattr("predprey_book.claims.replication.GENEROUS", (0.25,))  # the words do not need a large sample
    found = main_reading(study, **changes).values()
    assert not re.search(r"\b(nan|inf)\b", str([asdict(item) for item in found]))
    assert any(item.verdict == "not-checkable" and "nothing to measure" in item.note for item in found)
