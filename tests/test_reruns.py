"""An edit reaches the site, and reruns only what it bears on."""

import shutil

import pytest
from small_book import HEADER, Book, edit, succeeds, write
from support import ROOT

pytestmark = pytest.mark.book

PAGE = """# {study}

```{{code-cell}}
from predprey.{study} import figures
with open({log!r}, "a") as log:
    log.write("{study}-page ")
figures.{figure}()
```

It has {{eval}}`6 * 7` runs.
"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Two studies, each with a page and a figure. They, and every analysis, write in a log when they run."""
    book = Book(tmp_path_factory.mktemp("reruns"))
    book.log = book.root.parent / "log"
    common = book.library / "predprey" / "common"
    note = f"print({{}}, end=' ', file=open({str(book.log)!r}, 'a'))\n        "
    edit(
        common / "figure.py",
        "model, options = self._split(settings",
        note.format("self.id") + "model, options = self._split(settings",
    )
    edit(common / "cache.py", "result = function(", note.format("function.__name__") + "result = function(")
    book.notebook.unlink()
    for study, page, figure in (("pit", "index", "draws"), ("classroom", "other", "hunters")):
        shutil.copy(ROOT / "book" / "figures" / f"{study}_{figure}.ipynb", book.notebook.parent)
        write(book.root / "book" / f"{page}.md", HEADER + PAGE.format(study=study, figure=figure, log=str(book.log)))
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/other}]\n")
    assert {"pit-page", "pit_draws", "random_draws", "classroom-page", "classroom_hunters"} <= rerun(book)
    return book


def rerun(book):
    write(book.log, "")
    succeeds(book.build("--quick"))
    return set(book.log.read_text().split())


def test_a_draft_says_so(book):
    assert "Draft build" in book.read()


def test_an_edit_to_prose_runs_nothing(book):
    edit(book.page, "It has", "We have")
    assert rerun(book) == set()
    assert "We have" in book.read()
    assert ">42<" in book.read()


def test_a_new_number_in_the_prose_runs_its_page_alone(book):
    edit(book.page, " runs.", " runs, not {eval}`len(log.mode) + 70`.")
    assert rerun(book) == {"pit-page"}
    assert ">71<" in book.read()


def test_an_edit_to_a_figure_reruns_no_other_study_and_no_analysis(book):
    edit(
        book.library / "predprey" / "pit" / "figures" / "calm.py",
        "    return Plot(",
        "    fig.suptitle('Mine')\n    return Plot(",
    )
    assert rerun(book) == {"pit_draws", "pit-page"}
    assert "Mine" in (book.site / "figures" / "pit_draws.svg").read_text(encoding="utf-8")


def test_an_edit_to_a_model_reruns_its_study_alone(book):
    before = (book.site / "figures" / "pit_draws.csv").read_bytes()
    edit(book.library / "predprey" / "pit" / "model.py", "prey / p.capacity", "2 * prey / p.capacity")
    assert rerun(book) == {"pit_draws", "random_draws", "pit-page"}
    assert (book.site / "figures" / "pit_draws.csv").read_bytes() != before
