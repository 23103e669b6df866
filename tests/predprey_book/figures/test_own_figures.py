"""A researcher's own figures: an edited notebook, a renamed one, a new one, and mistakes in a running kernel."""

import codecs
import csv
import json
import re
import shutil
import sys
from contextlib import chdir
from pathlib import Path
from types import SimpleNamespace

import matplotlib
import nbformat
import pytest
from nbclient import NotebookClient
from small_book import Book, add_code, edit, succeeds, write, write_notebook
from support import NOTEBOOKS, ROOT, contents, papermill, predprey

from predprey import InputError
from predprey_book import studies
from predprey_book.figures.plot import save
from predprey_book.pit import figures
from predprey_book.processes import build_kernel

PARAMETERS = """years: int = 20  # how long
words: str = "Elk"  # the title
shares = [0.5, 1]
grid: bool = False
output_folder: str = "results"
"""
CHECK = """from predprey_book.figures.notebook import FigureNotebook, between
notebook = FigureNotebook("pit_herd", globals(), years=between(1, 50))"""
DRAW = """%config InlineBackend.figure_format = "png"
import matplotlib.pyplot as plt
import pandas as pd
from herd_helper import START
plt.rcParams["savefig.facecolor"] = "yellow"
data = pd.DataFrame({"elk": [START * float(open("scale.txt").read()) * share * years for share in shares]})
plt.plot(data.elk)
plt.title(words)
plt.grid(grid)
notebook.save(plt.gcf(), data, caption=f"{words} <b>counted</b>.", alt="A line.")"""


def add_herd(folder):
    write_notebook(folder / "pit_herd.ipynb", PARAMETERS, CHECK, DRAW)
    write(folder / "herd_helper.py", "START = 2")
    write(folder / "scale.txt", "10")


@pytest.fixture
def copy(tmp_path):
    """The notebooks' folder in a copy of the book, which has kept one of them."""
    write(tmp_path / "book" / "figures" / "pit_fig1.ipynb", (NOTEBOOKS / "pit_fig1.ipynb").read_text(encoding="utf-8"))
    write(tmp_path / "_config.yml", "")
    with chdir(tmp_path):
        yield tmp_path / "book" / "figures"


def add_tally(folder, *cells, name="tally"):
    """A notebook that saves in its own way, and is quick to run."""
    saving = f"open(output_folder + '/{name}.txt', 'w').write(str(2 * n))"
    write_notebook(folder / f"{name}.ipynb", 'n = 3\noutput_folder = "."', saving, *cells)


def record(name):
    with open(f"results/{name}.json") as file:  # noqa: PTH123
        return json.load(file)


def test_an_edited_copy_is_a_new_figure_once_it_has_its_own_id(copy, tmp_path):
    mine = Path(shutil.copy(copy / "pit_fig1.ipynb", copy / "pit_mine.ipynb"))
    assert "give its FigureNotebook the id 'pit_mine'" in predprey("figures", "pit_mine").stderr
    edit(mine, r"\"pit_fig1\"", r"\"pit_mine\"")
    edit(mine, "capacity: float = 8.0", "capacity: float = 9.0")
    add_code(mine, "fig.suptitle('Mine')")
    plot = figures.mine()
    assert (plot.id, plot.settings["capacity"], plot.is_default) == ("pit_mine", 9, True)
    assert plot.figure.get_suptitle() == "Mine"

    write(tmp_path / "record.json", json.dumps({"format": 1, "figure": "pit_mine", "parameters": {"capacity": 12}}))
    succeeds(predprey("figures", "-f", "record.json", "-p", "theta", "3"))
    assert {file.stem for file in (tmp_path / "results").iterdir()} == {"pit_mine"}
    assert [record("pit_mine")["parameters"][name] for name in ("capacity", "theta")] == [12, 3]
    assert (tmp_path / "results" / "pit_mine.png").read_bytes() == figures.mine(capacity=12, theta=3).image()


def test_a_new_notebook_may_use_pyplot_and_files_and_parameters_of_its_own(copy, tmp_path):
    add_herd(copy)
    assert "years = 20  # how long" in predprey("figures", "--list", "pit_herd").stdout
    assert "at most 50" in predprey("figures", "pit_herd", "-p", "years", "51").stderr
    words = '"Elk" {0} \'; import os # é'
    succeeds(predprey("figures", "pit_herd", "-p", "shares", "[1, 2.5]", "-p", "words", words, "-p", "grid", "true"))
    assert record("pit_herd")["parameters"] == {"years": 20, "words": words, "shares": [1, 2.5], "grid": True}
    assert (tmp_path / "results" / "pit_herd.csv").read_text() == "elk\n400.0\n1000.0\n"

    from matplotlib import pyplot

    plot = figures.herd(shares=[1, 2.5], words=words)
    assert list(plot.data.elk) == [400, 1000]
    assert "fill: #ffff00" in plot.image("svg").decode()
    assert (pyplot.get_fignums(), matplotlib.rcParams["savefig.facecolor"]) == ([], "auto")


