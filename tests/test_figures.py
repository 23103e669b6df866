import ast
import json
import multiprocessing
import os
import subprocess
import sys
import threading

import pandas as pd
import pytest
from papermill import inspect_notebook
from support import ROOT, contents, predprey

from predprey import studies
from predprey.common import parallel
from predprey.common.draft import SIZES
from predprey.common.spelling import in_ascii
from predprey.pit import Parameters, figures
from predprey.tools import plain
from predprey.tools.kernel import own_kernel
from predprey.tools.notebooks import notebook_text

NOTEBOOKS = ROOT / "book" / "figures"


def papermill(folder, name, *arguments):
    command = [sys.executable, "-m", "papermill", NOTEBOOKS / f"{name}.ipynb", "out.ipynb", *arguments]
    with own_kernel() as (_, environment):
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_every_figure_has_an_up_to_date_notebook():
    stored = {file.stem: file.read_text(encoding="utf-8") for file in NOTEBOOKS.glob("*.ipynb")}
    assert stored == {name: notebook_text(item) for name, item in studies.figures().items()}, "run `make notebooks`"


def test_only_a_notebook_that_does_nothing_else_is_run_without_a_kernel(tmp_path):
    assert all(map(plain.read, NOTEBOOKS.glob("*.ipynb")))
    text = (NOTEBOOKS / "pit_fig1.ipynb").read_text(encoding="utf-8")
    for old, new in (
        ("= 8.0", "= 4 * 2"),
        ("regenerate(f", "capacity = 9; regenerate(f"),
        ("())", "()).show()"),
        ("{", ""),
    ):
        (tmp_path / "mine.ipynb").write_text(text.replace(old, new), encoding="utf-8")
        assert plain.read(tmp_path / "mine.ipynb") is None


@pytest.mark.parametrize("name", studies.figures())
def test_papermill_reads_each_declared_default_with_its_type(name):
    figure, listed = studies.figures()[name], inspect_notebook(NOTEBOOKS / f"{name}.ipynb")
    del listed["output_folder"]
    values = {key: ast.literal_eval(item["default"]) for key, item in listed.items()}
    assert values == json.loads(json.dumps(figure.settings({})))
    for key, item in listed.items():
        assert item["inferred_type_name"].startswith("Optional" if values[key] is None else type(values[key]).__name__)
        assert item["help"].startswith(figure.fields[key].description)


def test_a_draft_changes_no_default_but_the_sizes_that_a_notebook_leaves_to_it():
    program = "from predprey.studies import *; print({n: f.settings({}) for n, f in figures().items()})"
    output = subprocess.check_output([sys.executable, "-c", program], env=os.environ | {"PREDPREY_QUICK": "1"})
    draft = ast.literal_eval(output.decode())
    full = {name: item.settings({}) for name, item in studies.figures().items()}
    assert {key for name in full for key in full[name] if full[name][key] != draft[name][key]} == set(SIZES)


def test_every_csv_is_plain_ascii(site):
    files = list(site.glob("figures/*.csv"))
    assert len(files) == len(studies.figures())
    assert [file.name for file in files if not file.read_bytes().isascii()] == []
    assert "rabbits at lambda = 0.02" in (site / "figures" / "classroom_hunters.csv").read_text()
    assert in_ascii("r₁ = 3 ± 1; τ ÷ Ψ “é”") == "r1 = 3 +/- 1; tau / Psi 'e'"


@pytest.mark.parametrize(
    ("form", "picture", "caption"),
    [
        ("latex", "\\adjustimage", "\\textbf{What a predator pit is"),
        ("html", 'alt="Two plots', "<strong>What a predator pit is"),
        ("markdown", 'alt="Two plots', "<strong>What a predator pit is"),
    ],
)
def test_nbconvert_gives_the_picture_and_its_caption(executed, form, picture, caption):
    options = ["--to", form, "--TemplateExporter.exclude_markdown=True"]  # prose would need pandoc
    subprocess.run([sys.executable, "-m", "nbconvert", *options, executed], check=True, capture_output=True)
    text = executed.with_suffix({"latex": ".tex", "markdown": ".md"}.get(form, ".html")).read_text(encoding="utf-8")
    assert text.rindex(picture) < text.index(caption)
    assert "Plot" not in text


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("executed")
    assert papermill(folder, "pit_fig1").returncode == 0
    return folder / "out.ipynb"


def threads_at_once(_):
    meeting = threading.Barrier(parallel.THREADS, timeout=20)
    return len(set(parallel.in_parallel(lambda _: meeting.wait(), range(parallel.THREADS))))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="forks")
