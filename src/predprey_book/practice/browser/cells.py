"""Running a cell of a page, in the browser. As in a notebook's Run All, every cell above it runs first."""

import ast
import io
import json
import linecache
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from typing import Any

import numpy as np

from predprey_book import plotting
from predprey_book.practice import libraries
from predprey_book.practice.browser import integers

MAX_POINTS = 1_000_000
Cell = dict[str, str]  # its `name` and its `code`
Send = Callable[..., None]  # takes the kind of a message to the page, and its text


class _Printed(io.TextIOBase):
    def __init__(self, send: Send) -> None:
        self._send = send

    def write(self, text: str) -> int:
        self._send("text", text)
        return len(text)


def _listed(values: np.ndarray) -> list[Any]:
    return np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist()  # JSON has no NaN


def _chart(send: Send | None, lines: list[tuple[str, Any, Any]], xlabel: str, ylabel: str, log: bool) -> None:
    if not send:
        return
    if sum(up.size for _, _, up in lines) > MAX_POINTS:
        raise ValueError(f"a chart on this page takes {MAX_POINTS:,} points at most; draw fewer runs")
    plain = [(name, _listed(across), _listed(up.T)) for name, across, up in lines]
    send("chart", json.dumps([plain, xlabel, ylabel, log]))


def _shown(tree: ast.Module, code: str) -> ast.expr | None:
    """As in a notebook, a last line that is an expression is shown, unless a semicolon follows it."""
    if not tree.body or not isinstance(last := tree.body[-1], ast.Expr):
        return None
    rest = code.encode().splitlines()[(last.end_lineno or 1) - 1][last.end_col_offset :]
    return None if rest.lstrip().startswith(b";") else last.value


def _execute(cell: Cell, variables: dict[str, Any], send: Send | None) -> None:
    """With no `send`, it is silent."""
    plotting._draw = partial(_chart, send)
    name, code, printed = cell["name"], cell["code"], _Printed(send or (lambda *_: None))
    linecache.cache[name] = (len(code), None, code.splitlines(keepends=True), name)  # a warning quotes its line
    tree = integers.with_64_bits(ast.parse(code, name))
    last = _shown(tree, code)
    with redirect_stdout(printed), redirect_stderr(printed):
        exec(compile(ast.Module(tree.body[: -1 if last else None], []), name, "exec"), variables)
        value = eval(compile(ast.Expression(last), name, "eval"), variables) if last else None
        if value is not None:
            print(repr(value))


def _described(error: BaseException, names: list[str]) -> str:
    """The student's own lines that led to an error, and its words."""
    places: list[tuple[str, int | None]] = [
        (frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    words = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, SyntaxError):
        places, words = [*places, (str(error.filename), error.lineno)], f"{type(error).__name__}: {error.msg}"
    elif isinstance(error, MemoryError):
        words = "MemoryError: Python has run out of memory."  # NumPy's words blame the last array, however small
    own = [place for place in dict.fromkeys(places) if place[0] in names]
    return json.dumps([own, words.removeprefix("predprey.common.validation.")[:2000]])


def run(request: str, send: Send) -> bool:
    """Run a JSON list of cells, and send the output of the last. Returns whether memory ran out."""
    *earlier, cell = cells = json.loads(request)
    variables = {"__name__": "__main__", **integers.HELPERS}
    try:
        for item in earlier:
            _execute(item, variables, None)
            libraries.note()
        _execute(cell, variables, send)
    except MemoryError as error:
        variables.clear()  # to make room for the message
        traceback.clear_frames(error.__traceback__)
        send("error", _described(error, [item["name"] for item in cells]))
        return True
    except BaseException as error:
        send("error", _described(error, [item["name"] for item in cells]))
    finally:
        libraries.restore()
        variables.clear()  # its functions refer to it, so it would last until Python next looked for such loops
    return False
