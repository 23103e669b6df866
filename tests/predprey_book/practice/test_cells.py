"""Running a page's cells, and `plot`, on this Python. test_practice.py does the same in a browser."""

import json
import os
import sys
import threading

import matplotlib.pyplot as plt
import numpy as np
import pytest

from predprey import pit
from predprey.common import parallel
from predprey_book import plotting
from predprey_book.practice.browser import cells, runtime


@pytest.fixture
def run(monkeypatch):
    monkeypatch.setattr(plotting, "_draw", plotting._draw)  # which a run replaces

    def messages(*codes):
        sent = {"text": [], "chart": [], "error": []}
        request = [{"name": f"Cell {i}", "code": code} for i, code in enumerate(codes, 1)]
        cells.run(json.dumps(request), lambda kind, text: sent[kind].append(text))
        return sent | {"text": "".join(sent["text"]), "error": next(map(json.loads, sent["error"]), None)}

    return messages


@pytest.mark.parametrize(
    ("codes", "printed"),
    [
        (["a = 1; print('no')", "b = 2", "a + 1"], "2\n"),
        (["def f(): return k", "k = 2", "k = k * 5", "print(f())"], "10\n"),
        (["a = [1]\ndef add(): a.append(2)", "add()", "a"], "[1, 2]\n"),
        (["class A(dict):\n    def size(self): return super().__len__()", "A(a=1).size()"], "1\n"),
        (["1 + 1;"], ""),
        (["('é');  # quiet"], ""),
        (["1  # loud;"], "1\n"),
        ([""], ""),
    ],
)
def test_a_cell_runs_after_those_above_it(run, codes, printed):
    sent = run(*codes)
    assert (sent["text"], sent["error"]) == (printed, None)


def test_nothing_is_left_from_an_earlier_run(run):
    run("gone = 1")
    assert "NameError" in run("gone")["error"][1]


@pytest.mark.parametrize(
    ("codes", "places", "words"),
    [
        (["def f():\n    return 1 / 0", "x = 1\nf()"], [["Cell 2", 2], ["Cell 1", 2]], "ZeroDivisionError"),
        (["x = 1\nif x\n    pass"], [["Cell 1", 2]], "SyntaxError: expected ':'"),
        (["def f(:", "f()"], [["Cell 1", 1]], "SyntaxError"),
        (["def f(): f()\nf()"], [["Cell 1", 2], ["Cell 1", 1]], "RecursionError"),
        (["import numpy as np\nnp.empty(2**60, 'int8')"], [["Cell 1", 2]], "MemoryError: Python has run out"),
        (["raise SystemExit(3)"], [["Cell 1", 1]], "SystemExit: 3"),
        (["import pandas_or_so"], [["Cell 1", 1]], "ModuleNotFoundError"),
        (["from predprey.pit import *\nParameters(capacty=1)"], [["Cell 1", 2]], "InputError: unknown parameter"),
    ],
)
def test_an_error_names_the_students_own_lines(run, codes, places, words):
    found, message = run(*codes)["error"]
    assert found == places
    assert message.startswith(words)


def test_the_page_and_matplotlib_are_given_the_same_lines(run):
    code = "plot({'a': [1, 0, 100], 'b': [[1, 2], [3, float('inf')], [5, 6]]}, x=[0, 2, 4], xlabel='t', log=True)"
    plt.switch_backend("agg")
    exec(code, {"plot": plotting.plot})
    ax = plt.gca()
    plt.close("all")
    lines, *rest = json.loads(*run("from predprey_book.plotting import plot", code)["chart"])
    assert lines == [["a", [0, 2, 4], [[1, None, 100]]], ["b", [0, 2, 4], [[1, 3, 5], [2, None, 6]]]]
    assert rest == [ax.get_xlabel(), ax.get_ylabel(), ax.get_yscale() == "log"] == ["t", "", True]
    np.testing.assert_equal([line.get_ydata() for line in ax.lines], np.array(lines[0][2] + lines[1][2], float))
    assert [text.get_text() for text in ax.get_legend().texts] == ["a", "b"]


@pytest.mark.parametrize(
    ("lines", "x", "words"),
    [(3, None, r"shape \(\)"), ([], None, "shape"), ({}, None, "no lines"), ({"a": [1, 2]}, [1], "x has 1 values")],
)
def test_plot_names_what_it_cannot_draw(lines, x, words):
    with pytest.raises(ValueError, match=words):
        plotting.plot(lines, x=x)


def test_without_threads_the_runs_are_the_same(monkeypatch):
    ours = pit.simulate.runs(None, 9, 300, 1).states
    with monkeypatch.context() as browser:
        browser.setattr(sys, "platform", "emscripten")
        browser.setattr(threading.Thread, "start", None)
        browser.setattr(parallel, "_pool", parallel._pool.__wrapped__)  # without the threads that it has already
        theirs = pit.simulate.runs(None, 9, 300, 1).states
    assert (theirs == ours).all()


@pytest.fixture
def npm(tmp_path, monkeypatch):
    """An empty cache, one pinned archive, and a stand-in for npm that runs the given script."""
    pins, tools = tmp_path / "pins", tmp_path / "bin"
    pins.write_text("2cf24dba5fb0a30e26e83b2ac5b9e29e1b161e5c1fa7425e73043362938b9824  pyodide-1.2.tgz\n")  # "hello"
    tools.mkdir()
    monkeypatch.setattr(runtime, "_PINS", pins)
    monkeypatch.setattr(runtime, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    monkeypatch.setenv("PATH", str(tools))

    def install(script):
        (tools / "npm").write_text(f"#!/bin/sh\n{script}\n")
        (tools / "npm").chmod(0o755)

    return install


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for npm is a shell script")
def test_the_runtime_is_fetched_once_and_held_to_its_hash(npm, tmp_path):
    for script, words in ((None, "not installed"), ("exit 1", "could not fetch"), ("echo >pyodide-1.2.tgz", "hash")):
        if script:
            npm(script)
        with pytest.raises(runtime.Unavailable, match=words):
            runtime.fetched()
    assert list((tmp_path / "cache").iterdir()) == []

    npm('case "$*" in pack*pyodide@1.2) printf hello >pyodide-1.2.tgz;; esac')
    (file,) = runtime.fetched()
    file.write_text("damaged")
    assert runtime.fetched()[0].read_text() == "hello"
    npm("exit 1")
    assert runtime.fetched() == [file]
