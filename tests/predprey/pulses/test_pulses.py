import numpy as np
import pytest
from scipy.integrate import solve_ivp

from predprey import InputError
from predprey.pulses import Parameters, analysis, model, simulate

P = Parameters()
CYCLIC, STEADY = P.replace(timing="cyclic"), P.replace(timing="continuous")


def solved(p, pulses=(), size=0.0):
    """scipy's answer: the population at whole times, the mean of the last 40, and the time of eradication."""

    def change(_time, state):
        share = state[0] / p.capacity if p.removal == "proportion" else 1
        taken = p.removal_rate * share * (p.timing == "continuous")
        return p.growth_rate * state[0] * (1 - state[0] / p.capacity) - taken, state[0] * (now >= 60)

    def gone(_time, state):
        return state[0]

    gone.terminal = True
    state, now, counts = np.array([p.start, 0.0]), 0.0, np.zeros(101)
    counts[0] = p.start
    for stop in sorted({*range(1, 101), *pulses}):
        leg = solve_ivp(
            change,
            (now, stop),
            state,
            rtol=1e-11,
            atol=1e-20,
            events=gone,
            method="DOP853",
            first_step=(stop - now) / 9,
        )
        state, now = leg.y[:, -1] - [size * (stop in pulses), 0], stop
        if leg.status == 1 or state[0] <= 0:
            return counts, state[1] / 40, leg.t[-1]
        if stop == int(stop):
            counts[int(stop)] = state[0]
    return counts, state[1] / 40, np.inf


def ours(p, seed=0):
    run = model.ensemble(p, np.random.default_rng(seed), 1, 100, np.arange(101.0))
    return run.counts[0], run.response[0], run.eradicated_at[0]


def assert_same(found, expected):
    for a, b in zip(found, expected, strict=True):
        np.testing.assert_allclose(a, b, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "p", [P, P.replace(pulse_size="budget"), CYCLIC, P.replace(initial_population=250, interval=5)]
)
def test_events_match_the_ode_solver(p, seed):
    pulses = model.pulse_times(model.constants(p), np.random.default_rng(seed), 100).tolist()
    size = p.removal_rate * (100 / len(pulses) if p.pulse_size == "budget" else p.interval)
    assert_same(ours(p, seed), solved(p, pulses, size))


@pytest.mark.parametrize(
    "change",
    [
        {},
        {"timing": "none", "initial_population": 3},
        {"removal_rate": 0, "initial_population": 300},
        {"removal_rate": 10.75},
        {"growth_rate": 0.5, "removal_rate": 12.5},  # exactly r K / 4
        {"growth_rate": 0.5, "removal_rate": 12.5, "initial_population": 45},
        {"removal_rate": 11.1},
        {"removal_rate": 40, "initial_population": 400},
        {"initial_population": 11},
        {"removal": "proportion"},
        {"removal": "proportion", "removal_rate": 50},
    ],
)
def test_steady_removal_matches_the_ode_solver(change):
    assert_same(ours(STEADY.replace(**change)), solved(STEADY.replace(**change)))


@pytest.mark.parametrize("timing", ["cyclic", "stochastic"])
def test_short_intervals_approach_the_continuous_equilibrium(timing):
    equilibrium = 50 * (1 + np.sqrt(1 - 4 * 4.29 / 43))
    response = analysis.outcomes(P.replace(timing=timing, interval=0.01), 200).response
    assert response.mean() == pytest.approx(equilibrium, abs=0.04)


@pytest.mark.parametrize("interval", [0.5, 5, 12.9, 25])
def test_survival_threshold_from_both_sides(interval):
    edge = 100 * np.tanh(0.43 * interval / 4) / interval
    cases = [CYCLIC.replace(interval=interval, removal_rate=edge * factor) for factor in (0.999, 1.001)]
    assert [simulate(case, steps=20_000, final=True).population[0] > 0 for case in cases] == [True, False]
    assert analysis.survivable_interval(P.replace(removal_rate=edge)) == pytest.approx(interval)


@pytest.mark.parametrize("size", ["rate", "budget"])
def test_an_interval_beyond_the_horizon_removes_nothing(size):
    assert simulate(CYCLIC.replace(interval=101, pulse_size=size)).population.tolist() == pytest.approx([100] * 101)


def test_a_pulse_at_the_horizon_counts():
    assert simulate(CYCLIC.replace(interval=100, removal_rate=0.3)).population.tolist()[-2:] == pytest.approx([100, 70])
    assert (
        len(model.pulse_times(model.constants(CYCLIC.replace(interval=1.1)), None, 55)) == 50
    )  # 50 x 1.1 > 55 in floats


def test_random_pulses_are_a_poisson_process():
    rng = np.random.default_rng(0)
    counts = np.array([len(model.pulse_times(model.constants(P), rng, 100)) for _ in range(20_000)])
    assert (counts.mean(), counts.var()) == pytest.approx((100 / 12.9, 100 / 12.9), rel=0.03)


def test_proportional_pulses_keep_the_continuous_mean():
    assert ours(CYCLIC.replace(removal="proportion", interval=10))[1] == pytest.approx(100 - 4.29 / 0.43)


def test_the_start_follows_the_capacity():
    assert simulate(P.replace(capacity=250), steps=0).population.tolist() == [250]


def test_an_endless_run_is_refused():
    with pytest.raises(InputError, match="interval = 1e-12"):
        simulate(P.replace(interval=1e-12))


@pytest.mark.parametrize("first", ["cyclic-at-start", "at-start"])
def test_a_schedule_can_open_with_a_pulse(first):
    counts, response, end = ours(CYCLIC.replace(first_pulse=first, pulse_size="budget"))
    size = 429 / 8
    later = solved(CYCLIC.replace(initial_population=100 - size), 12.9 * np.arange(1, 8), size)
    assert_same((counts, response, end), later)
    assert (ours(P.replace(first_pulse=first))[0][0] < 100) == (first == "at-start")


@pytest.mark.parametrize("interval", [12.9, 20, 24])
def test_a_budget_has_one_sharp_edge_where_the_formula_puts_it(interval):
    plan = analysis.PAPER.replace(interval=interval)
    shares = analysis.sweep(plan, "removal_rate", np.arange(2, 8, 0.02), 1).eradicated["cyclic"]
    assert shares.diff().abs().sum() == shares.iloc[-1] == 1
    # A population that is only just doomed outlasts the run.
    assert 1 <= shares.idxmax() / analysis.survivable_rate(plan, interval) < 1.02


def test_a_course_takes_a_students_list_of_times():
    plan = Parameters(interval=10, removal_rate=4)
    assert analysis.course(plan, [30, 10, 20]).equals(analysis.course(plan, np.array([10.0, 20, 30])))


@pytest.mark.parametrize(
    "change",
    [{}, {"pulse_size": "budget"}, {"first_pulse": "at-start"}, {"removal": "proportion"}, {"initial_population": 0}],
)
def test_removal_rates_in_step_give_what_each_gives_alone(change):
    p, efforts = P.replace(**change), np.linspace(0, 12, 7)
    together, alone = analysis.eradications(p, efforts, 300), analysis.sweep(p, "removal_rate", efforts, 300)
    np.testing.assert_allclose(together, alone[together.columns], rtol=1e-12)
