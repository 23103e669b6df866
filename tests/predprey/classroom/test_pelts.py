import numpy as np
import pytest

from predprey.classroom import Parameters, analysis, model, pelts
from predprey_book.classroom import claims, fitting, records


def test_the_counts_are_carpenters():
    """Year, lynx and hares, as in `knitr/lotka-volterra/hudson-bay-lynx-hare.csv` of stan-dev/example-models."""
    published = """
        1900 4.0 30.0    1901 6.1 47.2    1902 9.8 70.2    1903 35.2 77.4   1904 59.4 36.3   1905 41.7 20.6
        1906 19.0 18.1   1907 13.0 21.4   1908 8.3 22.0    1909 9.1 25.4    1910 7.4 27.1    1911 8.0 40.3
        1912 12.3 57.0   1913 19.5 76.6   1914 45.7 52.3   1915 51.1 19.5   1916 29.7 11.2   1917 15.8 7.6
        1918 9.7 14.6    1919 10.1 16.2   1920 8.6 24.7
    """
    ours = pelts.PELTS.reset_index()[["year", "lynx", "hares"]]
    assert ours.to_numpy().ravel().tolist() == [float(number) for number in published.split()]


def test_the_textbook_course_matches_the_other_solver():
    p = Parameters()
    values = np.array([*model.constants(p)[:4], p.prey_init, p.pred_init])
    np.testing.assert_allclose(pelts.course(values, pelts.TEXTBOOK), analysis.lotka_volterra(p, 20)[::10], rtol=1e-6)


@pytest.mark.parametrize(
    ("per_year", "truth"), [(pelts.TEXTBOOK, [0.7, 0.03, 0.6, 0.6, 40, 8]), (2, [0.4, 0.03, 0.4, 0.3, 25, 6])]
)
def test_a_fit_recovers_the_rates_that_made_its_counts(monkeypatch, per_year, truth):
    monkeypatch.setattr(pelts, "PELTS", pelts.PELTS * 0 + pelts.course(np.array(truth), per_year))
    np.testing.assert_allclose(pelts.fit(per_year).values, truth, rtol=1e-4)


def test_a_forecast_never_sees_the_second_cycle(monkeypatch):
    before = pelts.fit(pelts.MONTHLY, pelts.FIRST_CYCLE).values
    monkeypatch.setattr(pelts, "PELTS", pelts.PELTS.mask(pelts.PELTS.index.to_series() > 1910, 1.0, axis=0))
    np.testing.assert_array_equal(pelts.fit(pelts.MONTHLY, pelts.FIRST_CYCLE).values, before)


def test_shorter_generations_approach_the_textbook():
    misses = [pelts.fit(per_year).miss() for per_year in (1, 2, pelts.MONTHLY, pelts.TEXTBOOK)]
    assert misses == sorted(misses, reverse=True)
    assert misses[0] < pelts.constant().miss() ** 0.5


def test_luck_shrinks_with_the_root_of_the_crowd():
    assert np.log(np.median(pelts.luck(1))) / np.log(np.median(pelts.luck(100))) == pytest.approx(10, rel=0.15)


def test_hares_that_followed_the_lynx_would_fail_the_claim(monkeypatch):
    (check,) = (item for item in claims.REPLICATION.checks if item.claim.id == "classroom.lynx-and-hare")
    assert check.measure(claims.REPLICATION.main).lead > 0
    monkeypatch.setattr(pelts, "PELTS", pelts.PELTS.rename(columns={"hares": "lynx", "lynx": "hares"}))
    assert check.measure(claims.REPLICATION.main).lead < 0


def test_the_best_wave_of_a_pure_wave_is_itself():
    angles = 2 * np.pi * np.arange(21) / 7
    assert records.best_wave(np.column_stack([np.sin(angles), 5 + np.cos(angles)])) == pytest.approx((7, 1))


def test_the_best_delay_of_a_shifted_copy_is_its_shift():
    prey = np.random.default_rng(1).standard_normal((3, 100))
    pairs = [np.column_stack([run, np.roll(run, shift)]) for run, shift in zip(prey, (-4, 0, 7), strict=True)]
    assert list(records.best_delays(np.array(pairs))) == [-4, 0, 7]


def test_wandering_counts_are_as_smooth_as_the_real_ones():
    waves = np.sin(np.arange(5000) / 2)[None, :, None].repeat(2, axis=2)
    made = records.spoilt(waves, "wandering", 1)
    assert records.smoothness(made[:, :, 0]) == pytest.approx(np.cos(0.5), abs=0.02)


def test_the_textbook_rates_agree_with_carpenters():
    """His case study's posterior means, and its 80% interval for the hares' births."""
    rates = fitting.textbook_rates(pelts.fit(pelts.TEXTBOOK))
    np.testing.assert_allclose(rates.value, [0.55, 0.028, 0.80, 0.024], rtol=0.04)
    assert 0.43 < rates.low[0] < 0.47 and 0.63 < rates.high[0] < 0.67  # a little wider, for errors that carry over
