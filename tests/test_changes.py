"""After any kind of change, the next build equals a clean one."""

import os
import shutil
from pathlib import Path

import matplotlib
import pytest
from small_book import HEADER, Book, edit, succeeds, write
from support import differences, predprey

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


def prose(book):
    quietly(book.page, "The herd", "Our herd")
    return lambda: "Our herd" in book.read()


def a_number_in_the_prose(book):
    edit(book.page, '{end:.1f}"`,', '{end:.1f}"` (twice {eval}`f"{end / 2:.3f}"`),')
    return lambda: "(twice" in book.read() and ".000<" in book.read()


def a_figures_look(book):
    before = picture(book)
    edit(book.library / "predprey" / "pit" / "figures" / "calm.py", "panels(1, 2", "panels(2, 1")
    return lambda: picture(book) != before


def data_beside_a_page(book):
    quietly(book.root / "book" / "count.txt", "987", "654")
    return lambda: ">654<" in book.read()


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


def a_notebook(book):
    edit(book.notebook, "regenerate(figures.fig1, globals())", "open(output_folder + '/mine.txt', 'w').close()")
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
    a_draft_in_between,
    an_equation,
    a_librarys_version,
    the_settings,
    a_notebook,
]


@pytest.mark.parametrize("change", CHANGES)
def test_the_next_build_equals_a_clean_one(book, tmp_path, change):
    shows = change(book)
    assert not shows()
    succeeds(book.build())
    assert shows()
    succeeds(book.build("--out", tmp_path))
    assert differences(book.site, tmp_path / "html") == []


def test_a_build_with_nothing_to_do_runs_nothing(book):
    succeeds(book.build())
    assert [line for line in succeeds(book.build()).stderr.splitlines() if ": " in line] == []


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


def test_a_figure_is_drawn_once_for_its_notebook_and_two_pages(tmp_path):
    book = Book(tmp_path)
    write(book.root / "book" / "again.md", book.page.read_text())
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/again}]\n")
    count = f"open({str(tmp_path / 'drawn')!r}, 'a').write('x')\n    "
    edit(book.library / "predprey" / "common" / "style.py", "figure = Figure(", f"{count}figure = Figure(")
    succeeds(book.build())
    assert (tmp_path / "drawn").read_text() == "x"
    assert 'href="../figures/pit_fig1.png"' in book.read("again")


def test_a_notebook_that_has_left_its_declaration_is_noted(tmp_path):
    book = Book(tmp_path)
    edit(book.notebook, "capacity: float = 8.0", "capacity: float = 9.0")
    assert "pit_fig1.ipynb has capacity = 9.0, not 8.0" in succeeds(book.build()).stderr
    assert '"capacity": 8.0' in (book.site / "figures" / "pit_fig1.json").read_text()  # as the page shows it


def test_a_notebook_that_draws_nothing_is_not_said_to_have_written(tmp_path):
    book = Book(tmp_path)
    edit(book.notebook, "regenerate(figures.fig1, globals())", "pass")
    said = succeeds(predprey("figures", "pit_fig1", cwd=book.root)).stderr
    assert "pit_fig1.ipynb ran, but put nothing" in said
    assert "Wrote nothing" in said