def test_a_notebook_gets_the_module_beside_it_as_it_is_now(copy, monkeypatch):
    add_herd(copy)
    monkeypatch.setitem(sys.modules, "herd_helper", callers := SimpleNamespace(START=1000))
    assert list(figures.herd().data.elk) == [200, 400]
    write(copy / "herd_helper.py", "START = 20")
    assert list(figures.herd().data.elk) == [2000, 4000]
    assert sys.modules["herd_helper"] is callers


def test_a_notebook_that_saves_in_its_own_way_is_run_by_the_command(copy, tmp_path):
    add_tally(copy)
    assert "tally                   My tally." in predprey("figures", "--list").stdout
    assert "unknown parameter 'm'" in predprey("figures", "tally", "-p", "m", "4").stderr
    succeeds(predprey("figures", "tally", "-p", "n", "4"))
    assert (tmp_path / "results" / "tally.txt").read_text() == "8"
    with pytest.raises(InputError, match="does not save a figure"):
        studies.figures()["tally"]()


def test_a_forgotten_tag_is_named_in_all_three_ways(copy, tmp_path):
    write(copy / "pit_mine.ipynb", (copy / "pit_fig1.ipynb").read_text(encoding="utf-8").replace('"parameters"', '"p"'))
    assert "no cell tagged `parameters`" in predprey("figures", "pit_mine").stderr
    assert "needs the tag `parameters`" in papermill(tmp_path, copy / "pit_mine.ipynb", "-p", "capacity", "9").stderr
    with pytest.raises(AttributeError, match="no cell tagged `parameters`"):
        figures.mine()


def test_an_empty_picture_is_refused(copy):
    add_code(copy / "pit_fig1.ipynb", "fig = Figure()")
    with pytest.raises(InputError, match="the figure is empty"):
        figures.fig1()


def test_the_guides_new_figure_works(copy):
    guide = (ROOT / "docs" / "writing.md").read_text(encoding="utf-8")
    write_notebook(copy / "pit_herd.ipynb", *re.findall(r"(?s)```python\n(.*?)```", guide))
    assert list(figures.herd(years=3).data.time) == [0, 1, 2, 3]


def test_a_notebook_that_saves_nothing_is_not_said_to_have_written(copy):
    write_notebook(copy / "idle.ipynb", 'output_folder = "."')
    said = succeeds(predprey("figures", "idle")).stderr
    assert "idle.ipynb ran, but put nothing" in said
    assert "Wrote nothing" in said


def test_one_failure_leaves_every_earlier_result_whole(copy, tmp_path):
    write(tmp_path / "results" / "tally.txt", "earlier")
    add_tally(copy)
    once_it_has_saved = "import glob, time\nwhile not glob.glob(output_folder + '/../tally/*'): time.sleep(0.05)"
    add_tally(copy, once_it_has_saved, "time.sleep(0.5); no_such_name", name="late")
    result = predprey("figures", "tally", "late", "-p", "n", "4")
    assert (result.returncode, "late.ipynb failed: NameError" in result.stderr) == (1, True)
    assert contents(tmp_path / "results") == {Path("tally.txt"): b"earlier"}


def test_a_mistake_can_be_put_right_in_the_same_kernel(tmp_path):
    text = (NOTEBOOKS / "pit_fig1.ipynb").read_text(encoding="utf-8")
    cells = [cell for cell in nbformat.reads(text, 4).cells if cell.cell_type == "code"]
    after = 1 + next(place for place, cell in enumerate(cells) if cell.metadata.get("tags"))
    report = "print(__import__('json').load(open('results/pit_fig1.json'))['parameters']['capacity'])"
    sources = [cell.source for cell in cells]
    passes = [
        [*sources[:after], "# Parameters\ncapcity = 12", sources[after]],
        [*sources[:after], "# Parameters\ncapacity = 12", *sources[after:], report],
        ["del capcity", *sources, report],
        [f"{sources[after - 1]}\nK = 12", *sources[after:]],
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for run in passes for source in run])
    with build_kernel():
        NotebookClient(notebook, allow_errors=True, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.outputs]
    misspelt, unused = (output.evalue for output in outputs if output.output_type == "error")
    assert ("did you mean 'capacity'" in misspelt, "never uses K" in unused) == (True, True)
    assert [output.text for output in outputs if output.output_type == "stream"] == ["12.0\n", "8.0\n"]


def test_a_notebook_also_runs_as_a_script(tmp_path):
    cells = nbformat.read(NOTEBOOKS / "pit_control.ipynb", 4).cells
    with chdir(tmp_path):
        exec("\n".join(cell.source for cell in cells if cell.cell_type == "code").replace("10000", "50"), {})
        assert record("pit_control")["parameters"] == json.loads(
            json.dumps(figures.control.settings({"replicates": 50}))
        )


