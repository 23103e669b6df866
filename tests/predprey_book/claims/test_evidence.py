import math

import numpy as np
import pytest
from scipy import stats

from predprey_book.claims.evidence import CLOSE, Estimate, Missing, above, beyond, count, mean, most, quantile, within
from predprey_book.claims.scorecard import share_margin


def test_share_margin_is_the_textbook_interval():
    assert share_margin(0.2, 400, 400) == pytest.approx(2.576 * math.sqrt(2 * 0.16 / 400))


def test_a_shares_error_is_its_own_not_that_of_a_half():
    assert mean(np.arange(1000) < 60).error == pytest.approx(stats.binom(1000, 0.06).std() / 1000)
    assert mean(np.zeros(1000, bool)).error == pytest.approx(0.001)


def test_a_quantiles_error_matches_repeated_samples():
    samples = np.random.default_rng(0).normal(size=(300, 4000))
    errors = [quantile(sample, 0.5).error for sample in samples]
    assert np.mean(errors) == pytest.approx(np.median(samples, axis=1).std(), rel=0.2)


def test_a_lead_that_is_not_close_survives_another_seed():
    assert stats.norm.sf(CLOSE / math.sqrt(2)) < 0.001  # both seeds have the error


def test_leads_count_standard_errors():
    assert above(Estimate(10, 3), Estimate(0, 4)) == 2
    assert beyond(Estimate(10, 3), Estimate(0, 4)) < 0
    assert within(Estimate(1.2, 0.1), 1, 0.5) == pytest.approx(3)
    assert (above(2, 1), above(1, 1)) == (math.inf, -math.inf)


def test_most_needs_over_half():
    assert [most([9, 7, -1]), most([9, 7, -1, -2])] == [7, -1]


def test_a_count_is_close_only_if_its_close_cases_could_overturn_it():
    found = count([40, 30, 20, 1, -1, -50])
    assert found.value == 4
    assert above(found, 1.5) > CLOSE > above(found, 3.5)


@pytest.mark.parametrize("measure", [lambda: mean([]), lambda: above(math.nan, 1), lambda: most([])])
def test_what_does_not_exist_is_missing(measure):
    with pytest.raises(Missing):
        measure()
