import math
from functools import cache

import numpy as np
import pytest
from scipy import ndimage

from predprey import InputError
from predprey.common.compiled import equation
from predprey.foxes import Parameters, analysis, classify, model, simulate, stability
from predprey.foxes.analysis import R1, W
from predprey.foxes.classify import CHAOTIC, EXTINCT, INFEASIBLE, QUASIPERIODIC, UNRESOLVED
from predprey.foxes.dimensional import Animals
from predprey.foxes.orbits import compile_loops
from predprey_book.claims.evidence import mean
from predprey_book.foxes import band, claims, figures, measures

P = Parameters()
HARVESTED = P.replace(prey_harvest=0.2, predator_harvest=0.1)


def test_scaled_and_dimensional_forms_agree():
    animals = Animals(9, 20, 0.5, 0.15, 0.0016, 0.002, 4, 150, 1.7, 0.33, 100, h1=0.1, h2=0.05)
    state = (300, 80, 12, 9)
    start = dict(zip(model.STARTS, animals.scaled_state(*state), strict=True))
    for row in simulate(animals.scaled().replace(**start), steps=40)[list(model.COLUMNS)].to_numpy():
        np.testing.assert_allclose(row, animals.scaled_state(*state), rtol=1e-10)
        state = animals.next_year(*state)


@pytest.mark.parametrize("seed", range(5))
def test_jacobian_matches_finite_differences(seed):
    state = np.random.default_rng(seed).uniform(0.05, 1, 4)
    step = lambda point: np.array(model.next_year(HARVESTED, *point))  # noqa: E731
    slopes = np.transpose([(step(state + nudge) - step(state - nudge)) / 2e-6 for nudge in 1e-6 * np.eye(4)])
    np.testing.assert_allclose(stability.jacobian(model.constants(HARVESTED), state), slopes, atol=1e-7)


@pytest.mark.parametrize(("w", "point"), [(0.5, stability.without_foxes), (1.5, stability.with_foxes)])
def test_orbits_reach_the_calculated_fixed_points(w, point):
    p = HARVESTED.replace(predator_fecundity=w)
    np.testing.assert_allclose(simulate(p, steps=3000, final=True).iloc[0, 2:], point(model.constants(p)), atol=1e-10)


def test_lyapunov_exponent_of_a_fixed_point_is_its_eigenvalue():
    p = P.replace(predator_fecundity=2.4)
    expected = np.log(abs(stability.leading_eigenvalue(model.constants(p))))
    assert classify.lyapunov(classify.orbits_at(p))[0] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("p", "up"), [(P.replace(**analysis.MANY_RODENTS), R1), (P.replace(prey_harvest=0.7), analysis.LOW_R1)]
)
def test_eigenvalue_curves_lie_on_the_simulated_boundaries(p, up):
    grid = analysis.mode_map(p, W, up, 150)
    w, r1 = np.meshgrid(W.centres(150), up.centres(150))
    rates = model.constants(p, predator_fecundity=w, young_fecundity=r1)
    stable, invades = abs(stability.leading_eigenvalue(rates)) < 1, stability.invasion(rates) > 1
    steady = grid.mode == 1
    assert not (steady & ~ndimage.binary_dilation(stable)).any()
    # A stable point that is missed must be at an edge, or lose its orbit to a far-off attractor.
    missed = ndimage.binary_erosion(stable, iterations=2) & ~steady & (grid.mode != UNRESOLVED)
    assert missed.mean() < 0.001
    assert (grid.foxes == invades)[steady].all()


def test_fig2c_has_converged():
    usual, longer = (classify.mode_map(P, W, R1, 300, budget) for budget in (classify.BUDGET, 2 * classify.BUDGET))
    assert ((usual.mode != longer.mode) | (usual.foxes != longer.foxes)).mean() < 0.01
    assert (usual.mode == UNRESOLVED).mean() < 0.01


@pytest.mark.parametrize(
    ("name", "edge", "side"),
    [
        ("predator_fecundity", stability.neimark_sacker, -1),
        ("young_fecundity", lambda p: stability.boundary(p, "young_fecundity", 12, 0), 1),  # a flip to a 2-cycle
    ],
)
def test_slow_convergence_is_neither_waves_nor_a_cycle(name, edge, side):
    values = edge(P) + side * np.geomspace(0.002, 0.2, 60)
    modes = classify.fates(classify.orbits_at(P, **{name: values})).mode
    assert set(modes) <= {1, UNRESOLVED}
    assert (modes == 1).mean() > 0.8


