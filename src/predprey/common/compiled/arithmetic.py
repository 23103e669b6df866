"""What `exp` and `power` become in a kernel: plain arithmetic, since a call to the C library stops a loop vectorising.

The stored chaotic orbits of the foxes depend on every digit of `e_to_the`.
"""

import math

import numpy as np


def fused(a: float, b: float, c: float) -> float:
    """a b + c. In a kernel it is one instruction that rounds once, where the processor has one."""
    return a * b + c


_LN2_HIGH = 0.693145751953125  # few bits, so its product with a whole number is exact
_LN2_LOW = 1.4286068203094173e-06
_ROUNDER = 1.5 * 2.0**52  # adding it rounds to a whole number, left in the low bits
_T = tuple(1 / math.factorial(n) for n in range(13))


def e_to_the(x: float) -> float:
    # e^x = 2^k e^rest, with |rest| <= ln(2) / 2. Good to 5e-16 for |x| <= 708; 0 or infinite beyond.
    shifted = fused(x, 1 / math.log(2), _ROUNDER)
    k = shifted - _ROUNDER
    rest = fused(k, -_LN2_LOW, fused(k, -_LN2_HIGH, x))
    # The Taylor series in three independent parts, which a processor works on side by side.
    square = rest * rest
    low = fused(fused(fused(_T[3], rest, _T[2]), rest, _T[1]), rest, _T[0])
    middle = fused(fused(fused(_T[7], rest, _T[6]), rest, _T[5]), rest, _T[4])
    high = fused(fused(fused(fused(_T[12], rest, _T[11]), rest, _T[10]), rest, _T[9]), rest, _T[8])
    series = fused(fused(high, square * square, middle), square * square, low)
    two_to_the_k = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
    value = 0.0 if x < -708 else series * two_to_the_k
    return math.inf if x > 709 else value


SMALL_POWERS = range(8)
_ATANH = tuple(2 / n for n in range(21, 0, -2))
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


def to_the_whole(x: float, y: int) -> float:
    square = x * x
    return (x if y & 1 else 1.0) * (square if y & 2 else 1.0) * (square * square if y & 4 else 1.0)


def to_the(x: float, y: float) -> float:
    # x = 2^k m, with m within a factor root 2 of 1, and ln m = 2 atanh((m - 1) / (m + 1)).
    bits = np.float64(x).view(np.int64)
    k = (bits - _ROOT_HALF_BITS) >> 52
    m = np.int64(bits - (k << 52)).view(np.float64)
    s = (m - 1) / (m + 1)
    series = 0.0
    for coefficient in _ATANH:
        series = fused(series, s * s, coefficient)
    return e_to_the(y * (k * math.log(2) + s * series)) if 0 < x < math.inf or y == 0 else x
