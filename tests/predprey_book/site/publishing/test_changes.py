"""After any kind of change, the next build equals a clean one."""

import os
import random
import re
import shutil
import signal
import subprocess
import sys

import pytest
from small_book import HEADER, Book, PlainBook, edit, succeeds, write, write_notebook
from support import COMMAND, differences

pytestmark = pytest.mark.book


def quietly(file, old, new):
    """An edit that leaves the date alone, as unpacking an archive or a syncing tool may."""
    before = file.stat()
    edit(file, old, new)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


def tally(book):
    return (book.site / "figures" / "tally.txt").read_text().strip()


def prose(book):
    quietly(book.page, "The herd", "Our herd")
    return lambda: "Our herd" in book.read()


def a_notebooks_code(book):
    quietly(book.notebook, "elk = 3", "elk = 4")
    return lambda: tally(book) == "4"


def reading_data(book):
    """The page reads a file beside it, and the notebook a hidden one outside the book."""
    write(book.root.parent / "data" / ".counts", "111")
    edit(book.notebook, "elk = ", "from numpy import loadtxt as table; elk = table('../../../data/.counts') + 0 * ")
    edit(book.page, "end = ", "end = int(open('count.txt').read()) + 0 * ")
    return lambda: tally(book) == "111" and ">987<" in book.read()


def the_data(book):
    quietly(book.root / "book" / "count.txt", "987", "654")
    quietly(book.root.parent / "data" / ".counts", "111", "222")
    return lambda: tally(book) == "222" and ">654<" in book.read()


def the_settings(book):
    edit(book.root / "_config.yml", "The predprey contributors", "Class 9B")
    edit(book.root / "_toc.yml", "chapters: [{file: book/spare}]\n", "")
    return lambda: "Class 9B" in book.read() and not any(book.site.rglob("spare.*"))


def test_the_next_build_shows_each_change_and_equals_a_clean_one(tmp_path):
    book = PlainBook(tmp_path)
    write(book.root / "book" / "spare.md", "# Spare page\n")
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/spare}]\n")
    succeeds(book.build())
    for change in (prose, a_notebooks_code, the_settings, reading_data, the_data):
        shows = change(book)
        assert not shows(), change.__name__
        succeeds(book.build())
        assert shows(), change.__name__
    succeeds(book.build("--out", tmp_path / "clean"))
    assert differences(book.site, tmp_path / "clean" / "html") == []


@pytest.fixture
def with_rate(tmp_path):
    """A book whose page and notebook both show a number from its own copy of the package."""
    book = PlainBook(tmp_path, own_package=True)
    book.model = book.library / "predprey" / "rate.py"
    write(book.model, "RATE = 1000")
    for file, name in ((book.page, "end"), (book.notebook, "elk")):
        edit(file, f"{name} = ", f"from predprey.rate import RATE; {name} = RATE + ")
    book.variables["PYTHONDONTWRITEBYTECODE"] = "1"  # Python itself misses an edit of the same size within a second
    return book


def test_the_two_builds_and_a_draft_follow_each_other_and_see_a_new_library(with_rate):
    book = with_rate
    write(book.model, "from rates import RATE\nfrom predprey_book.draft import is_quick\nRATE -= 500 * is_quick()")
    write(book.library / "rates.py", "RATE = 1000")

    def shown():
        return "Draft build" in book.read(), re.search(r">(\d+20)<", book.read())[1], tally(book)

    succeeds(book.stock_build())
    succeeds(book.build("--quick"))
    assert shown() == (True, "520", "503")
    succeeds(book.stock_build())  # with no page to read again
    assert shown() == (False, "1020", "1003")
    write(book.library / "rates.py", "RATE = 2000")
    write(book.library / "rates-2.dist-info" / "METADATA", "Name: rates\nVersion: 2\n")
    succeeds(book.stock_build())
    assert shown() == (False, "2020", "2003")


def test_jupyter_cache_is_no_way_round_it(tmp_path):
    book = PlainBook(tmp_path)
    edit(book.root / "_config.yml", "execute_notebooks: inline", "execute_notebooks: cache")
    write(book.page, HEADER + "# Cached\n\n```{code-cell}\nprint(open('count.txt').read())\n```\n")
    succeeds(book.build())
    write(book.root / "book" / "count.txt", "654654")
    succeeds(book.build())
    assert "654654" in book.read()