def test_rare_foxes_that_can_invade_are_not_written_off():
    assert analysis.fate(P.replace(initial_predator_young=0, initial_predator_adult=1e-30)) == (1, True)


def test_absent_foxes_do_not_make_the_rodents_look_chaotic():
    assert analysis.fate(P.replace(**analysis.NO_FOXES, **analysis.MANY_RODENTS, young_fecundity=38.5)) == (
        QUASIPERIODIC,
        False,
    )


def test_infeasible_and_extinct_orbits():
    p = P.replace(predator_fecundity=4)
    run = simulate(p)
    assert analysis.fate(p) == (INFEASIBLE, False)
    assert (run >= 0).all(axis=None)
    assert min(model.next_year(p, *run.iloc[-1, 2:])) < 0
    assert analysis.fate(P.replace(prey_harvest=0.95)) == (EXTINCT, False)


def test_strips_hold_the_whole_map():
    grid = analysis.mode_map(P, W, R1, 50)
    strips = analysis.strips(grid)
    widths = ((strips.x_to - strips.x_from) * 10).round().astype(int)
    assert strips["mode"].repeat(widths).tolist() == [analysis.NAMES.get(mode, str(mode)) for mode in grid.mode.flat]


def test_bad_axes_are_refused():
    for axis in (classify.Axis("fecundity", 0, 1), classify.Axis("prey_harvest", 0, 2), W):
        with pytest.raises(InputError):
            classify.mode_map(P, W, axis, 10)


# Maps with known answers, in the classifier's four variables: x' = a + b x + c y + d x² + e x y, y' = x.
@equation
def quadratic(p, x, y, foxes, _):
    return p[0] + p[1] * x + p[2] * y + p[3] * x * x + p[4] * x * y, x, foxes, 0.0


@equation
def quadratic_nudged(p, x, y, _a, _b, dx, dy, _c, _d):
    return (p[1] + 2 * p[3] * x + p[4] * y) * dx + (p[2] + p[4] * x) * dy, dx, 0.0, 0.0


LOOPS = compile_loops(quadratic, quadratic_nudged)


def known(coefficients, start):
    return np.array([*coefficients, 0, 0, 0, 0, 0, start, start, 1, 0], float)[:, None]


def logistic(r):
    return known((0, r, 0, -r, 0), 0.3)


def delayed_logistic(r):
    return known((0, r, 0, 0, -r), 0.3)


def henon(a):
    """Shifted up by 2, so that it stays positive."""
    return known((3 - 4 * a - 0.6, 4 * a, 0.3, -a, 0), 2.1)


@pytest.mark.parametrize(
    ("orbit", "mode"),
    [
        *(
            (logistic(r), m)
            for r, m in {2.9: 1, 2.998: 1, 3.2: 2, 3.5: 4, 3.56: 8, 3.566: 16, 3.74: 5, 3.835: 3}.items()
        ),
        *((logistic(r), m) for r, m in {3.5698: 64, 3.7: CHAOTIC, 3.99: CHAOTIC, 4.2: INFEASIBLE}.items()),
        *(
            (delayed_logistic(r), m)
            for r, m in {1.9: 1, 1.998: 1, 2.01: QUASIPERIODIC, 2.1: QUASIPERIODIC, 2.19: 7}.items()
        ),
        *((henon(a), m) for a, m in {0.3: 1, 0.5: 2, 1.0: 4, 1.24: 7, 1.4: CHAOTIC}.items()),
    ],
)
def test_classifier_on_maps_with_known_answers(orbit, mode):
    assert classify.fates(orbit, loops=LOOPS).mode[0] == mode


def test_lyapunov_exponent_of_the_henon_map():
    assert classify.lyapunov(henon(1.4), 400_000, LOOPS)[0] == pytest.approx(0.419, abs=0.005)


def test_foxes_in_a_deep_trough_are_not_written_off():
    p = P.replace(prey_harvest=0.7, young_fecundity=1, predator_fecundity=4.75)
    assert analysis.totals(p, 500, skip=20_000).foxes.max() > 0.5
    assert analysis.fate(p)[1]


