"""`check` takes right work, whatever its luck, and refuses wrong answers."""

import re

import numpy as np
import pytest

from predprey import STUDIES, InputError, classroom, pit, pulses
from predprey.pulses import analysis as pulses_analysis
from predprey_book import studies
from predprey_book.answers import count_of, key
from predprey_book.pit import lab as pit_lab

# Right: from the chapters' solutions, or a student's own run. Wrong: the likely slip.
ANSWERS = {
    "classroom-lag": {"lag": (8, 21), "cycle": (42, 21)},
    "classroom-by-hand": {"rabbits": (224, 213.2), "foxes": (12.6, 12.24)},
    "classroom-cull": {"rabbits_before": (60, 50), "rabbits_after": (120, 60), "foxes_after": (18, 9)},
    "classroom-first": {"both_species": (460, 46), "rabbits_only": (70, 470), "no_rabbits": (470, 70)},
    "classroom-grass": {"percent_without_limit": (46, 54), "percent_with_limit": (96, 100)},
    "pulses-schedule": {"interval": (23.1, 20), "interval_if_slower": (18.2, 11.5)},
    "pulses-fishery": {"interval": (4.8, 6), "fish_per_visit": (21, 55)},
    "pulses-eleven": {"upper": (88.8, 90), "lower": (11.2, 10)},
    "pulses-half-life": {"percent_at_100": (40, 60), "percent_at_200": (16, 40), "percent_at_300": (6, 0.06)},
    "pulses-design": {"widest_gap": (2.1, 3)},
    "pit-edge": {"noise": (1.45, 1.35)},
    "pit-duration": {
        "percent_high_in_year_300_rich_20_years": (80, 100),
        "percent_high_in_year_300_poor_20_years": (6, 96),
    },
    "pit-average": {"percent_after_ordinary_years": (73, 71), "percent_after_bad_and_good": (49, 73)},
    "pit-peak": {"density": (5 / 7, 0.75), "alpha_0": (34, 24)},
    "pit-absorbing": {"percent_lost_rich": (26, 11), "percent_lost_poor": (87, 40)},
    "pit-type-three": {"percent_extinct_type_2": (10, 4.5), "percent_extinct_type_3": (0, 10)},
    "foxes-walk": {
        "w_foxes_persist": (0.8, 0.5),
        "w_waves": (2.65, 2.3),
        "w_chaos": (3.1, 2.7),
        "w_infeasible": (3.4, 4),
    },
    "foxes-invade": {"least_w": (0.76, 0.67)},
    "foxes-trapping": {"percent_harvested": (7.3, 12.1)},
    "foxes-own-map": {"percent_of_plans": (35, 50)},
}
# Each was worked out apart from the package's declaration, by hand or by a student's own run.
SLIPS = [
    ("classroom-lag", "lag", 19, "from the start"),
    ("classroom-by-hand", "rabbits", 213.2, "newborns"),
    ("classroom-cull", "foxes_after", 9, "halved"),
    ("classroom-first", "rabbits_only", 530, "foxes too"),
    ("classroom-grass", "percent_with_limit", 46, "old game"),
    ("pulses-schedule", "interval_if_slower", 11.5, "halved"),
    ("pulses-fishery", "fish_per_visit", 4.29, "That is H"),
    ("pulses-eleven", "upper", 97.4, "The 4"),
    ("pulses-half-life", "percent_at_100", 60, "eradicated"),
    ("pulses-half-life", "percent_at_200", 40, "100 earlier"),
    ("pulses-half-life", "percent_at_300", 0.06, "Give a percentage"),
    ("pulses-design", "widest_gap", 6.3, "first pulse to the last"),
    ("pit-edge", "noise", 1.6, "Watch the curve"),
    ("pit-duration", "percent_high_in_year_300_poor_20_years", 96, "control ended"),
    ("pit-average", "percent_after_bad_and_good", 73, "cancel"),
    ("pit-peak", "alpha_0", 24, "leaves out A"),
    ("pit-absorbing", "percent_lost_rich", 1.1, "only the last year"),
    ("pit-absorbing", "percent_lost_poor", 5.6, "only the last year"),
    ("pit-type-three", "percent_extinct_type_3", 32, "ever so low"),
    ("foxes-walk", "w_chaos", 2.65, "closed curve"),
    ("foxes-invade", "least_w", 0.67, "leaves out f"),
    ("foxes-trapping", "percent_harvested", 12.1, "only once"),
    ("foxes-own-map", "percent_of_plans", 89, "foxes die out"),
]


