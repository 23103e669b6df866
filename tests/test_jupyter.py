"""The chapters as notebooks."""

import base64
import os
import secrets
import socket
import subprocess
import sys
import time

import nbformat
import pytest
from playwright.sync_api import expect
from support import predprey

from predprey import STUDIES, studies
from predprey.tools.kernel import own_kernel


@pytest.mark.parametrize("study", STUDIES)
def test_widgets_drive_the_python_model(study):
    widget = studies.load(study, "lab").show()
    buttons = {button.description: button for button in widget.children[0].children}
    start = widget.outcome.table
    for preset in widget.lab.presets:
        buttons[preset.label].click()
        assert widget.outcome.table.equals(widget.lab.outcome(**preset.values).table)
    buttons["Reset"].click()
    assert widget.outcome.table.equals(start)
    first = widget.lab.controls[0]
    widget.inputs[first.name].value = first.low
    assert not widget.outcome.table.equals(start)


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


def test_the_lab_in_a_real_jupyterlab(browser, jupyterlab, visit):
    page = visit(jupyterlab, strict=False, viewport={"width": 1300, "height": 9000})
    page.set_default_timeout(60_000)
    page.get_by_text("Python 3 (predprey) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    chart, outcome = page.locator("img.widget-image"), page.locator(".widget-html .pp-outcome")

    def rows():
        link = page.locator("a[download='classroom-lab.csv']").get_attribute("href")
        return base64.b64decode(link.partition(",")[2]).decode().splitlines()

    before = chart.get_attribute("src")
    assert rows()[1] == "0,0,50,10"
    page.locator(".widget-slider", has_text="Foxes at the start").locator(".noUi-handle").press("Home")
    expect(outcome).to_contain_text("There were no foxes", timeout=60_000)
    page.get_by_role("button", name="3 Rabbit boom").click()
    expect(outcome).to_contain_text("generation 200", timeout=60_000)
    page.wait_for_function("document.querySelector('a[download$=csv]').href.length > 2000")
    assert (rows()[1], len(rows())) == ("0,0,200,10", 202)
    assert chart.get_attribute("src") != before
