"""All that numba is told: the equations, and what the functions of `compiled` become in one."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.extending import intrinsic, overload, register_jitable

from predprey.common import compiled
from predprey.common.compiled.store import CachedKernel

_INLINE: Any = {"forceinline": True, "error_model": "numpy"}
_one_at_a_time = threading.Lock()


def register() -> None:
    """Make the equations callable from compiled code. numba calls this too, as an entry point, for a reader's code."""
    with _one_at_a_time:
        while compiled.UNREGISTERED:
            register_jitable(**_INLINE)(compiled.UNREGISTERED.pop())


def dispatcher(function: Callable[..., Any]) -> CachedKernel:
    register()
    with _one_at_a_time:
        return _dispatcher(function)


_dispatcher = cache(CachedKernel)


def _fused_code(_context: Any, a: Any, b: Any, c: Any) -> Any:
    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        double = arguments[0].type
        kind = numba.core.cgutils.ir.FunctionType(double, [double] * 3)
        return builder.call(builder.module.declare_intrinsic("llvm.fmuladd", [double], kind), arguments)

    return numba.float64(numba.float64, numba.float64, numba.float64), generate


_instruction: Any = intrinsic(_fused_code)


@overload(compiled.fused, jit_options=_INLINE)
def _fused(a: Any, b: Any, c: Any) -> Any:
    def fused(a: Any, b: Any, c: Any) -> Any:
        return _instruction(a, b, c)

    return fused


@overload(compiled.exp, jit_options=_INLINE)
def _exp(x: Any) -> Any:
    return compiled.e_to_the


@overload(compiled.power, jit_options=_INLINE)
def _power(x: Any, y: Any) -> Any:
    return compiled.to_the_whole if isinstance(y, numba.types.Integer) else compiled.to_the
