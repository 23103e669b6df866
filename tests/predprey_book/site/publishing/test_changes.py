"""After any kind of change, the next build equals a clean one."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from small_book import HEADER, Book, add_code, edit, succeeds, write, write_notebook
from support import COMMAND, differences

pytestmark = pytest.mark.book


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """The changes pile up on one book. None depends on another."""
    book = Book(tmp_path_factory.mktemp("changes"))
    write(book.root / "book" / "spare.md", "# Spare page\n")
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/spare}]\n")
    succeeds(book.build())
    return book


def quietly(file, old, new):
    """An edit that leaves the date alone, as unpacking an archive or a syncing tool may."""
    before = file.stat()
    edit(file, old, new)
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


def picture(book):
    return (book.site / "figures" / "pit_fig1.png").read_bytes()


def shown(book):
    return (book.site / "_images" / re.search(r'src="../_images/(\w+.png)"', book.read())[1]).read_bytes()


def prose(book):
    quietly(book.page, "The herd", "Our herd")
    return lambda: "Our herd" in book.read()


def a_number_in_the_prose(book):
    edit(book.page, '{end:.1f}"`,', '{end:.1f}"` (twice {eval}`f"{end / 2:.3f}"`),')
    return lambda: "(twice" in book.read() and ".000<" in book.read()


def a_figures_look(book):
    before = picture(book)
    add_code(book.notebook, "fig.suptitle('Mine')")
    return lambda: picture(book) != before and shown(book) == picture(book)


def data_beside_a_page(book):
    quietly(book.root / "book" / "count.txt", "987", "654")
    return lambda: ">654<" in book.read()


def data_outside_the_book(book):
    data = book.root.parent / "data" / ".counts"
    write(data, "elk\n111")
    read = "from pandas import read_table as table; elk = table({!r}).elk[0]; "
    add_code(book.notebook, read.format("../../../data/.counts") + "fig.supxlabel(f'{elk} elk')")
    edit(book.root / "book" / "spare.md", "# Spare page\n", f"{HEADER}# Spare page\n")
    with (book.root / "book" / "spare.md").open("a") as page:
        page.write(f"\n```{{code-cell}}\n{read.format('../../data/.counts')}print(elk, 'elk')\n```\n")
    succeeds(book.build())
    write(data, "elk\n222")
    svg = book.site / "figures" / "pit_fig1.svg"
    return lambda: "222 elk" in svg.read_text(encoding="utf-8") and "222 elk" in book.read("spare")


def an_equation(book):
    before = picture(book)
    edit(book.library / "predprey" / "pit" / "model.py", "prey / p.capacity", "2 * prey / p.capacity")
    return lambda: ">10.0<" in book.read() and picture(book) != before


def a_librarys_version(book):
    before = picture(book)
    shutil.copytree(Path(matplotlib.__file__).parent, book.library / "matplotlib")
    with (book.library / "matplotlib" / "__init__.py").open("a") as module:
        module.write("\nrcParamsDefault['axes.facecolor'] = 'yellow'\n")
    write(book.library / "matplotlib-99.dist-info" / "METADATA", "Name: matplotlib\nVersion: 99\n")
    return lambda: picture(book) != before


def a_file_of_a_notebooks_own(book):
    add_code(book.notebook, "open(output_folder + '/mine.txt', 'w').close()")
    return (book.site / "figures" / "mine.txt").exists


def the_settings(book):
    edit(book.root / "_config.yml", "The predprey contributors", "Class 9B")
    edit(book.root / "_toc.yml", "chapters: [{file: book/spare}]\n", "")
    return lambda: "Class 9B" in book.read() and not any(book.site.rglob("spare.*"))


def a_draft_in_between(book):
    edit(book.page, "Small book", "Smaller book")
    succeeds(book.build("--quick"))
    assert ("Draft build" in book.read(), ">56<" in book.read()) == (True, True)
    return lambda: "Draft build" not in book.read() and ">1234<" in book.read()


CHANGES = [
    prose,
    a_number_in_the_prose,
    a_figures_look,
    data_beside_a_page,
    data_outside_the_book,
    a_draft_in_between,
    an_equation,
    a_librarys_version,
    the_settings,
    a_file_of_a_notebooks_own,
]


@pytest.mark.parametrize("change", CHANGES)
def test_the_next_build_shows_a_change(book, change):
    shows = change(book)
    assert not shows()
    succeeds(book.build())
    assert shows()


def test_after_them_all_the_site_equals_a_clean_build(book, tmp_path):
    succeeds(book.build("--out", tmp_path))
    assert differences(book.site, tmp_path / "html") == []


def test_the_two_builds_follow_each_other_in_either_order(tmp_path):
    book = Book(tmp_path)
    succeeds(book.stock_build())
    succeeds(book.build("--quick"))
    succeeds(book.stock_build())  # with no page to read again
    assert ("Draft build" in book.read(), ">1234<" in book.read()) == (False, True)
    changes = [prose(book), data_beside_a_page(book), an_equation(book)]
    succeeds(book.stock_build())
    assert [shows() for shows in changes] == [True] * 3


def test_jupyter_cache_is_no_way_round_it(tmp_path):
    book = Book(tmp_path)
    edit(book.root / "_config.yml", "execute_notebooks: inline", "execute_notebooks: cache")
    write(book.page, HEADER + "# Cached\n\n```{code-cell}\nprint(open('count.txt').read())\n```\n")
    succeeds(book.stock_build())
    write(book.root / "book" / "count.txt", "654654")
    succeeds(book.stock_build())
    assert "654654" in book.read()


def test_what_a_page_sets_reaches_no_other_page_and_no_later_build(tmp_path):
    book = Book(tmp_path)
    page = "# {}\n\n```{{code-cell}}\nfrom predprey.pit import *\nfrom predprey.pit import analysis\n{}\n```\n"
    share = "print('share', analysis.classify([Parameters()]).extinct[0])"
    write(book.page, HEADER + page.format("First", f"analysis.EXTINCT = 5; {share}"))
    write(book.root / "book" / "other.md", HEADER + page.format("Other", share))
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/other}]\n")
    succeeds(book.build())
    assert ("share 0.25" in book.read(), "share 0.099" in book.read("other")) == (True, True)
    edit(book.page, "analysis.EXTINCT = 5; ", "")
    succeeds(book.build())
    assert "share 0.099" in book.read()


def test_a_page_that_alters_the_package_gets_the_altered_figure(tmp_path):
    book = Book(tmp_path)
    edit(
        book.page, "figures.fig1()", "from predprey.pit import model\nmodel.wolves = lambda p, prey: 9\nfigures.fig1()"
    )
    succeeds(book.build())
    assert shown(book) != picture(book)
    assert "pit_fig1.csv" not in book.read()


def test_a_page_whose_prose_is_edited_is_run_again(tmp_path):
    book = Book(tmp_path)
    edit(book.page, 'int(open("count.txt").read())', 'int(__import__("os").environ["COUNT"])')
    for count in ("111", "222"):
        book.variables["COUNT"] = count
        edit(book.page, "We counted", "We counted, again,\nWe counted")
        succeeds(book.build())
        assert f">{count}<" in book.read()


def test_an_edit_to_the_tools_reaches_the_students_notebook(tmp_path):
    book = Book(tmp_path)
    cell = "```{code-cell}\n:tags: [student]\nfrom predprey_book.pit import lab\nlab.show()\n```\n"
    write(book.root / "book" / "pit.md", f"{HEADER}# Elk\n\n{cell}")
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/pit}]\n")
    succeeds(book.build())
    edit(book.library / "predprey_book" / "practice" / "student.py", "{declared.about}", "About my lab")
    succeeds(book.build())
    assert "About my lab" in (book.site / "notebooks" / "pit.ipynb").read_text(encoding="utf-8")


def test_a_notebook_that_is_edited_while_it_runs_is_not_kept(tmp_path):
    book = Book(tmp_path)
    data = book.root / "book" / "count.txt"
    copy = "open(output_folder + '/count.txt', 'w').write(open('../count.txt').read())"
    add_code(book.notebook, f"import os\nif os.environ.get('MEDDLE'): open('../count.txt', 'w').write('5')\n{copy}")
    book.variables["MEDDLE"] = "1"
    succeeds(book.build())
    book.variables["MEDDLE"] = ""
    write(data, "987")
    succeeds(book.build())
    assert (book.site / "figures" / "count.txt").read_text() == "987"


COUNTS = """
import pandas as pd
from matplotlib.figure import Figure
from predprey_book.figures.notebook import FigureNotebook
from predprey.pit import simulate