def test_a_figure_can_be_drawn_in_a_pool_which_uses_every_core():
    cases = [Parameters(capacity=capacity) for capacity in (12, 15)]
    here = [figures.fig3(case) for case in cases]  # so that this process has used threads before it forks
    with multiprocessing.get_context("fork").Pool(2) as pool:
        there = pool.map(figures.fig3, cases)
        assert pool.map(threads_at_once, [0]) == [parallel.THREADS]
    assert [plot.image() for plot in there] == [plot.image() for plot in here]


def test_show_opens_the_picture_in_a_script(tmp_path):
    backend = """
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
class Window(FigureManagerBase):
    def show(self): print(self.canvas.figure.axes[0].get_xlabel().split()[0])
class FigureCanvas(FigureCanvasAgg):
    manager_class = Window
"""
    (tmp_path / "screen.py").write_text(backend)
    command = [sys.executable, "-c", "from predprey.pit import figures; figures.fig1().show()"]
    assert (
        subprocess.check_output(command, cwd=tmp_path, env=os.environ | {"MPLBACKEND": "module://screen"}) == b"Elk\n"
    )


def test_p_overrides_a_record_under_stock_papermill(tmp_path):
    record = {"format": 1, "figure": "pit_fig1", "parameters": {"capacity": 12.0, "theta": 3.0}}
    (tmp_path / "record.json").write_text(json.dumps(record))
    assert papermill(tmp_path, "pit_fig1", "-f", "record.json", "-p", "capacity", "9").returncode == 0
    used = json.loads((tmp_path / "results" / "pit_fig1.json").read_text())["parameters"]
    assert (used["capacity"], used["theta"]) == (9, 3)


def test_every_figure_is_shown_on_a_page(site):
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("book/*.html"))
    assert [name for name in studies.figures() if f'href="../figures/{name}.csv"' not in pages] == []


def test_stock_papermill_takes_a_parameter(tmp_path):
    assert papermill(tmp_path, "pit_fig3", "-p", "capacity", "12").returncode == 0
    assert json.loads((tmp_path / "results" / "pit_fig3.json").read_text())["parameters"]["capacity"] == 12
    ends = pd.read_csv(tmp_path / "results" / "pit_fig3.csv").query("panel == 'c' and prey_from > 3")
    assert 9 < ends.prey_from[ends.share.idxmax()] < 12


def test_stock_papermill_refuses_a_misspelt_name(tmp_path):
    result = papermill(tmp_path, "pit_fig3", "-p", "capacty", "12")
    assert result.returncode != 0
    assert "did you mean 'capacity'" in result.stderr
    assert not (tmp_path / "results").exists()


def test_a_record_regenerates_its_figure(tmp_path):
    settings = ["-p", "durations", "[1, 2]", "-p", "replicates", "300", "-p", "seed", "9"]
    assert papermill(tmp_path, "pit_control", *settings).returncode == 0
    first = contents(tmp_path / "results")
    assert set(pd.read_csv(tmp_path / "results" / "pit_control.csv").duration) == {1, 2}
    result = predprey(
        "figures", "-f", "results/pit_control.json", "--out", "again", cwd=tmp_path, NUMBA_NUM_THREADS="1"
    )
    assert result.returncode == 0, result.stderr
    assert (
        papermill(tmp_path, "pit_control", "-f", "results/pit_control.json", "-p", "output_folder", "stock").returncode
        == 0
    )
    assert contents(tmp_path / "again") == contents(tmp_path / "stock") == first


def test_the_books_own_figures_are_never_replaced(site):
    before = (site / "figures" / "pit_fig1.csv").read_bytes()
    result = predprey("figures", "pit_fig1", "-p", "capacity", "12", "--out", site / "figures")
    assert result.returncode == 2
    assert (site / "figures" / "pit_fig1.csv").read_bytes() == before


def test_only_a_default_figure_links_to_the_books_files():
    assert figures.predation().is_default
    assert not figures.predation(max_kill_rate=10).is_default


@pytest.mark.parametrize("capacity", [4, 8, 20])
def test_no_arrow_sits_on_an_equilibrium(capacity):
    for ax in figures.fig1(capacity=capacity).figure.axes:
        dots, arrows = ([line.get_xdata()[0] for line in ax.lines if line.get_marker() in m] for m in ("o", "<>"))
        assert min(abs(arrow - root) for arrow in arrows for root in (*dots, capacity)) > 0.02 * capacity
        assert max(arrows) < capacity  # beyond it, one would point at the wolf-free equilibrium
