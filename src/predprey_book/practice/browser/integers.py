"""Whole numbers of 64 bits for a student's code, as on a desktop.

In a browser NumPy makes them with 32, so a herd that passes 2 billion would wrap round without a word. NumPy has no
setting for that. Instead, each call `f(x)` in the student's code becomes `_widened(_prepared(f)(x))`.
So an array is widened even if `int32` was asked for, and a function that is not in `_ARITHMETIC` can still wrap round
inside, if it is given plain lists.
"""

import ast
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

_VALUES = (np.ndarray, np.generic)
_PLAIN = (int, list, tuple, range)
# Given plain numbers, these would wrap round before they returned.
_ARITHMETIC = {
    *map(id, (np.sum, np.nansum, np.cumsum, np.nancumsum, np.prod, np.nanprod, np.cumprod, np.nancumprod)),
    *map(id, (np.add, np.subtract, np.multiply, np.square, np.power, np.polyval, np.convolve)),
    *map(id, (np.dot, np.inner, np.outer, np.matmul, np.linalg.matrix_power)),
}


def _widened(value: Any) -> Any:
    if isinstance(value, _VALUES):
        return value.astype(np.int64) if value.dtype == np.int32 else value
    if type(value) is tuple and value and isinstance(value[-1], np.ndarray):  # as np.histogram and np.where give
        wide = tuple(map(_widened, value))
        return value if all(new is old for new, old in zip(wide, value, strict=True)) else wide
    return value


def _narrowed(value: Any) -> Any:
    if isinstance(value, _VALUES) and value.dtype == np.int64 and (np.abs(value) < 2**31).all():
        return value.astype(np.int32)
    return value


def _wide_type(value: Any) -> Any:
    return np.int64 if value is int or value is np.int_ or (type(value) is str and value == "int") else value


def _call(function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
    values, named = list(map(_wide_type, arguments)), {name: _wide_type(value) for name, value in named.items()}
    if id(function) in _ARITHMETIC and values and all(type(value) in _PLAIN for value in values):
        values[0] = _widened(np.asarray(values[0]))
    try:
        return function(*values, **named)
    except TypeError as error:
        if "int64" not in str(error):
            raise
    # A few, such as the older np.random.binomial, refuse 64 bits in a browser.
    return function(*map(_narrowed, values), **{name: _narrowed(value) for name, value in named.items()})


def _prepared(function: Any) -> Any:
    """Whatever is not NumPy's is called as it stands, and so is what needs no help and is called most often."""
    owner = getattr(function, "__self__", None)
    if isinstance(owner, np.random.Generator) or (type(function) is np.ufunc and id(function) not in _ARITHMETIC):
        return function
    is_method = isinstance(owner, (*_VALUES, np.ufunc, np.random.RandomState))
    is_numpys = is_method or type(function) is np.ufunc or str(getattr(function, "__module__", "")).startswith("numpy")
    return partial(_call, function) if is_numpys else function


# The rewritten code needs these among its variables.
HELPERS = {helper.__name__: helper for helper in (_widened, _prepared)}


def _through(helper: Callable[..., Any], node: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(ast.Name(helper.__name__, ast.Load()), [node], []), node)


class _Widener(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        node.func = _through(_prepared, node.func)
        return _through(_widened, node)


def with_64_bits(tree: ast.Module) -> ast.Module:
    return ast.fix_missing_locations(_Widener().visit(tree))
