"""A build computes each thing once, and an edit reruns only what it bears on."""

import re
import shutil

import pytest
from small_book import HEADER, Book, PlainBook, add_code, edit, notebooks_run, pages_read, succeeds, write
from support import NOTEBOOKS

pytestmark = pytest.mark.book

PAGE = """# Claims

```{code-cell}
from predprey_book.pulses import claims, figures
vars(claims.REPLICATION).update(run=None)  # so that this page fails if it checks them itself
print("first claim:", claims.check()[0].id)
figures.verdicts()
```
"""


def test_a_page_shows_the_figure_and_the_claims_that_a_notebook_made(tmp_path):
    book = Book(tmp_path)
    write(book.page, HEADER + PAGE)
    notebook = shutil.copy(NOTEBOOKS / "pulses_verdicts.ipynb", book.notebook.parent)
    add_code(notebook, "import numpy as np\nchart.alt = f'Drawing {np.random.default_rng().integers(10**12)}'")
    succeeds(book.build("--quick"))
    assert "first claim: pulses." in book.read()
    drawing = re.search(r'alt="(Drawing \d+)"', book.read())[1]
    assert drawing in (book.site / "figures" / "pulses_verdicts.ipynb").read_text(encoding="utf-8")


def test_an_edit_reruns_only_what_it_bears_on(tmp_path):
    book = PlainBook(tmp_path)
    shutil.copy(book.notebook, other := book.notebook.with_name("other.ipynb"))
    edit(other, "tally.txt", "other.txt")
    shown = "from matplotlib.figure import Figure\n%matplotlib inline\nfigure = Figure()\nfigure.subplots()\nfigure"
    page = f'# Other\n\n<a href="../figures/other.txt">Its file</a>\n\n```{{code-cell}}\n{shown}\n```\n'
    write(book.root / "book" / "other.md", HEADER + page)
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/other}]\n")

    def rerun():
        result = book.build()
        return notebooks_run(result), pages_read(result)

    assert rerun() == ({"tally", "other"}, {"book/index", "book/other"})
    assert rerun() == (set(), set())
    edit(book.page, "The herd", "Our herd")
    assert rerun() == (set(), {"book/index"})
    assert len(list(book.site.glob("_images/*.png"))) == 1  # of the page that was not run
    edit(other, "elk = 3", "elk = 4")
    write(book.root / "runs.csv", "1,2")
    assert rerun()[0] == {"other"}
    write(other.with_name("matplotlibrc"), "lines.linewidth: 9")  # which matplotlib reads unasked
    assert rerun()[0] == {"tally", "other"}
