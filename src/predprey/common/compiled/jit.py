"""Telling numba what the equations and their helpers become in a kernel."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.extending import overload, register_jitable

from predprey.common.compiled import arithmetic

Function = Callable[..., Any]

_INLINE: Any = {"forceinline": True, "error_model": "numpy"}


def inline(function: Function) -> None:
    register_jitable(**_INLINE)(function)


@cache
def replace_helpers(exp: Function, power: Function, each: Function) -> None:
    """numba calls the function in an `overload` with the types of the arguments, and compiles the one it returns."""
    register_jitable(**_INLINE, fastmath={"contract"})(arithmetic.fused)  # "contract" allows the one instruction
    inline(arithmetic.e_to_the)
    overload(exp, jit_options=_INLINE, strict=False)(lambda x: arithmetic.e_to_the)
    overload(power, jit_options=_INLINE, strict=False)(
        lambda x, y: arithmetic.to_the_whole if isinstance(y, numba.types.Integer) else arithmetic.to_the
    )
    overload(each, inline="always")(lambda count: lambda count: range(count))
