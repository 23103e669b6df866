import subprocess
import sys

import numba
import numpy as np
import pytest

from predprey.common.compiled import SMALL_POWERS, exp, power

compiled_exp = numba.njit(lambda values: np.array([exp(x) for x in values]))
compiled_power = numba.njit(lambda values, y: np.array([power(x, y) for x in values]))


def test_exp_matches_numpy_to_the_last_digits():
    values = np.random.default_rng(0).uniform(-708, 708, 100_000)
    np.testing.assert_allclose(compiled_exp(values), np.exp(values), rtol=5e-16)


def test_exp_at_the_extremes():
    assert not compiled_exp(np.array([-np.inf, -1e300, *np.arange(-3000, -708.0, 0.5)])).any()
    assert (compiled_exp(np.array([*np.arange(710, 3000, 0.5), 1e300, np.inf])) == np.inf).all()
    np.testing.assert_array_equal(compiled_exp(np.array([0, np.nan])), [1, np.nan])


@pytest.mark.parametrize("exponent", [*SMALL_POWERS, 0.0, 0.3, 2.8, 19.5])
def test_power_matches_numpy(exponent):
    values = np.append(np.geomspace(1e-12, 1e12, 5000), [0, np.inf, np.nan])
    np.testing.assert_allclose(compiled_power(values, exponent), values**exponent, rtol=3e-13)


@pytest.mark.parametrize("imports", ["numba, predprey.pulses", "predprey.pulses, numba"])
def test_a_readers_own_compiled_code_can_call_an_equation(imports):
    program = f"""
import {imports}
from predprey.pulses.model import Parameters, constants, grown
print(numba.njit(lambda p: grown(p, 50.0, 1000.0))(constants(Parameters())))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "100.0\n"