@pytest.mark.book
def test_the_book_shows_an_edited_figure_and_a_new_one(tmp_path):
    book = Book(tmp_path, "my {book} é")
    add_herd(book.notebook.parent)
    shutil.copy(book.notebook, book.notebook.with_name("pit_fig1-Copy1.ipynb"))
    edit(book.notebook, "capacity: float = 8.0", "capacity: float = 9.0")
    add_code(
        book.notebook, "import os, warnings; warnings.warn('mind'); print(os.getcwd(), output_folder, np.__file__)"
    )
    more = "```\n\n```{code-cell}\nfigures.herd()\n```\n\n```{code-cell}\nfigures.predation()\n```"
    edit(book.page, "figures.fig1()\n```", f"figures.fig1()\n{more}")
    succeeds(book.stock_build("--warningiserror"))
    page, files = book.read(), book.site / "figures"
    assert "with K = 9." in page
    assert "Elk &lt;b&gt;counted&lt;/b&gt;." in page
    for name in ("pit_fig1", "pit_herd", "pit_predation"):  # this book has no notebook of its own for the last
        assert f'href="../figures/{name}.ipynb"' in page
    assert list(files.glob("*Copy1*")) == []

    text = (files / "pit_fig1.ipynb").read_text(encoding="utf-8")
    assert "UserWarning: mind" in text
    assert [path for path in (str(tmp_path), sys.prefix, "ipykernel_") if path in text] == []
    (tmp_path / "reader").mkdir()
    succeeds(papermill(tmp_path / "reader", Path(shutil.copy(files / "pit_fig1.ipynb", tmp_path / "reader"))))
    assert (tmp_path / "reader" / "results" / "pit_fig1.png").read_bytes() == (files / "pit_fig1.png").read_bytes()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("capcity = 12", "never uses capcity.*did you mean 'capacity'"),
        ("K: float = 12.0", "never uses K"),  # which its caption has as a word
        ("predation_sd = 0.5", "predation_sd cannot be set for pit_fig1"),
    ],
)
def test_a_setting_that_nothing_uses_is_refused(copy, line, cause):
    add_code(copy / "pit_fig1.ipynb", line, cell="parameters")
    with pytest.raises(InputError, match=cause):
        figures.fig1()


def test_magics_run_in_every_way(copy, tmp_path):
    usual, notebook = figures.fig1(capacity=9).image(), nbformat.read(copy / "pit_fig1.ipynb", 4)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.source = ("%matplotlib inline\n" if cell.id == "parameters" else "%%time\n") + cell.source
    notebook.cells.insert(0, nbformat.v4.new_code_cell("%matplotlib inline\n!echo hello"))
    nbformat.write(notebook, copy / "pit_fig1.ipynb")
    backend, main = matplotlib.get_backend(), sys.modules["__main__"]
    assert figures.fig1(capacity=9).image() == usual
    assert (matplotlib.get_backend(), sys.modules["__main__"]) == (backend, main)
    assert "capacity = 8.0  # K" in succeeds(predprey("figures", "--list", "pit_fig1")).stdout
    succeeds(predprey("figures", "pit_fig1", "-p", "capacity", "9"))
    assert (tmp_path / "results" / "pit_fig1.png").read_bytes() == usual
    add_code(copy / "pit_fig1.ipynb", "1 / 0")
    with pytest.raises(ZeroDivisionError):
        figures.fig1()


def test_a_runs_values_and_output_are_not_the_figure(copy, tmp_path):
    add_tally(copy)
    succeeds(papermill(copy, copy / "tally.ipynb", "-p", "n", "12"))
    shutil.copy(copy / "out.ipynb", copy / "tally.ipynb")  # as if it had been run in place
    assert "n = 3" in succeeds(predprey("figures", "--list", "tally")).stdout
    succeeds(predprey("figures", "tally"))
    assert (tmp_path / "results" / "tally.txt").read_text() == "6"
    shutil.copy(copy / "pit_fig1.ipynb", copy / "out.ipynb")
    assert "out" not in studies.figures()


def test_an_authors_table_reaches_its_file_unchanged(copy, tmp_path):
    words = ["10⁶", "½", "µg", "Tromsø", "狼", 'a, "b"']
    add_code(copy / "pit_fig1.ipynb", f"import pandas as pd\nmine = pd.DataFrame({{'λ': {words}}})")
    add_code(copy / "pit_fig1.ipynb", "notebook.save(fig, mine, caption='Mine.', alt='Mine.')", cell="save")
    save(figures.fig1(), tmp_path / "results")
    content = (tmp_path / "results" / "pit_fig1.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8)
    assert list(csv.reader(content.decode("utf-8-sig").splitlines())) == [[word] for word in ["λ", *words]]


def test_a_full_disk_is_named(copy):
    add_tally(copy, "import errno, os; raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))")
    said = predprey("figures", "tally", "-p", "n", "9").stderr
    assert ("No space left" in said, "settings" in said) == (True, False)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_a_killed_run_leaves_nothing_among_the_results(copy, tmp_path):
    write(tmp_path / "results" / ".partial-tally.txt", "left by a kill in the last instant")
    add_tally(copy, "import os\nif n > 3: os.kill(os.getppid(), 9); os._exit(0)")
    succeeds(predprey("figures", "tally"))
    assert predprey("figures", "tally", "-p", "n", "9", TMPDIR=str(tmp_path)).returncode == -9
    assert contents(tmp_path / "results") == {Path("tally.txt"): b"6"}
