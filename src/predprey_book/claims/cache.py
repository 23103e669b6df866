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

from predprey.common.ensemble import BLOCK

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
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        if not isinstance(call.arguments.get("seed", 0), int):  # fresh randomness never repeats
            return function(*args, **kwargs)
        key = function, _hashable(call.arguments)
        if (result := _recall(key)) is None:
            _keep(key, result := function(*args, **kwargs))
        return result

    return remembering


def grown(sample: Callable[..., np.ndarray], size: int, *args: Any, block: int = BLOCK) -> np.ndarray:
    """The first `size` rows of a sample, of which `sample(start, stop, *args)` makes any stretch.

    A close result is measured again with a larger sample. That begins with the same rows, so only the new ones are
    made. The rows of a `block` share their luck, so a block that is cut short is no part of a larger sample.
    """
    key, whole = (sample, _hashable(args)), size - size % block
    known = _recall(key)
    if whole and (known is None or len(known) < whole):
        more = sample(0 if known is None else len(known), whole, *args)
        _keep(key, known := more if known is None else np.concatenate([known, more]))
    parts = [known[:whole]] if whole else []
    if whole < size:
        parts.append(cached(sample)(whole, size, *args))
    return np.concatenate(parts)


def _recall(key: Hashable) -> Any:
    recent = _shared.get()
    if recent is None or key not in recent:
        return None
    recent[key] = recent.pop(key)  # now at the end, so that the least recently used goes first
    return pickle.loads(recent[key])


def _keep(key: Hashable, result: object) -> None:
    if (recent := _shared.get()) is not None:
        recent[key] = pickle.dumps(result)  # so that no caller can alter another's result
        while sum(map(len, recent.values())) > _MEMORY_BYTES:
            del recent[next(iter(recent))]


def _hashable(value: Any) -> Hashable:
    if isinstance(value, np.ndarray):
        return _hashable(value.tolist())
    if isinstance(value, dict):
        return _hashable(list(value.items()))
    return tuple(map(_hashable, value)) if isinstance(value, tuple | list) else value
