"""A build that fails, or is stopped, says why and loses nothing."""

import os
import signal
import subprocess
import sys
import time
from enum import IntEnum
from pathlib import Path

import psutil
import pytest
from filelock import FileLock
from small_book import HEADER, STOCK, PlainBook, edit, succeeds, write, write_notebook
from support import COMMAND, contents, predprey

from predprey_book.processes import leaving_no_process
from predprey_book.site.publishing.build import prepare, publish

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or links")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    book = PlainBook(tmp_path_factory.mktemp("le café du coin"))
    succeeds(book.build())
    return book


@pytest.fixture
def book(built):
    yield built
    built.restore()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("elk = 3", "1 / 0", "failed: ZeroDivisionError"),
        ("elk = 3", "from predprey.pit import Parameters; Parameters(capacity=-8)", "failed: capacity = -8 is not"),
        ("elk = 3", "import os; os._exit(1)", "could not be run: Kernel died"),
        ('"cells": [', "", "cannot be read as a notebook"),
    ],
)
def test_a_failing_figure_notebook_is_named_and_changes_nothing(book, old, new, cause):
    before = contents(book.site)
    edit(book.notebook, old, new)
    result = book.build()
    assert result.returncode == 1
    assert f"tally.ipynb {cause}" in result.stderr
    assert contents(book.site) == before


@pytest.mark.book
def test_a_failing_figure_notebook_stops_the_stock_build_before_it_writes(book):
    before = contents(book.site)
    edit(book.notebook, "elk = 3", "1 / 0")
    edit(book.page, "The herd", "Our herd")
    result = book.stock_build()
    assert result.returncode != 0
    assert "tally.ipynb failed: ZeroDivisionError" in result.stderr
    assert contents(book.site) == before


def test_the_first_failure_stops_the_other_notebooks(book):
    slow = book.notebook.with_name("slow.ipynb")
    write_notebook(slow, 'output_folder = "results"', "import time; time.sleep(3600)")
    edit(book.notebook, "elk = 3", "1 / 0")
    edit(book.page, "The herd", "[Its notebook](../figures/slow.ipynb). The herd")
    try:
        assert "tally.ipynb failed" in book.build().stderr
    finally:
        slow.unlink()


@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (HEADER + "# A\n\n```{code-cell}\n1 / 0\n```", "ZeroDivisionError"),
        (HEADER + "# A\n\n```{code-cell}\nimport os; os._exit(1)\n```", "Kernel died"),
        ("# A\n\n::::{slides} pit\n:::{slide} A\n:result: pit-noise\n:::\n::::\n", "must come after a slide"),
    ],
    ids=["error", "kernel", "slides"],
)
def test_a_failing_page_is_named_and_changes_nothing(book, page, cause):
    before = contents(book.site)
    write(book.page, page)
    result = book.build()
    assert (result.returncode, "index.md" in result.stderr, cause in result.stderr) == (1, True, True)
    assert contents(book.site) == before


def test_a_warning_fails_every_build_until_it_is_mended(book):
    write(book.page, "# A\n\n[A slip](no.md)")
    for _ in range(2):
        result = book.build()
        assert (result.returncode, "no.md" in result.stderr) == (1, True)


@posix
@pytest.mark.parametrize(
    ("command", "stage"),
    [
        ("build", "notebook"),
        pytest.param("build", "page", marks=pytest.mark.book),
        pytest.param("figures tally", "notebook", marks=pytest.mark.book),
        pytest.param("stock", "notebook", marks=pytest.mark.book),
    ],
)
def test_ctrl_c_leaves_the_site_whole_and_no_kernel(book, tmp_path, command, stage):
    before, flag = contents(book.site), tmp_path / "started"
    hang = "import os, subprocess; subprocess.run(['sh', '-c', 'touch $FLAG; sleep 120']); "
    old = "elk = " if stage == "notebook" else "end = "
    edit(getattr(book, stage), old, hang + old)
    words = [*STOCK, "build", "."] if command == "stock" else [*COMMAND, *command.split()]
    options = {"cwd": book.root, "env": os.environ | book.variables | {"FLAG": str(flag)}, "stderr": subprocess.PIPE}
    # As at a terminal: a script's background job would hand down a SIGINT that is ignored.
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(words, **options) as process:
        while not flag.exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.1)
        family = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert (process.returncode, b"Traceback" in said) == (1 if command == "stock" else 130, False), said.decode()
    assert len(family) >= 2
    alive = psutil.wait_procs(family, timeout=5)[1]
    assert [item for item in alive if item.status() != psutil.STATUS_ZOMBIE] == []
    assert contents(book.site) == before