def test_rare_rodents_that_can_recover_are_not_written_off():
    assert analysis.fate(P.replace(**analysis.NO_FOXES, initial_prey_young=1e-140, initial_prey_adult=0)) == (1, False)


def test_the_exponent_still_sees_foxes_that_have_dwindled_away():
    p = P.replace(predator_fecundity=0.5)
    expected = np.log(abs(stability.leading_eigenvalue(model.constants(p))))
    assert classify.lyapunov(classify.orbits_at(p))[0] == pytest.approx(expected, abs=1e-6)


def test_rodents_alone_are_not_marked_as_having_lost_their_foxes():
    alone, _, together, _ = figures.fig2(cells=30).figure.axes
    assert "1" in [text.get_text() for text in alone.texts]
    assert not alone.collections
    assert "1₀" in [text.get_text() for text in together.texts]


def key(plot):
    return [text.get_text().partition(":")[0] for text in plot.figure.legends[0].texts]


def test_a_legend_lists_only_what_its_figure_shows():
    assert key(figures.fig3(cells=20)) == ["1", "3", "Q", "small 0"]
    assert key(figures.first_map(cells=20, prey_harvest=1)) == ["E"]


def test_the_beats_are_quick_swings_in_a_slow_deep_envelope():
    p = P.replace(**analysis.BEATS)
    swing, period, depth = analysis.fox_envelope(p)
    assert analysis.fate(p) == (QUASIPERIODIC, True)
    assert max(analysis.main_period(p), swing) < 5
    assert period > 5 * swing
    assert depth > 1 / 3
    assert analysis.fox_envelope(P.replace(**analysis.SLOW_WAVE)).depth < 0.01


@cache
def plain_most_eaten(r1, w, half, start=(0.015, 0.1), kept=1):
    """The scaled equations written out afresh, at the stated rates."""
    x1, x2, y1, y2, shares = *start, 0.1, 0.1, []
    for _ in range(3000):
        shares.append(0.45 * y2 / (half + x1))
        u = x1 * (1 - shares[-1])
        young = (r1 * u + 10 * x2) * math.exp(-1.56 * u - x2)
        x1, x2, y1, y2 = kept * young, kept * (u + 0.15 * x2), w * x1 / (half + x1) * y2, y1 * (1 - y1) + 0.33 * y2
        if min(x1, x2, y1, y2) < 0:
            return math.nan
    return max(shares[2000:])


def test_overeaten_cells_match_a_plain_simulation():
    p = P.replace(half_saturation=0.05)
    plain = np.array([[plain_most_eaten(r1, w, 0.05) for w in W.centres(12)] for r1 in R1.centres(12)])
    assert (plain > 1).any() and (plain < 1).any() and np.isnan(plain).any()
    np.testing.assert_array_equal(analysis.overeaten(p, W, R1, 12), plain > 1)
    most = analysis.most_eaten(p.replace(young_fecundity=30, predator_fecundity=2))
    assert most == pytest.approx([plain_most_eaten(30, 2, 0.05)])


def dotted_cells(table, x, y, cells):
    """The cells that a painted map's table marks."""
    marked = np.zeros((cells, cells), bool)
    for strip in table.dropna(subset="overeaten_from").itertuples():
        inside = (strip.overeaten_from < x.centres(cells)) & (x.centres(cells) < strip.overeaten_to)
        marked[abs(y.centres(cells) - strip.y).argmin()] |= inside
    return marked


def test_a_mode_map_marks_the_overeaten_cells_unasked():
    plot = figures.first_map(half_saturation=0.05, cells=12)
    plain = np.array([[plain_most_eaten(r1, w, 0.05) for w in W.centres(12)] for r1 in R1.centres(12)]) > 1
    assert plain.any()
    np.testing.assert_array_equal(dotted_cells(plot.data, W, R1, 12), plain)
    assert (plot.data.x_to - plot.data.x_from).sum() == pytest.approx(12 * W.high)  # no cell is counted twice
    assert "dots, orange edge" in key(plot)
    assert ["..."] in [list(getattr(drawn, "hatches", [])) for drawn in plot.figure.axes[0].collections]
    assert "dots, orange edge" not in key(figures.first_map(cells=12))


