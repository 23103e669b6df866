import json
import subprocess
import sys

import pandas as pd
import pytest
from support import ROOT, contents, predprey

from predprey import studies
from predprey.pit import figures
from predprey.tools.notebooks import notebook_text
from predprey.tools.processes import own_kernel

NOTEBOOKS = ROOT / "book" / "figures"


def papermill(folder, name, *arguments):
    command = [sys.executable, "-m", "papermill", NOTEBOOKS / f"{name}.ipynb", "out.ipynb", *arguments]
    with own_kernel() as (_, environment):
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_every_figure_has_an_up_to_date_notebook():
    stored = {file.stem: file.read_text(encoding="utf-8") for file in NOTEBOOKS.glob("*.ipynb")}
    assert stored == {name: notebook_text(item) for name, item in studies.figures().items()}, "run `make notebooks`"


def test_every_figure_is_shown_on_a_page(site):
    pages = "".join(page.read_text(encoding="utf-8") for page in site.glob("*.html"))
    assert [name for name in studies.figures() if f'href="figures/{name}.csv"' not in pages] == []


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