def test_a_page_that_alters_the_package_gets_the_altered_figure_and_no_other_page_does(tmp_path):
    book = Book(tmp_path)
    write(book.root / "book" / "other.md", book.page.read_text())
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/other}]\n")
    edit(book.page, "figures.fig1()", "from predprey.pit import model\nmodel.wolves = lambda p, n: 9\nfigures.fig1()")
    succeeds(book.build())
    assert ('src="../figures/pit_fig1.png"' in book.read(), "pit_fig1.csv" in book.read()) == (False, False)
    assert 'src="../figures/pit_fig1.png"' in book.read("other")
    (altered,) = book.site.glob("_images/*.png")  # and the usual one is not published a second time
    assert altered.read_bytes() != (book.site / "figures" / "pit_fig1.png").read_bytes()


def test_a_notebook_is_not_kept_if_the_package_is_edited_while_it_runs(with_rate):
    book = with_rate
    meddle = f"import os\nif os.environ.get('MEDDLE'): open({str(book.model)!r}, 'w').write('RATE = 5000')"
    write(book.library / "predprey" / "meddler.py", meddle)
    edit(book.notebook, "from predprey.rate", "import predprey.meddler; from predprey.rate")
    book.variables["MEDDLE"] = "1"
    succeeds(book.build())
    assert tally(book) == "5003"
    book.variables["MEDDLE"] = ""
    write(book.model, "RATE = 1000")
    succeeds(book.build())
    assert tally(book) == "1003"


def set_number(file, before, number):
    text, found = re.subn(rf"({re.escape(before)})\d+", rf"\g<1>{number}", file.read_text(encoding="utf-8"))
    assert found
    write(file, text)


def interrupt(book, after, stop):
    """Start a build, and stop it once it has reported so many steps."""
    options = {"cwd": book.root, "env": os.environ | book.variables, "stderr": subprocess.PIPE}
    options["env"] |= {"TMPDIR": str(book.root.parent)}  # a build that is killed cannot clear up
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*COMMAND, "build"], **options) as process:
        for _ in range(after):
            process.stderr.readline()
        process.send_signal(stop)
        process.stderr.read()


@pytest.mark.skipif(sys.platform == "win32", reason="sends signals")
def test_after_any_series_of_edits_a_rebuild_equals_a_clean_build(with_rate, tmp_path):
    book, rng = with_rate, random.Random(2026)
    reader = book.notebook.with_name("copy.ipynb")
    copy = "open(output_folder + '/copy.txt', 'w').write(open('../count.txt').read())"
    write_notebook(reader, 'output_folder = "results"', copy)
    edit(book.page, "The herd", '<a href="../figures/copy.txt">Draft 1</a>. The herd')

    def undone(change):  # the edit is gone again by the next build, but a build that was stopped has seen it
        def change_and_undo():
            kept = {file: file.read_bytes() for file in (book.model, book.notebook, book.page)}
            change()
            interrupt(book, rng.randint(1, 2), rng.choice([signal.SIGINT, signal.SIGKILL]))
            for file, content in kept.items():
                file.write_bytes(content)

        return change_and_undo

    edits = {
        "model": lambda: set_number(book.model, "RATE = ", rng.randint(1001, 2000)),
        "notebook": lambda: set_number(book.notebook, "RATE + ", rng.randint(9, 99)),
        "data": lambda: write(book.root / "book" / "count.txt", str(rng.randint(1, 900))),
        "page": lambda: set_number(book.page, "Draft ", rng.randint(2, 900)),
    }
    edits |= {f"interrupted {name}": undone(edits[name]) for name in ("model", "notebook", "page")}
    series = rng.sample(list(edits), len(edits))
    succeeds(book.build())
    for step in range(0, len(series), 4):
        for name in series[step : step + 4]:
            edits[name]()
        succeeds(book.build())
        succeeds(book.build("--out", tmp_path / f"clean-{step}"))
        assert differences(book.site, tmp_path / f"clean-{step}" / "html") == [], series[: step + 4]
    assert int(tally(book)) > 1003


def test_a_damaged_or_unwritable_cache_changes_nothing(tmp_path):
    book = PlainBook(tmp_path)
    succeeds(book.build())
    shutil.copytree(book.site, tmp_path / "clean")
    work = book.site.with_name(".predprey-work")
    for file in work.rglob("*.zip"):
        file.write_bytes(file.read_bytes().replace(b"3\n", b"7\n").replace(b"The herd", b"Our herd"))
    succeeds(book.build())
    assert differences(book.site, tmp_path / "clean") == []
    shutil.rmtree(work)
    write(work, "")  # a file in its place stops even root
    succeeds(book.build())
    assert differences(book.site, tmp_path / "clean") == []
