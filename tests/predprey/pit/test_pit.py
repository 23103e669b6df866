import numpy as np
import pytest
from scipy.special import expit, logit

from predprey import InputError
from predprey.pit import Parameters, analysis, chain, model, simulate
from predprey_book.pit import measures

P = Parameters()


def as_published(p, e, f):
    """The equations word for word, with none of the model's rearrangements."""
    n = [p.initial_prey]
    for t in range(len(e)):
        kills = p.max_kill_rate * n[t] ** (p.kill_shape + 1) / (p.kill_half_saturation + n[t] ** (p.kill_shape + 1))
        before = n[max(t - 1, 0)]
        wolves = p.min_predators + (p.max_predators - p.min_predators) * before / (p.predator_half_saturation + before)
        killed = expit(logit(p.additive_share * kills * wolves / (1000 * n[t])) + f[t])
        n.append(n[t] * np.exp(p.growth_rate * (1 - (n[t] / p.capacity) ** p.theta) + e[t]) * (1 - killed))
    return n


@pytest.mark.parametrize("p", [P, P.replace(theta=2.5, kill_shape=0.5, capacity=7), P.replace(kill_shape=1)])
def test_kernel_follows_the_published_equations(p):
    normals = np.random.default_rng(0).standard_normal((60, 2, 1))
    expected = as_published(p, *model.noises(p, normals[:, 0, 0], normals[:, 1, 0]))
    np.testing.assert_allclose(model.follow(p, normals)[0], expected, rtol=1e-9)


def test_noises_have_the_stated_spread_and_correlation():
    e, f = model.noises(P, *np.random.default_rng(0).standard_normal((2, 200_000)))
    assert (e.std(), f.std(), np.corrcoef(e, f)[0, 1]) == pytest.approx((0.1, 1.75, 0.7), rel=0.01)


def test_without_noise_it_is_the_deterministic_model():
    prey = simulate(P.replace(environment_sd=0, predation_sd=0), seed=1).prey
    np.testing.assert_allclose(prey, as_published(P, np.zeros(500), np.zeros(500)), rtol=1e-11)
    assert [prey.iloc[-1]] == pytest.approx(analysis.equilibria(P))


@pytest.mark.parametrize("capacity", [20, 5])
def test_simulation_matches_the_transition_matrix(capacity):
    p, herds = P.replace(capacity=capacity), 40_000
    prey, chances = chain.distribution(p, 500)
    simulated = np.sort(analysis.finals([p], herds, lag=False)[0])
    below = np.searchsorted(simulated, prey * np.exp(chain.STEP / 2)) / herds
    assert abs(below - chances.cumsum()).max() < 1.95 / herds**0.5  # Kolmogorov-Smirnov, 99.9%


def test_spells_match_counted_ones():
    p = P.replace(capacity=5)
    prey = model.follow(p, np.random.default_rng(0).standard_normal((20_000, 2, 100)), lag=False)
    side = np.where(prey < analysis.IN_PIT, 1, np.where(prey > 2.5, 2, 0))
    latest = np.maximum.accumulate(np.where(side > 0, np.arange(side.shape[1]), 0), axis=1)
    state = np.take_along_axis(side, latest, axis=1)
    entries = (np.diff(state) == -1).sum()
    assert chain.spells(p) == pytest.approx(((state == 1).sum() / entries, (state == 2).sum() / entries), rel=0.06)


def test_averaged_growth_matches_sampling():
    f = np.random.default_rng(0).normal(0, 1.75, 1_000_000)
    sampled = np.log(model.next_year(P, 0.7, model.wolves(P, 0.7), 0, f) / 0.7).mean()
    assert analysis.averaged_growth(P, 0.7) == pytest.approx(sampled, abs=0.002)


def test_the_pit_opens_at_the_critical_noise():
    tau = analysis.critical_noise(P)
    counts = [
        len(analysis.equilibria(P.replace(predation_sd=tau + d), analysis.averaged_growth)) for d in (-0.01, 0.01)
    ]
    assert counts == [1, 3]


def test_predation_peaks_where_calculus_says():
    assert analysis.predation_peak(P) == pytest.approx(5 / 7, abs=1e-4)


def test_sweeps_use_the_same_luck_as_simulate():
    np.testing.assert_array_equal(analysis.finals([P], 1300)[0], simulate(replicates=1300, seed=1, final=True).prey)


def test_landmarks_of_a_known_mixture():
    rng = np.random.default_rng(0)
    found = analysis.landmarks(np.append(rng.normal(5, 2, 50_000), rng.normal(15, 2, 50_000)), 20)
    assert [found[name] for name in ("low_mode", "antimode", "high_mode")] == pytest.approx([5, 10, 15], abs=0.3)


def test_wolves_that_could_kill_every_elk_are_refused():
    with pytest.raises(InputError, match="max_kill_rate = 41"):
        P.replace(max_kill_rate=41)


def test_without_wolves_the_one_equilibrium_is_the_capacity():
    assert analysis.equilibria(Parameters(max_kill_rate=0)) == pytest.approx([20])


def test_herds_freed_by_control_are_among_those_that_it_follows():
    poor = Parameters(capacity=5)
    course, freed = analysis.wolf_control(poor, 20, 8000), analysis.stay_high(poor, 20, 10, 8000)
    assert len(freed) / course.herds[0] == pytest.approx(course.high[20], abs=0.03)
    assert freed.mean() * course.high[20] == pytest.approx(course.high[30], abs=0.04)


def test_the_share_that_a_state_holds_matches_the_transition_matrix():
    """The matrix leaves out the wolves' lag, so the two agree only roughly."""
    p = Parameters()
    low, threshold, high = analysis.equilibria(p, analysis.averaged_growth)
    ends = [chain.distribution(p.replace(initial_prey=start), 20) for start in (low, high)]
    below = [chances[prey < threshold].sum() for prey, chances in ends]
    found = [share.value for share in measures.held(p, 20, 4000, 1)]
    assert found == pytest.approx([below[0], 1 - below[1]], abs=0.02)
    assert measures.held(p.replace(predation_sd=1), 20, 100, 1) is None
