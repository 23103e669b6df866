"""The optional compiler. To read a model, take `@equation` and `@kernel` as doing nothing, and `exp` as NumPy's.

With numba, a kernel is compiled at its first call, with its equations inlined. Without it, the same code runs on NumPy.
"""

import sys
import threading
from collections.abc import Callable, Iterable
from functools import cache, wraps
from typing import Any, TypeVar, cast

import numpy as np

from predprey.common.compiled.arithmetic import SMALL_POWERS

__all__ = ["SMALL_POWERS", "Values", "each", "equation", "exp", "has_numba", "kernel", "power"]

Values = float | np.ndarray  # one number, or an array of them
F = TypeVar("F", bound=Callable[..., object])

_unregistered: list[Callable[..., object]] = []  # numba takes a second to load, so equations wait here until it has
_one_at_a_time = threading.RLock()


@cache
def has_numba() -> bool:
    """False if numba is missing, or refuses to load beside this NumPy."""
    try:
        import numba  # noqa: F401
    except ImportError:
        return False
    return True


def register() -> None:
    """Make the equations callable from compiled code. numba calls this too, as an entry point, for a reader's code."""
    from predprey.common.compiled import jit

    with _one_at_a_time:
        jit.replace_helpers(exp, power, each)
        while _unregistered:
            jit.inline(_unregistered.pop())


def equation(function: F) -> F:
    """Mark a formula that kernels use. From Python it is the plain function."""
    _unregistered.append(function)
    if sys.modules.get("numba"):
        register()
    return function


def kernel(function: F) -> F:
    """Mark a hot loop. Compiled, it releases the interpreter lock, so threads run it side by side."""

    @cache
    def compiled() -> Callable[..., Any]:
        from predprey.common.compiled.store import CachedKernel

        return CachedKernel(function)

    @wraps(function)
    def run(*args: object, **kwargs: object) -> object:
        if not has_numba():
            with np.errstate(all="ignore"):  # compiled code overflows in silence too
                return function(*args, **kwargs)
        with _one_at_a_time:
            register()
            loop = compiled()
        return loop(*args, **kwargs)

    return cast(F, run)


def exp(x: Values) -> Values:
    """e to the power `x`."""
    return np.exp(x)


def power(x: Values, y: Values) -> Values:
    """`x` to the power `y`, for x, y >= 0. In a kernel, a `y` of integer type must be in SMALL_POWERS."""
    return x**y


def each(count: int) -> Iterable[int | np.ndarray]:
    """Indices for a loop whose turns are independent: one by one in a kernel, and all at once on NumPy."""
    return [np.arange(count)]