def test_a_basin_map_marks_only_the_overeaten_basin():
    data = figures.fig3(half_saturation=0.05, point_a=[24, 1.5], cells=12).data
    starts = analysis.BASIN[0].centres(12)
    plain = np.array([[plain_most_eaten(24, 1.5, 0.05, (x1, x2)) for x1 in starts] for x2 in starts])
    assert (plain > 1).any() and (plain < 1).any()
    np.testing.assert_array_equal(dotted_cells(data[data.panel == "a"], *analysis.BASIN, 12), plain > 1)


def test_rare_overeating_is_found_by_a_longer_watch():
    p, x, y = P.replace(prey_harvest=0.7), W._replace(low=3.9, high=4.3), R1._replace(low=1, high=2)
    plain = np.array([[plain_most_eaten(r1, w, 0.15, kept=0.3) for w in x.centres(12)] for r1 in y.centres(12)]) > 1
    missed = (plain & ~analysis.overeaten_in(analysis.mode_map(p, x, y, 12))).sum()
    assert missed < (plain & ~analysis.overeaten(p, x, y, 12)).sum() / 2


def test_fig4_marks_the_overeaten_cells():
    plot = figures.fig4(cells=100)
    dotted = plot.data[plot.data.panel.str.endswith("overeaten")]
    shares = (dotted.x_to - dotted.x_from).groupby(dotted.panel).sum() / (100 * W.high)
    expected = [analysis.overeaten(p).mean() for p in (P.replace(half_saturation=0.05), P.replace(consumption=0.9))]
    assert list(shares.index) == ["a_overeaten", "f_overeaten"]
    assert list(shares) == pytest.approx(expected, abs=0.002)
    assert "dots, orange edge" in key(plot)


def test_foxes_with_fewer_cubs_than_deaths_die_out():
    assert not analysis.mode_map(Parameters(), W._replace(high=1 - 0.33), R1, 20).foxes.any()


def test_onsets_for_many_rows_match_those_found_one_by_one():
    rows = np.array([2.0, 10, 33])  # the first has a 2-year cycle, and so no steady state to lose
    one_by_one = [stability.neimark_sacker(Parameters(young_fecundity=r1)) for r1 in rows]
    np.testing.assert_allclose(stability.wave_onsets(Parameters(), rows), one_by_one, rtol=1e-5)


def test_a_sampled_area_matches_the_map():
    area = mean(measures.steady(measures.sample(claims.REPLICATION.main)))
    assert area.value == pytest.approx(analysis.area(analysis.mode_map(Parameters(), cells=200), 1), abs=area.error)


@pytest.mark.parametrize("change", [analysis.DOMAINS["B"], {"young_fecundity": 28, "predator_fecundity": 2.6}])
def test_a_scout_changes_no_cell_of_a_basin(monkeypatch, change):
    retired, follow = [], classify._Pool.follow_scout

    def counting(pool, budget):
        before, result = len(pool.cells), follow(pool, budget)
        retired.append(before - len(pool.cells))
        return result

    monkeypatch.setattr(classify._Pool, "follow_scout", counting)
    quick = classify.mode_map(P.replace(**change), *analysis.BASIN, 150)
    monkeypatch.setattr(classify, "SCOUTING", math.inf)
    full = classify.mode_map(P.replace(**change), *analysis.BASIN, 150)
    assert sum(retired) > 1000
    thin = (full.mode != QUASIPERIODIC) & ~ndimage.binary_opening(full.mode != QUASIPERIODIC, np.ones((2, 2)))
    assert thin.any()  # streaks of one cell's width, which must survive
    np.testing.assert_array_equal(quick.mode, full.mode)
    np.testing.assert_array_equal(quick.foxes, full.foxes)


@pytest.mark.parametrize("harvest", [0, 0.15])
def test_the_bands_edges_are_where_simulated_starts_part(harvest):
    bottom, top = band.edges(Parameters(), np.array([harvest])).loc[0, ["bottom", "top"]]

    def fates(r1):
        case = Parameters(young_fecundity=r1, prey_harvest=harvest)
        near = stability.with_foxes(model.constants(case)) * 1.001
        nudged = case.replace(**dict(zip(model.STARTS, near, strict=True)))
        return analysis.fate(nudged)[0] == 1, bool(np.isin(analysis.basins(case, 30).mode, (3, 6)).any())

    found = [fates(r1) for r1 in (0.98 * bottom, 1.02 * bottom, 0.97 * top, 1.03 * top)]
    assert found == [(True, False), (True, True), (True, True), (False, True)]