def check(exercise, **given):
    return studies.load(exercise.partition("-")[0], "answers").check(exercise, **given)


def test_every_part_is_tried():
    declared = (studies.load(study, "answers").check.exercises for study in STUDIES if studies.has(study, "answers"))
    parts = {label: list(names) for exercises in declared for label, names in exercises.items()}
    assert parts == {label: list(names) for label, names in ANSWERS.items()}


@pytest.mark.parametrize("exercise", ANSWERS)
def test_right_is_taken_and_wrong_refused(exercise):
    right, wrong = ({name: pair[i] for name, pair in ANSWERS[exercise].items()} for i in (0, 1))
    assert check(exercise, **right)
    marks = check(exercise, **wrong)
    assert not marks
    assert repr(marks).count("✗") == len(wrong)
    assert not check(exercise)


@pytest.mark.parametrize(("exercise", "name", "value", "words"), SLIPS)
def test_a_likely_mistake_gets_its_own_hint(exercise, name, value, words):
    assert words in check(exercise, **{name: value}).parts[name]
    assert check(exercise, **{name: 9999}).parts[name] == "✗ 9999 is too high"


def test_every_exercise_has_a_hint_and_none_holds_the_answer():
    assert {slip[0] for slip in SLIPS} == set(ANSWERS)
    for exercise in ANSWERS:
        for name, part in studies.load(exercise.partition("-")[0], "answers").check.exercises[exercise].items():
            label, (low, high), hints = key(name, part)
            numbers = re.findall(r"\d+\.?\d*", " ".join([label, *hints]).replace(",000", "000"))
            assert [number for number in numbers if low <= float(number) <= high] == [], (exercise, name)


@pytest.mark.parametrize("seed", range(2, 6))
def test_a_students_own_luck_is_allowed_for(seed):
    last = classroom.simulate(replicates=1000, seed=seed, final=True)
    assert "✓" in repr(check("classroom-first", no_rabbits=(last.prey == 0).sum()))
    runs = pulses.simulate(replicates=2000, seed=seed, final=True)
    assert "✓" in repr(check("pulses-half-life", percent_at_100=100 * (runs.population > 0).mean()))
    lost = [pulses_analysis.outcomes(pulses.Parameters(interval=gap / 10), 500, seed) for gap in range(30, 70)]
    safe = max(gap / 10 for gap, runs in enumerate(lost, 30) if np.isfinite(runs.eradicated_at).mean() < 0.05)
    assert check("pulses-fishery", interval=safe, fish_per_visit=safe * 4.29)
    lowest = pit.simulate(replicates=1000, seed=seed).groupby("replicate").prey.min()
    assert "✓" in repr(check("pit-absorbing", percent_lost_rich=round(100 * (lowest < 0.01).mean())))
    herds = pit_lab.LAB.outcome(initial_prey=0.2, control_start=50, control_years=20, seed=seed).table
    high = 100 * (herds.query("time == 300").prey > 10).mean()
    assert "✓" in repr(check("pit-duration", percent_high_in_year_300_rich_20_years=high))


def test_the_allowance_is_the_normal_one_for_a_fair_coin():
    assert count_of(10_000, np.arange(10**7) % 2) == pytest.approx((5000 - 3.29 * 50, 5000 + 3.29 * 50), abs=3)


@pytest.mark.parametrize(
    ("exercise", "given", "words"),
    [
        ("pit-peek", {}, "did you mean 'pit-peak'"),
        ("pit-peak", {"densty": 1}, "did you mean 'density'"),
        *(("pit-peak", {"density": value}, "not a number") for value in ("0.71", [0.71], True, float("nan"))),
    ],
)
def test_a_slip_is_named(exercise, given, words):
    with pytest.raises(InputError, match=words):
        check(exercise, **given)
