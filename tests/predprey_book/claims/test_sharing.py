"""Equal calls of an analysis share one result."""

import numpy as np
import pytest

from predprey.pit import Parameters, analysis, simulate
from predprey_book.claims import cache


@pytest.fixture
def doubled():
    @cache.cached
    def remembering(values, seed=1):
        remembering.calls += 1
        return 2 * np.asarray(values)

    remembering.calls = 0
    with cache.sharing():
        yield remembering


def test_a_result_is_computed_once_and_cannot_be_altered(doubled):
    doubled([1, 2])[0] = 99
    assert (list(doubled(values=[1, 2], seed=1)), doubled.calls) == ([2, 4], 1)


def test_arrays_that_print_alike_are_told_apart(doubled):
    values = np.ones(5000)
    doubled(values)
    values[2500] += 1e-12
    assert doubled(values)[2500] > 2


def test_fresh_randomness_is_never_remembered(doubled):
    rng = np.random.default_rng(1)
    for seed in (None, None, rng, rng):
        doubled([1], seed)
    assert doubled.calls == 4


def test_no_result_outlives_the_check_that_shared_it(monkeypatch):
    with cache.sharing():
        usual = cache.cached(analysis.classify)([Parameters()], 200).extinct[0]
    monkeypatch.setattr(analysis, "EXTINCT", 5)
    assert cache.cached(analysis.classify)([Parameters()], 200).extinct[0] > usual
    with cache.sharing():
        assert cache.cached(analysis.classify)([Parameters()], 200).extinct[0] > usual


def test_memory_holds_only_what_was_last_used(monkeypatch):
    monkeypatch.setattr(cache, "_MEMORY_BYTES", 2500)
    made = []
    block = cache.cached(lambda n: made.append(n) or bytes(1000))
    with cache.sharing():
        for n in (1, 2, 1, 3, 1, 2):
            block(n)
    assert made == [1, 2, 3, 2]


def test_a_sample_grows_by_its_new_runs_and_equals_one_made_whole():
    made = []

    def herds(start, stop, seed):
        made.append((start, stop))
        return np.concatenate([block.states for block in simulate.blocks(None, 5, stop, seed, True, start)])

    with cache.sharing():
        for size in (100, 300, 512, 300, 256):
            np.testing.assert_array_equal(cache.grown(herds, size, 1), simulate.runs(None, 5, size, 1, True).states)
        cache.grown(herds, 128, 2)
    assert made == [(0, 100), (0, 256), (256, 300), (256, 512), (0, 128)]
