"""Whole numbers of 64 bits for a student's code, as on a desktop.

In a browser NumPy makes them with 32, so a herd that passes 2 billion would wrap round without a word. NumPy has no
setting for that. Instead, whatever a call in the student's code returns is widened, so that later sums have room.
"""

import ast
from typing import Any

import numpy as np

_NUMPYS = (np.ndarray, np.integer)
# Given plain numbers, these would wrap round before they returned.
_SUMS = ("sum", "cumsum", "prod", "cumprod", "dot", "power", "square", "add", "multiply")


def _widened(value: Any) -> Any:
    return value.astype(np.int64) if isinstance(value, _NUMPYS) and value.dtype == np.int32 else value


def _wide_argument(value: Any) -> Any:
    if type(value) in (int, list, tuple, range) and (array := np.asarray(value)).dtype == np.int32:
        return array.astype(np.int64)
    return value


def _wide_type(value: Any) -> Any:
    return np.int64 if value is int else value


def _narrowed(value: Any) -> Any:
    if isinstance(value, _NUMPYS) and value.dtype == np.int64 and (np.abs(value) < 2**31).all():
        return value.astype(np.int32)
    return value


# The rewritten code needs these among its variables.
HELPERS = {helper.__name__: helper for helper in (_widened, _wide_argument, _wide_type, _narrowed)}


def _through(helper: Any, node: ast.expr) -> ast.expr:
    if isinstance(node, ast.Starred):
        return node
    return ast.copy_location(ast.Call(ast.Name(helper.__name__, ast.Load()), [node], []), node)


class _Widener(ast.NodeTransformer):
    def visit_Call(self, node: ast.Call) -> ast.expr:
        owner, _, name = ast.unparse(node.func).rpartition(".")
        self.generic_visit(node)
        # The older np.random.binomial refuses 64 bits in a browser. A generator's takes either.
        first = {"astype": _wide_type, "binomial": _narrowed}.get(name)
        if owner in ("np", "numpy") and name in _SUMS:
            first = _wide_argument
        if first and node.args:
            node.args[0] = _through(first, node.args[0])
        for keyword in node.keywords:
            if keyword.arg == "dtype":
                keyword.value = _through(_wide_type, keyword.value)
            elif (name, keyword.arg) == ("binomial", "n"):
                keyword.value = _through(_narrowed, keyword.value)
        return _through(_widened, node)


def with_64_bits(tree: ast.Module) -> ast.Module:
    return ast.fix_missing_locations(_Widener().visit(tree))