def test_a_book_with_no_contents_is_not_passed_over_for_the_packages(tmp_path):
    book = PlainBook(tmp_path)
    (book.root / "_toc.yml").unlink()
    result = book.build()
    assert (result.returncode, "has no _toc.yml" in result.stderr) == (2, True)


@pytest.mark.book
def test_an_ascii_locale_is_no_bar_to_a_path_with_an_accent(book):
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    succeeds(predprey("figures", "tally", "--out", book.root.parent / "é", cwd=book.root, **book.variables, **plain))
    assert (book.root.parent / "é" / "tally.txt").exists()


def test_a_second_build_is_turned_away(book):
    with FileLock(book.site.with_name(".predprey-lock")):
        result = book.build()
    assert (result.returncode, "another build" in result.stderr) == (2, True)


def test_a_folder_that_is_not_ours_is_left_alone(book, tmp_path):
    write(tmp_path / "html" / "thesis.html", "years of work")
    assert book.build("--out", tmp_path).returncode == 2
    assert contents(tmp_path / "html") == {Path("thesis.html"): b"years of work"}


@posix
def test_a_site_that_is_a_link_stays_one(book, tmp_path):
    write(book.page, "# A")
    write(tmp_path / "server" / "www" / ".DS_Store", "")
    (tmp_path / "html").symlink_to(tmp_path / "server" / "www")
    succeeds(book.build("--out", tmp_path))
    assert (tmp_path / "html").is_symlink()
    assert (tmp_path / "server" / "www" / "book" / "index.html").exists()
    assert [item.name for item in (tmp_path / "server").iterdir()] == ["www"]


CLASH = """
import json, os, pathlib, socket, sys
if "ipykernel_launcher" in sys.orig_argv:
    with pathlib.Path(os.environ["STARTS"]).open("a") as starts:
        if starts.tell() % 2 == 0:
            connection = json.loads(pathlib.Path(sys.orig_argv[sys.orig_argv.index("-f") + 1]).read_text())
            rival = socket.create_server(("127.0.0.1", connection["shell_port"]))
        starts.write("x")
"""


@pytest.mark.book
def test_it_carries_on_when_a_kernel_finds_its_port_taken(book, tmp_path, monkeypatch):
    write(tmp_path / "sitecustomize.py", CLASH)  # every other kernel meets a rival
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("STARTS", str(tmp_path / "starts"))
    succeeds(book.build("--out", tmp_path))
    assert (tmp_path / "starts").read_text() == "xxxx"  # the notebook's kernel and the page's, twice each


def test_a_signal_that_cannot_be_handled_is_left_alone(monkeypatch):
    """Windows lists CTRL_C_EVENT, which is 0, among its signals, and refuses to look at it."""
    monkeypatch.setattr(signal, "Signals", IntEnum("Signals", {"CTRL_C_EVENT": 0, **signal.Signals.__members__}))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with leaving_no_process():
            assert signal.getsignal(signal.SIGINT) is not signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.fixture
def swap(tmp_path):
    write(tmp_path / "html" / ".predprey-book", ".predprey-book\nold")
    write(tmp_path / "pages" / ".predprey-book", "new")
    return tmp_path / "pages", tmp_path / "html"


@pytest.mark.parametrize("failure", [OSError, KeyboardInterrupt])
def test_a_swap_that_fails_half_way_is_undone(swap, monkeypatch, failure):
    (pages, site), rename = swap, Path.rename

    def all_but_the_new_site(folder, target):
        if (folder / ".predprey-book").read_text() == "new":
            assert not site.exists()
            raise failure
        return rename(folder, target)

    monkeypatch.setattr(Path, "rename", all_but_the_new_site)
    with pytest.raises(failure):
        publish(pages, site)
    assert contents(site) == {Path(".predprey-book"): b".predprey-book\nold"}


def test_a_swap_that_is_killed_half_way_is_undone_by_the_next_build(swap):
    pages, site = swap
    program = """
import os, pathlib, sys
from predprey_book.site.publishing.build import publish
rename = pathlib.Path.rename
pathlib.Path.rename = lambda *both: (rename(*both), os._exit(9))
publish(*map(pathlib.Path, sys.argv[1:]))
"""
    assert subprocess.run([sys.executable, "-c", program, pages, site]).returncode == 9
    assert not site.exists()
    prepare(site)
    assert (site / ".predprey-book").read_text().endswith("old")
