"""Remembered analyses, and compiled kernels."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from small_book import edit, write
from support import ROOT

from predprey.common import cache
from predprey.common.files import files_in


@pytest.fixture(params=["in memory", "on disk"])
def doubled(request, monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "_recent", {})
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path) if request.param == "on disk" else "")

    def double(values, seed=1):
        remembering.calls += 1
        return 2 * np.asarray(values)

    remembering = cache.cached(double, "pit")
    remembering.calls = 0
    yield remembering
    assert not (cache._recent if request.param == "on disk" else any(tmp_path.iterdir()))


def test_a_result_is_computed_once_and_cannot_be_altered(doubled):
    doubled([1, 2])[0] = 99
    assert (list(doubled(values=[1, 2], seed=1)), doubled.calls) == ([2, 4], 1)


def test_arrays_that_print_alike_are_told_apart(doubled):
    values = np.ones(5000)
    doubled(values)
    values[2500] += 1e-12
    assert doubled(values)[2500] > 2


def test_fresh_randomness_is_never_remembered(doubled):
    rng = np.random.default_rng(1)
    for seed in (None, None, rng, rng):
        doubled([1], seed)
    assert doubled.calls == 4


def test_a_draft_is_never_taken_for_the_real_thing(doubled, monkeypatch):
    for quick in "1010":
        monkeypatch.setenv("PREDPREY_QUICK", quick)
        doubled([1])
    assert doubled.calls == 2


def test_memory_holds_only_the_latest(monkeypatch):
    monkeypatch.setattr(cache, "_recent", {})
    monkeypatch.setattr(cache, "_MEMORY_BYTES", 2500)
    monkeypatch.delenv(cache.FOLDER_VARIABLE, raising=False)
    made = []
    block = cache.cached(lambda n: made.append(n) or bytes(1000), "pit")
    for n in (1, 2, 3, 3, 2, 1):
        block(n)
    assert made == [1, 2, 3, 1]


@pytest.mark.skipif(sys.platform == "win32", reason="makes links")
def test_the_files_that_count_as_an_authors(tmp_path):
    root = tmp_path / "book"
    left = [
        ".DS_Store",
        "._a.csv",
        "Thumbs.db",
        "a.csv~",
        "~$a.xlsx",
        "_build/x",
        "env/pyvenv.cfg",
        "www/.predprey-book",
    ]
    for name in ["a.csv", "deep/b.csv", "../shared/c.csv", "env/x.py", "www/x.html", *left]:
        write(root / name, "")
    for name, target in {
        "data": "../shared",
        "up": "..",
        "deep/home": "..",
        "broken": "nowhere",
        "self": "self",
    }.items():
        (root / name).symlink_to(target)
    assert [file.relative_to(root).as_posix() for file in files_in(root)] == ["a.csv", "data/c.csv", "deep/b.csv"]


@pytest.mark.parametrize("writable", ["package", "home", "neither"])
def test_an_edit_reaches_a_kernel_compiled_in_another_file(tmp_path, writable):
    package, home = tmp_path / "predprey", tmp_path / "home"
    shutil.copytree(ROOT / "src" / "predprey", package, ignore=shutil.ignore_patterns("__pycache__"))
    # A file in a folder's place stops even root from writing there.
    for blocked in {"package": [], "home": [package / "foxes/__pycache__"]}.get(
        writable, [package / "foxes/__pycache__", home]
    ):
        blocked.touch()
    variables = {"PYTHONPATH": str(tmp_path), "HOME": str(home), "XDG_CACHE_HOME": str(home), "NUMBA_CACHE_DIR": ""}
    program = "from predprey.foxes import *; from predprey.foxes import analysis; print(analysis.fate(Parameters()))"

    def fate():
        return subprocess.check_output([sys.executable, "-c", program], env=os.environ | variables, text=True).strip()

    assert fate() == "(1, True)"
    kept = {file.relative_to(tmp_path).parts[0] for file in tmp_path.rglob("*.nbc")}
    assert kept == {"package": {"predprey"}, "home": {"home"}, "neither": set()}[writable]
    assert all(len(file.name) < 80 for file in tmp_path.rglob("*.nbc"))  # Windows allows a path 260 characters
    edit(package / "foxes" / "model.py", "p.predator_fecundity * fed", "0.1 * fed")
    assert fate() == "(1, False)"
