"""Letting several claims share one run of a slow analysis.

`functools.lru_cache` cannot bound its memory or take arrays, and `joblib.Memory` would outlive an edit to the model.
"""

import inspect
import pickle
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_MEMORY_BYTES = 100_000_000
_shared: ContextVar[dict[Hashable, bytes] | None] = ContextVar("shared", default=None)


@contextmanager
def sharing() -> Iterator[None]:
    """Within this block, equal calls of a `cached` analysis share one result."""
    token = _shared.set({})
    try:
        yield
    finally:
        _shared.reset(token)


def cached(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """A version of an analysis whose equal calls share one result. Outside `sharing`, it is simply called."""
    signature = inspect.signature(function)

    @wraps(function)
    def remembering(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        call, recent = signature.bind(*args, **kwargs), _shared.get()
        call.apply_defaults()
        if recent is None or not isinstance(call.arguments.get("seed", 0), int):  # fresh randomness never repeats
            return function(*args, **kwargs)
        key = function, _hashable(call.arguments)
        if kept := recent.pop(key, None):
            recent[key] = kept  # at the end again, so that the least recently used goes first
            return pickle.loads(kept)
        result = function(*args, **kwargs)
        recent[key] = pickle.dumps(result)  # so that no caller can alter another's result
        while sum(map(len, recent.values())) > _MEMORY_BYTES:
            del recent[next(iter(recent))]
        return result

    return remembering


def _hashable(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return _hashable(value.tolist())
    if isinstance(value, dict):
        return _hashable(list(value.items()))
    return tuple(map(_hashable, value)) if isinstance(value, tuple | list) else value
