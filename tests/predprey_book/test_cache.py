"""Shared analyses, the files that count as a book's, and compiled kernels."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from small_book import edit, write
from support import ROOT

from predprey.pit import Parameters, analysis, simulate
from predprey_book import book
from predprey_book.claims import cache
from predprey_book.files import files_in
from predprey_book.source_text import Notebook, prose_and_code, reads_files


@pytest.fixture
def doubled():
    @cache.cached
    def remembering(values, seed=1):
        remembering.calls += 1
        return 2 * np.asarray(values)

    remembering.calls = 0
    with cache.sharing():
        yield remembering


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


def test_no_result_outlives_the_check_that_shared_it(monkeypatch):
    with cache.sharing():
        usual = cache.cached(analysis.classify)([Parameters()], 200).extinct[0]
    monkeypatch.setattr(analysis, "EXTINCT", 5)
    assert cache.cached(analysis.classify)([Parameters()], 200).extinct[0] > usual
    with cache.sharing():
        assert cache.cached(analysis.classify)([Parameters()], 200).extinct[0] > usual


def test_memory_holds_only_the_latest(monkeypatch):
    monkeypatch.setattr(cache, "_MEMORY_BYTES", 2500)
    made = []
    block = cache.cached(lambda n: made.append(n) or bytes(1000))
    with cache.sharing():
        for n in (1, 2, 3, 3, 2, 1):
            block(n)
    assert made == [1, 2, 3, 1]


@pytest.mark.parametrize(
    "code",
    [
        "pd.read_csv(name)",
        "np.loadtxt(name)",
        "np.genfromtxt(name)",
        "open(name)",
        "import helper",
        "import numpy, helper as h",
        "from pathlib import Path",
        "from . import helper",
        "scipy.io.netcdf_file('counts.nc')",
        "from pandas import read_table as table",
        "getattr(pd, 'read_csv')(name)",
        "mystery('../../data/counts')",
        "pd.Timestamp.now()",
        "%run other",
        "names = !ls",
    ],
)
def test_a_notebook_that_may_read_a_file_is_known_for_one(code):
    assert reads_files(f"import numpy as np\n{code}\nx = 1")


@pytest.mark.parametrize(("opening", "closing"), [("```", "```"), ("``` ", "```"), (":::", ":::"), ("~~~", "~~~")])
def test_a_pages_code_is_found_in_any_fence(tmp_path, opening, closing):
    write(tmp_path / "page.md", f"# Page\n\n{opening}{{code-cell}}\n:tags: [live]\nopen(name)\n{closing}\n")
    assert prose_and_code(tmp_path / "page.md")[1] == ["open(name)\n"]


def test_the_books_own_notebooks_read_no_file():
    assert [file.name for file in book.notebooks(ROOT) if reads_files(Notebook(file).source)] == []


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
    caches = [package / "foxes/__pycache__", package / "common/compiled/__pycache__"]
    for blocked in {"package": [], "home": caches, "neither": [*caches, home]}[writable]:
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


HERD = "print(round(predprey.pit.simulate(seed=1, replicates=200, final=True).prey.mean(), 3))"
NO_KILLS = "return kills_per_elk * predators / 1000", "return 0 * predators"


class Package:
    """A copy of the package with nothing compiled, and programs that run on it."""

    def __init__(self, folder):
        self.folder, self.model = folder, folder / "predprey" / "pit" / "model.py"
        shutil.copytree(ROOT / "src" / "predprey", folder / "predprey", ignore=shutil.ignore_patterns("__pycache__"))

    def run(self, *lines):
        variables = {"PYTHONPATH": str(self.folder), "NUMBA_CACHE_DIR": "", "NUMBA_DEBUG_CACHE": "1"}
        command = [sys.executable, "-B", "-c", "\n".join(["import predprey.pit", *lines])]
        said = subprocess.check_output(command, env=os.environ | variables, text=True)
        self.compiled = "data loaded" not in said
        return float(re.sub(r"(?m)^\[cache\].*", "", said).split()[-1])

    def editing(self, old, new):
        """The line of a program that edits the model."""
        rewrite = f"f.write_text(f.read_text().replace({old!r}, {new!r}))"
        return f"import pathlib; f = pathlib.Path({str(self.model)!r}); {rewrite}"


@pytest.fixture
def package(tmp_path):
    return Package(tmp_path)


@pytest.fixture(scope="module")
def usual():
    return round(simulate(seed=1, replicates=200, final=True).prey.mean(), 3)


def test_an_edit_after_the_import_spoils_no_later_process(package, usual):
    assert package.run(package.editing(*NO_KILLS), HERD) == usual  # it runs the code that it imported
    assert package.run(package.editing(*reversed(NO_KILLS)), HERD) > usual + 3
    assert package.run(HERD) == usual


@pytest.mark.parametrize("compiled_first", ["", "predprey.pit.simulate(predprey.pit.Parameters(theta=2.5))"])
def test_an_equation_replaced_in_one_process_reaches_no_other(package, usual, compiled_first):
    replace = "predprey.pit.model.wolves = predprey.common.compiled.equation(lambda p, prey: 0.0)"
    assert package.run(compiled_first, replace, HERD) > usual + 3
    assert package.run(HERD) == usual


def test_a_damaged_kernel_is_compiled_afresh_and_kept_again(package, usual):
    package.run(HERD)
    for pattern, damage in (("*.nbi", lambda _: b""), ("*.nbc", lambda data: data[:2000] + bytes(2000) + data[4000:])):
        (file,) = package.folder.rglob(pattern)
        file.write_bytes(damage(file.read_bytes()))
        assert (package.run(HERD), package.compiled) == (usual, True)
    assert (package.run(HERD), package.compiled) == (usual, False)


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_a_kernel_that_cannot_be_kept_still_runs(package, usual):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))"
    assert package.run(limit, HERD) == usual
    assert package.run(HERD) == usual
