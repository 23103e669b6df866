"""Not computing a thing twice: the analyses within one check of the claims, and the claims within a build."""

import inspect
import os
import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from predprey.common.fingerprint import digest

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# A build sets the first for its pages' kernels, and the second for each figure notebook's.
FIGURES_VARIABLE = "PREDPREY_FIGURES"  # holds a folder for each notebook, with the files that it made
KEEP_VARIABLE = "PREDPREY_KEEP"  # is that notebook's folder

_MEMORY_BYTES = 100_000_000
_shared: ContextVar[dict[Any, bytes] | None] = ContextVar("shared", default=None)


def built_figures() -> Path | None:
    """The folder of the figure notebooks' files, if this is the kernel of a page that is being built."""
    folder = os.environ.get(FIGURES_VARIABLE)
    return Path(folder) if folder else None


def claims_once(name: str, check: Callable[[], Result]) -> Result:
    """In a build, a figure notebook leaves the claims that it checked among its files, and the pages read them.

    A page leaves nothing, so what its code does can reach no other page, and no later build.
    """
    file, figures = f".claims-{name}", built_figures()
    if figures and (kept := sorted(figures.glob(f"*/{file}"))):
        return pickle.loads(kept[0].read_bytes())
    result = check()
    if folder := os.environ.get(KEEP_VARIABLE):
        with suppress(OSError):
            Path(folder, file).write_bytes(pickle.dumps(result))
    return result


@contextmanager
def sharing() -> Iterator[None]:
    """Within this block, equal calls of a `cached` analysis share one result."""
    token = _shared.set({})
    try:
        yield
    finally:
        _shared.reset(token)


def cached(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark an analysis that several claims ask for. Outside `sharing`, it is simply called."""
    signature = inspect.signature(function)

    @wraps(function)
    def remembering(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        call, recent = signature.bind(*args, **kwargs), _shared.get()
        call.apply_defaults()
        if recent is None or not isinstance(call.arguments.get("seed", 0), int):  # fresh randomness never repeats
            return function(*args, **kwargs)
        key = function, digest(_spelt_out(call.arguments))
        if key in recent:
            return pickle.loads(recent[key])
        result = function(*args, **kwargs)
        recent[key] = pickle.dumps(result)  # so that no caller can alter another's result
        while sum(map(len, recent.values())) > _MEMORY_BYTES:
            del recent[next(iter(recent))]
        return result

    return remembering


def _spelt_out(value: Any) -> Any:
    """NumPy's repr rounds and abbreviates, so arrays become lists before they go into a key."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return _spelt_out(list(value.items()))
    return [_spelt_out(item) for item in value] if isinstance(value, tuple | list) else value
