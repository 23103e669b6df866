import math

import numpy as np
import pytest
from scipy import stats

from predprey.classroom import Parameters, analysis, model, simulate

P = Parameters()


def test_one_simultaneous_generation_has_the_right_moments():
    end = simulate(P.replace(prey_init=200), steps=1, replicates=100_000, seed=0, final=True)
    risk = 1 - math.exp(-0.2)
    assert (end.prey.mean(), end.predators.mean()) == pytest.approx((200 * (1.3 - risk), 9 + 20 * risk), rel=0.002)
    assert end.prey.var() == pytest.approx(200 * (0.21 + risk * (1 - risk)), rel=0.02)


def test_one_sequential_generation_has_the_right_means():
    end = simulate(P.replace(prey_init=200, update="sequential"), steps=1, replicates=100_000, seed=0, final=True)
    escape = math.exp(-0.2)
    assert (end.prey.mean(), end.predators.mean()) == pytest.approx(
        (260 * escape, 0.9 * (10 + 26 * (1 - escape))), rel=0.002
    )


@pytest.mark.parametrize("count", [40, 5000, 500_000_000])
def test_births_are_binomial(count):
    births = (
        simulate(P.replace(prey_init=count, pred_init=0), steps=1, replicates=20_000, seed=0, final=True).prey - count
    )
    points = stats.binom.ppf([0.02, 0.2, 0.5, 0.8, 0.98], count, 0.3)
    assert [(births <= k).mean() for k in points] == pytest.approx(stats.binom.cdf(points, count, 0.3), abs=0.012)


@pytest.mark.parametrize("update", ["simultaneous", "sequential"])
def test_a_huge_meadow_follows_the_mean_field(update):
    p = P.replace(update=update)
    run = simulate(analysis.in_habitat(p, 1e6), steps=40, seed=0)[["prey", "predators"]]
    np.testing.assert_allclose(run / 1e6, model.mean_field(p, 40), rtol=0.01)
    point = analysis.balance_point(p)
    assert model.next_generation(model.constants(p), *point, model.NoLuck) == pytest.approx(point)


@pytest.mark.parametrize("b", [0.1, 0.3, 0.8])
@pytest.mark.parametrize("hunting", [0.02, 0.08])
def test_spiral_factor_matches_the_determinant(b, hunting):
    determinant = 0.9 - 0.1 * math.log(1 - b) * (1 - b**2) / b
    assert analysis.spiral_factor(P.replace(prey_birth_rate=b, predation_rate=hunting)) ** 2 == pytest.approx(
        determinant
    )


def test_lotka_volterra_keeps_its_invariant():
    rabbits, foxes = analysis.lotka_volterra(P).T
    assert np.ptp(0.002 * rabbits - 0.1 * np.log(rabbits) + 0.02 * foxes - 0.3 * np.log(foxes)) < 1e-6


def test_a_runaway_stops_at_its_last_real_count():
    p = P.replace(pred_init=0, prey_birth_rate=1)
    run = simulate(p, steps=200, seed=0)
    assert run.prey.tolist() == [50 * 2**time for time in range(25)]
    assert simulate(p, steps=200, seed=0, final=True).to_numpy().tolist() == [[0, 24, 50 * 2**24, 0]]


def test_peaks_lows_and_ends_of_a_made_up_run():
    rabbits, foxes = [10, 40, 30, 8, 12, 20, 90], [9, 4, 6, 7, 3, 1, 0]
    row = analysis.fates_of(np.array([rabbits, foxes], float).T[None]).iloc[0]
    expected = {
        "rabbit_peak": 40,
        "rabbit_low": 8,
        "fox_peak": 7,
        "fox_low": 0,
        "recovery": 2,
        "lag": 2,
        "coexist_until": 6,
    }
    assert row[list(expected)].to_dict() == expected


def test_foxes_breed_only_if_they_kill():
    foxes = simulate.runs(Parameters(prey_init=0, pred_init=100, pred_birth_rate=1), 20, 200, 0).states[:, :, 1]
    assert np.diff(foxes).max() == 0


def test_a_billion_foxes_kill_every_rabbit_and_no_more():
    ends = simulate(Parameters(prey_birth_rate=0, pred_init=10**9), steps=1, replicates=200, seed=0, final=True)
    assert set(ends.prey) == {0}


def test_a_cycle_near_balance_takes_as_long_as_its_eigenvalue_says():
    p = Parameters(predation_rate=2e-8)
    rabbits, foxes = analysis.balance_point(p)
    b, d, skill = 0.3, 0.1, -np.log(0.7)
    trace, determinant = 2 - d + d * skill * (1 - b) / b, 1 - d + d * skill * (1 - b**2) / b
    lengths = analysis.cycle_lengths(p.replace(prey_init=round(1.05 * rabbits), pred_init=round(foxes)), 50)
    assert np.median(lengths) == pytest.approx(2 * np.pi / np.arccos(trace / 2 / determinant**0.5), rel=0.01)


def test_a_start_that_keeps_its_place_gives_the_same_swing():
    moved = analysis.keeping_place(Parameters(), Parameters(pred_birth_rate=0.05))
    np.testing.assert_allclose(model.mean_field(moved)[:, 1], model.mean_field(Parameters())[:, 1], rtol=1e-9)
