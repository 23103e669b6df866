"""An edit reaches the site, and reruns only what it bears on."""

import shutil

import pytest
from small_book import HEADER, Book, add_code, edit, notebooks_run, pages_read, succeeds, write
from support import NOTEBOOKS

pytestmark = pytest.mark.book

PAGE = """# Claims

```{code-cell}
from predprey_book.pulses import claims, figures
print("first claim:", claims.check()[0].id)
figures.verdicts()
```
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Three pages and two notebooks. Each drawing, and each check of the claims, is written in a log."""
    book = Book(tmp_path_factory.mktemp("reruns"))
    edit(book.page, 'int(open("count.txt").read())', "987")  # a page that reads a file is run every time
    book.log = book.root.parent / "log"
    package, note = book.library / "predprey_book", f"print({{}}, file=open({str(book.log)!r}, 'a')); "
    edit(package / "figures/notebook.py", "self.plot = Plot(", note.format("self.id") + "self.plot = Plot(")
    edit(package / "claims/replication.py", "results: dict[", note.format("'claims'") + "results: dict[")
    shutil.copy(NOTEBOOKS / "pulses_verdicts.ipynb", book.notebook.parent)
    for page in ("claims", "again"):
        write(book.root / "book" / f"{page}.md", HEADER + PAGE)
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/claims}, {file: book/again}]\n")
    book.first = rerun(book)
    return book


def rerun(book):
    write(book.log, "")
    result = succeeds(book.build("--quick"))
    return notebooks_run(result), pages_read(result), sorted(book.log.read_text().split())


def test_each_figure_is_drawn_once_and_the_claims_are_checked_once(book):
    assert book.first[2] == ["claims", "pit_fig1", "pulses_verdicts"]
    assert "first claim: pulses." in book.read("again")
    assert 'href="../figures/pulses_verdicts.ipynb"' in book.read("again")


def test_a_build_with_nothing_to_do_runs_nothing(book):
    assert rerun(book) == (set(), set(), [])


def test_a_draft_says_so(book):
    assert "Draft build" in book.read()


def test_an_edit_to_prose_runs_its_page_and_no_notebook(book):
    edit(book.root / "book" / "claims.md", "# Claims", "# Our claims")
    assert rerun(book) == (set(), {"book/claims"}, [])
    assert "Our claims" in book.read("claims")


def test_a_new_file_runs_no_notebook_that_reads_none(book):
    write(book.root / "runs.csv", "1,2")
    assert rerun(book)[0] == set()


def test_an_edit_to_a_notebook_runs_no_other(book):
    add_code(book.notebook, "fig.suptitle(open('../count.txt').read())")
    notebooks, _, work = rerun(book)
    assert (notebooks, work) == ({"pit_fig1"}, ["pit_fig1"])

    write(book.root / "book" / "count.txt", "654")
    assert rerun(book)[0] == {"pit_fig1"}
    assert "<!-- 654 -->" in (book.site / "figures" / "pit_fig1.svg").read_text(encoding="utf-8")
