"""Keeping a compiled kernel on disk until its code changes, or that of an equation or constant that it uses."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from predprey.common.checksums import contents, digest, is_sealed, seal
from predprey.common.compiled import arithmetic

_OPTIONS: Any = {"nogil": True, "error_model": "numpy"}
_STAND_INS = (arithmetic.e_to_the, arithmetic.to_the, arithmetic.to_the_whole)  # for `exp` and `power`, in a kernel
_COMPILER = contents([Path(__file__), Path(__file__).with_name("jit.py")]), np.__version__


class CachedKernel:
    """numba's own cache notices only an edit to the kernel's file, and trusts whatever it finds on disk."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._stamp, self._lock = function, _stamp(function), threading.Lock()
        function.__qualname__ += f"_{self._stamp}"  # numba names its files after this; see its bound in pyproject.toml
        try:
            self._loop = numba.njit(cache=True, **_OPTIONS)(function)
            self._seal: Path | None = Path(self._loop.stats.cache_path, f"{self._stamp}.seal")
            if not is_sealed(self._seal, self._files(self._seal)):
                for file in self._files(self._seal):
                    file.unlink(missing_ok=True)
        except (RuntimeError, OSError):  # there is no folder that can be written to
            self._do_without()

    def _files(self, seal: Path) -> list[Path]:
        return list(seal.parent.glob(f"*{self._stamp}*.nb[ic]"))

    def _do_without(self) -> None:
        self._loop, self._seal = numba.njit(**_OPTIONS)(self._function), None

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        loop = self._loop
        known = len(loop.overloads)
        try:
            result = loop(*args, **kwargs)
        except OSError:  # a kernel opens no file, so this is from the cache, and came before the kernel ran
            with self._lock:
                if self._loop is loop:
                    self._do_without()
            return self._loop(*args, **kwargs)
        if len(loop.overloads) > known:
            with self._lock, suppress(OSError):
                if self._seal and _stamp(self._function) == self._stamp:  # or it was compiled from altered code
                    seal(self._seal, self._files(self._seal))
        return result


def _stamp(function: Callable[..., Any]) -> str:
    """A hash of the code in memory, which is what gets compiled, whatever has happened to the files."""
    seen: set[object] = set()
    return digest(_COMPILER, [_described(item, seen) for item in (function, *_STAND_INS)])


def _described(item: object, seen: set[object]) -> object:
    """A value as plain data whose `repr` tells all about it. A function brings along whatever it uses."""
    if isinstance(item, FunctionType):
        if item in seen:
            return item.__name__
        seen.add(item)
        return [_described(part, seen) for part in (item.__code__, item.__defaults__, *_used_by(item))]
    if isinstance(item, CodeType):
        return item.co_code, item.co_names, [_described(value, seen) for value in item.co_consts]
    if isinstance(item, np.ndarray):
        return item.tolist()
    return repr(item), getattr(item, "_fields", ())


def _used_by(function: FunctionType) -> list[object]:
    """The values that a function takes from outside itself."""
    names = _names_in(function.__code__)
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    found += [cell.cell_contents for cell in function.__closure__ or ()]
    modules = [item for item in found if isinstance(item, ModuleType) and item is not np]
    return found + [vars(module)[name] for module in modules for name in names if name in vars(module)]


def _names_in(code: CodeType) -> list[str]:
    inner = (item for item in code.co_consts if isinstance(item, CodeType))
    return [*code.co_names, *(name for item in inner for name in _names_in(item))]