notebook = FigureNotebook("pit_counts", globals())
data = simulate(steps=years, seed=int(open("../count.txt").read()))
fig = Figure()
fig.subplots().plot(data.time, data.prey)
notebook.save(fig, data, caption="Our counts.", alt="A line.")
"""


def set_number(file, before, number):
    text, found = re.subn(rf"({re.escape(before)})\d+", rf"\g<1>{number}", file.read_text(encoding="utf-8"))
    assert found
    write(file, text)


def interrupt(book, after, stop):
    """Start a build, and stop it once it has reported so many steps."""
    options = {"cwd": book.root, "env": os.environ | book.variables, "stderr": subprocess.PIPE}
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*COMMAND, "build"], **options) as process:
        for _ in range(after):
            process.stderr.readline()
        process.send_signal(stop)
        process.stderr.read()


@pytest.mark.skipif(sys.platform == "win32", reason="sends signals")
def test_after_any_series_of_edits_a_rebuild_equals_a_clean_build(tmp_path):
    book, rng = Book(tmp_path), random.Random(2026)
    model, counts = book.library / "predprey" / "pit" / "model.py", book.notebook.with_name("pit_counts.ipynb")
    edit(model, "predators / 1000", "predators / 1000.0")
    write_notebook(counts, 'years: int = 10\noutput_folder: str = "results"', COUNTS)
    edit(book.page, "figures.fig1()\n```", "figures.fig1()\n```\n\n```{code-cell}\nfigures.counts()\n```\n\nDraft 1.")
    book.variables["PYTHONDONTWRITEBYTECODE"] = "1"  # Python itself misses an edit of the same size within a second

    def undone(change):  # the edit is gone again by the next build, but a build that was stopped has seen it
        def change_and_undo():
            kept = {file: file.read_bytes() for file in (model, counts, book.notebook, book.page)}
            change()
            interrupt(book, rng.randint(1, 2), rng.choice([signal.SIGINT, signal.SIGKILL]))
            for file, content in kept.items():
                file.write_bytes(content)

        return change_and_undo

    edits = {
        "model": lambda: set_number(model, "predators / ", rng.randint(1001, 2000)),
        "notebook": lambda: set_number(book.notebook, "capacity: float = ", rng.randint(9, 99)),
        "other notebook": lambda: set_number(counts, "years: int = ", rng.randint(11, 99)),
        "data": lambda: write(book.root / "book" / "count.txt", str(rng.randint(1, 900))),
        "style": lambda: write(counts.with_name("matplotlibrc"), f"lines.linewidth: {rng.randint(2, 9)}"),
        "page": lambda: set_number(book.page, "Draft ", rng.randint(2, 900)),
    }
    edits |= {f"interrupted {name}": undone(edits[name]) for name in ("model", "notebook", "page")}
    series = rng.sample(list(edits), len(edits))
    succeeds(book.build())
    for step in range(0, len(series), 3):
        for name in series[step : step + 3]:
            edits[name]()
        succeeds(book.build())
        book.variables["NUMBA_CACHE_DIR"] = str(tmp_path / f"kernels-{step}")  # a clean build compiles them too
        succeeds(book.build("--out", tmp_path / f"clean-{step}"))
        del book.variables["NUMBA_CACHE_DIR"]
        assert differences(book.site, tmp_path / f"clean-{step}" / "html") == [], series[: step + 3]
    assert json.loads((book.site / "figures" / "pit_counts.json").read_text())["parameters"]["years"] > 10


def halve_every_file(work):
    for file in (item for item in work.rglob("*") if item.is_file() and "seal" not in item.name):
        file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])


def alter_a_number_and_lose_the_pictures(work):
    edit(work / "full" / "figures" / "pit_fig1" / "pit_fig1.csv", "0.28", "0.99")
    for file in list((work / "full" / "pages").rglob("*.png")):
        file.unlink()


def put_files_in_place_of_folders(work):
    for name in ("figures", "pages"):
        shutil.rmtree(work / "full" / name)
        write(work / "full" / name, "")


def make_it_unwritable(work):  # a file in its place stops even root
    shutil.rmtree(work)
    write(work, "")


def test_a_damaged_or_unwritable_cache_changes_nothing(tmp_path):
    book = Book(tmp_path)
    succeeds(book.build())
    shutil.copytree(book.site, tmp_path / "clean")
    for damage in (
        halve_every_file,
        alter_a_number_and_lose_the_pictures,
        put_files_in_place_of_folders,
        make_it_unwritable,
    ):
        damage(book.site.with_name(".predprey-work"))
        succeeds(book.build())
        assert differences(book.site, tmp_path / "clean") == [], damage.__name__
