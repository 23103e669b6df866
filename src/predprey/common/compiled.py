"""Compiling the hot loops with numba."""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic, overload, register_jitable

from predprey.common.fingerprint import fingerprint

F = TypeVar("F", bound=Callable[..., Any])


def equation(function: F) -> F:
    """A formula that works on numbers and NumPy arrays from Python, and is inlined into kernels."""
    return cast(F, register_jitable(error_model="numpy", forceinline=True)(function))


def kernel(function: F) -> F:
    """Compile a loop. It releases the interpreter lock, so threads run it side by side."""
    # numba notices edits to the kernel's own file only, so a kernel would outlive a change to an equation
    # that it imports. It names its cache files after the function, in whichever folder it can write to.
    function.__qualname__ += f"_{fingerprint(function.__module__.split('.')[1])}"
    try:
        return cast(F, numba.njit(nogil=True, error_model="numpy", cache=True)(function))
    except RuntimeError:  # there is no such folder
        return cast(F, numba.njit(nogil=True, error_model="numpy")(function))


def exp(x: Any) -> Any:
    """e^x. In a kernel it is plain arithmetic, since a call to the C library stops a loop vectorising."""
    return np.exp(x)


def _fused_code(_context: Any, a: Any, b: Any, c: Any) -> Any:
    """a b + c, in one instruction where the processor has one."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        double = arguments[0].type
        kind = numba.core.cgutils.ir.FunctionType(double, [double] * 3)
        return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [double], kind), arguments)

    return numba.float64(numba.float64, numba.float64, numba.float64), generate


_fused: Any = intrinsic(_fused_code)
_LN2_HIGH = 0.693145751953125  # few bits, so its product with a whole number is exact
_LN2_LOW = 1.4286068203094173e-06
_ROUNDER = 1.5 * 2.0**52  # adding it rounds to a whole number, left in the low bits
_T = tuple(1 / math.factorial(n) for n in range(13))


@overload(exp, jit_options={"forceinline": True})
def _exp(x: Any) -> Any:
    def e_to_the(x: Any) -> Any:
        # e^x = 2^k e^rest, with |rest| <= ln(2) / 2. Good to 5e-16 for |x| <= 708; 0 or infinite beyond.
        shifted = _fused(x, 1 / math.log(2), _ROUNDER)
        k = shifted - _ROUNDER
        rest = _fused(k, -_LN2_LOW, _fused(k, -_LN2_HIGH, x))
        # The Taylor series in three independent parts, which a processor works on side by side.
        square = rest * rest
        low = _fused(_fused(_fused(_T[3], rest, _T[2]), rest, _T[1]), rest, _T[0])
        middle = _fused(_fused(_fused(_T[7], rest, _T[6]), rest, _T[5]), rest, _T[4])
        high = _fused(_fused(_fused(_fused(_T[12], rest, _T[11]), rest, _T[10]), rest, _T[9]), rest, _T[8])
        series = _fused(_fused(high, square * square, middle), square * square, low)
        two_to_the_k = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
        value = 0.0 if x < -708 else series * two_to_the_k
        return math.inf if x > 709 else value

    return e_to_the


def power(x: Any, y: Any) -> Any:
    """x^y for x, y >= 0. In a kernel it is plain arithmetic, and a `y` of integer type must be in SMALL_POWERS."""
    return x**y


SMALL_POWERS = range(8)
_ATANH = tuple(2 / n for n in range(21, 0, -2))
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


@overload(power, jit_options={"forceinline": True, "error_model": "numpy"})
def _power(x: Any, y: Any) -> Any:
    def to_the_whole(x: Any, y: Any) -> Any:
        square = x * x
        return (x if y & 1 else 1.0) * (square if y & 2 else 1.0) * (square * square if y & 4 else 1.0)

    def to_the(x: Any, y: Any) -> Any:
        # x = 2^k m, with m within a factor root 2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)).
        bits = np.float64(x).view(np.int64)
        k = (bits - _ROOT_HALF_BITS) >> 52
        m = np.int64(bits - (k << 52)).view(np.float64)
        s = (m - 1) / (m + 1)
        series = 0.0
        for coefficient in _ATANH:
            series = _fused(series, s * s, coefficient)
        return exp(y * (k * math.log(2) + s * series)) if 0 < x < math.inf or y == 0 else x

    return to_the_whole if isinstance(y, numba.types.Integer) else to_the
