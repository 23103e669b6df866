"""The chapters as notebooks."""

import os
import secrets
import socket
import subprocess
import sys
import time

import nbformat
import pytest
from lab_page import LAPTOP, click_map, csv, finished_map, pixels, plotted, press, python_map, sentence
from playwright.sync_api import expect
from support import predprey

from predprey import STUDIES, studies
from predprey.tools.kernel import own_kernel


@pytest.mark.parametrize("study", STUDIES)
def test_widgets_drive_the_python_model(study):
    widget = studies.load(study, "lab").show()
    start = widget.outcome.table
    first = widget.lab.controls[0]
    for task in widget.lab.tasks:
        widget.inputs[first.name].value = first.low
        widget.menu.value = task.id
        assert widget.outcome.table.equals(widget.lab.outcome(**task.values).table)
    widget.menu.value = ""
    assert widget.outcome.table.equals(start)
    for undo in ("Reset", "Back"):
        for value in (first.high, first.low):  # as in one drag
            widget.inputs[first.name].value = value
        assert not widget.outcome.table.equals(start)
        widget.buttons[undo].click()
        assert widget.outcome.table.equals(start)


@pytest.mark.parametrize("study", STUDIES)
def test_a_downloaded_chapter_runs_anywhere(site, tmp_path, study):
    file = site / "_sources" / "book" / f"{study}.ipynb"
    prose = "\n".join(cell.source for cell in nbformat.read(file, 4).cells if cell.cell_type == "markdown")
    assert [mark for mark in (":::", "{eval}", "{numref}", "{cite", ".md)") if mark in prose] == []
    with own_kernel() as (_, environment):
        command = [sys.executable, "-m", "papermill", file, "out.ipynb"]
        result = subprocess.run(command, cwd=tmp_path, env=environment | {"PREDPREY_QUICK": "1"}, capture_output=True)
    assert result.returncode == 0, result.stderr[-2000:]


@pytest.fixture
def jupyterlab(tmp_path):
    """What `make lab` starts, on a copy of the book."""
    assert predprey("init", tmp_path / "book").returncode == 0
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", f"--IdentityProvider.token={token}"]
    options += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    options += ["--LabApp.extension_manager=readonly"]
    options += ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    private = {name: str(tmp_path / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    environment = os.environ | private | {"PREDPREY_QUICK": "1"}
    with subprocess.Popen(
        [sys.executable, "-m", "predprey.lab", *options], cwd=tmp_path / "book", env=environment
    ) as server:
        try:
            for _ in range(600):
                with socket.socket() as probe:
                    if server.poll() is not None or probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/?token={token}"
        finally:
            server.terminate()


def test_the_labs_in_a_real_jupyterlab(browser, jupyterlab, visit, tmp_path):
    page = visit(jupyterlab, strict=False, viewport={"width": 1500, "height": 9000}, reduced_motion="reduce")
    page.set_default_timeout(60_000)
    slowly = {"timeout": 60_000}

    def run_all():
        page.get_by_text("Python 3 (predprey) | Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

    def handle(label):
        return page.locator(".widget-slider", has_text=label).locator(".noUi-handle")

    run_all()
    sentence(page).wait_for()
    ours = studies.load("classroom", "lab").LAB
    assert plotted(page, "rabbits")[:-1] == ours.outcome().table.prey.tolist()  # Python's run, not the twin's
    before = pixels(page)
    handle("Foxes at the start").hover()
    page.mouse.down()
    page.mouse.move(0, handle("Foxes at the start").bounding_box()["y"], steps=4)
    expect(sentence(page)).to_contain_text("There were no foxes", **slowly)  # with the button still down
    assert pixels(page) != before
    page.mouse.up()
    page.get_by_label("Task", exact=True).select_option(label="Experiment 3: A richer meadow")
    press(page, "Calmer")
    expect(sentence(page)).to_contain_text("generation 200")
    assert csv(page).equals(ours.outcome(**ours.tasks[2].values).table)

    cell = nbformat.v4.new_code_cell("from predprey.foxes import lab\nlab.show()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "book" / "map.ipynb")
    page.close()
    page = visit(jupyterlab.replace("/?", "/lab/workspaces/map/tree/map.ipynb?"), strict=False, viewport=LAPTOP)
    page.set_default_timeout(60_000)
    run_all()
    assert (finished_map(page) == python_map()).all()
    click_map(page, 1.5 / 5, 2 / 40)
    expect(sentence(page)).to_contain_text("A 2-year cycle", **slowly)
    expect(handle("Fecundity of young rodents")).to_have_attribute("aria-valuenow", "2.0")
    handle("Share of rodents harvested").press("End")
    expect(sentence(page)).to_contain_text("Both species die out", **slowly)
    assert (finished_map(page) == python_map(prey_harvest=0.8)).all()
