"""Keeping a compiled kernel on disk until its code changes, or that of an equation or constant that it uses."""

from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np

from predprey.common.checksums import contents, digest
from predprey.common.compiled import arithmetic

_OPTIONS: Any = {"nogil": True, "error_model": "numpy"}
_STAND_INS = (arithmetic.e_to_the, arithmetic.to_the, arithmetic.to_the_whole)  # for `exp` and `power`, in a kernel
_COMPILER = contents([Path(__file__), Path(__file__).with_name("jit.py")]), np.__version__


class CachedKernel:
    """numba's own cache notices only an edit to the kernel's file, and would run damaged machine code.

    So the files are thrown away unless they have the checksum that was noted when they were last written.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._stamp = function, _stamp(function)
        function.__qualname__ += f"_{self._stamp}"  # numba names its files after this; see its bound in pyproject.toml
        self._unkept = numba.njit(**_OPTIONS)(function)  # which is compiled only if it is called
        try:
            self._loop = numba.njit(cache=True, **_OPTIONS)(function)
            self._note = Path(self._loop.stats.cache_path, f"{self._stamp}.checksum")
            if not self._note.exists() or self._note.read_bytes() != self._checksum():
                for file in self._files():
                    file.unlink(missing_ok=True)
        except (RuntimeError, OSError):  # there is no folder that can be written to
            self._loop = self._unkept

    def _files(self) -> list[Path]:
        return sorted(self._note.parent.glob(f"*{self._stamp}*.nb[ic]"))

    def _checksum(self) -> bytes:
        return sha256(b"".join(file.read_bytes() for file in self._files())).digest()

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        loop = self._loop
        known = len(loop.overloads)
        try:
            result = loop(*args, **kwargs)
        except OSError:  # a kernel opens no file, so this is from the cache, and came before the kernel ran
            self._loop = self._unkept
            return self._unkept(*args, **kwargs)
        is_new = loop is not self._unkept and len(loop.overloads) > known
        if is_new and _stamp(self._function) == self._stamp:  # or it was compiled from altered code
            with suppress(OSError):
                self._note.write_bytes(self._checksum())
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
