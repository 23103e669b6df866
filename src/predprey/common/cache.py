"""Computing each result once, though a figure, a claim and a chapter all ask for it."""

import hashlib
import inspect
import os
import pickle
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numpy as np

from predprey.common.fingerprint import PRESENTATION, fingerprint

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

FOLDER_VARIABLE = "PREDPREY_CACHE"
_MEMORY_BYTES = 100_000_000
_recent: dict[str, bytes] = {}  # pickled, so that no caller can alter another's result


def in_build() -> bool:
    return bool(os.environ.get(FOLDER_VARIABLE))


def folder(study: str, *, numbers: bool = False) -> Path:
    """Where a build keeps a study's results, for as long as nothing changes."""
    return Path(os.environ[FOLDER_VARIABLE], f"{study}-{fingerprint(study, numbers=numbers)}")


def cached(function: Callable[Arguments, Result], study: str = "") -> Callable[Arguments, Result]:
    """Remember an analysis: on disk during a build, which spans processes, and otherwise in memory."""
    signature = inspect.signature(function)
    package, *path = function.__module__.split(".")
    study = study or path[0]
    # Such a result outlives an edit to a figure.
    numbers = package == "predprey" and path[0] in (study, "common") and not set(path) & set(PRESENTATION)

    @wraps(function)
    def remembering(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        call = signature.bind(*args, **kwargs)
        call.apply_defaults()
        if not isinstance(call.arguments.get("seed", 0), int):  # fresh randomness is not repeatable
            return function(*args, **kwargs)
        arguments = _spelt_out(tuple(call.arguments.values()))
        described = (fingerprint(study, numbers=numbers), function.__module__, function.__name__, arguments)
        key = hashlib.sha256(repr(described).encode()).hexdigest()[:32]
        file = folder(study, numbers=numbers) / key if in_build() else None
        stored = file.read_bytes() if file and file.exists() else _recent.get(key)
        if stored is not None:
            return pickle.loads(stored)
        result = function(*args, **kwargs)
        _store(key, file, pickle.dumps(result))
        return result

    return remembering


def _spelt_out(value: Any) -> Any:
    """NumPy's repr rounds and abbreviates, so arrays become lists before they go into a key."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return _spelt_out(list(value.items()))
    return [_spelt_out(item) for item in value] if isinstance(value, tuple | list) else value


def _store(key: str, file: Path | None, content: bytes) -> None:
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        partial = file.with_suffix(f".{os.getpid()}")
        partial.write_bytes(content)
        partial.replace(file)
        return
    _recent[key] = content
    while sum(map(len, _recent.values())) > _MEMORY_BYTES:
        del _recent[next(iter(_recent))]
