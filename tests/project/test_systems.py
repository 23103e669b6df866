"""Systems that do not run here, each by its nearest stand-in: Windows, macOS, Colab and Keynote."""

import functools
import http.server
import io
import json
import os
import subprocess
import sys
import threading
from pathlib import Path
from zipfile import ZipFile

import nbformat
import pytest
import yaml
from packaging.utils import parse_wheel_filename
from playwright.sync_api import expect
from pptx import Presentation
from small_book import HEADER, Book, edit, succeeds, write
from support import ROOT

from predprey_book.lab.markup import WIDGET_MIME
from predprey_book.practice.browser import runtime
from predprey_book.site.teaching.deck import Slide, deck

UV = [sys.executable, "-m", "uv", "--quiet"]
SYSTEMS = [
    f"{processor}-{system}"
    for processor in ("x86_64", "aarch64")
    for system in ("pc-windows-msvc", "apple-darwin", "manylinux_2_28")
]
IN_COLAB = """import json, sys, types
from IPython.core.formatters import DisplayFormatter

# What anywidget uses of Colab's module.
output = sys.modules["google.colab.output"] = types.ModuleType("output")
output._widgets = types.SimpleNamespace(_installed_url=None)
output.enable_custom_widget_manager = lambda: setattr(output._widgets, "_installed_url", "manager.js")

from ipywidgets.embed import dependency_state
from predprey_book.pit import lab

widget = lab.show()
print(json.dumps([*DisplayFormatter().format(widget), widget.model_id, dependency_state([widget])]))"""
CHAPTER = f"""{HEADER}
# Elk

```{{code-cell}} ipython3
:tags: [student, live]
print(6 * 7)
```
"""


@pytest.mark.book
@pytest.mark.parametrize("system", SYSTEMS)
def test_the_pins_are_complete_and_have_wheels(system, tmp_path):
    pins = [line for file in ROOT.glob("requirements*.txt") for line in file.read_text().splitlines()]
    write(tmp_path / "pins.txt", "\n".join(line for line in pins if not line.startswith("-")))
    for python in ("3.11", "3.12", "3.13", "3.14"):
        if (system, python) == ("aarch64-pc-windows-msvc", "3.11"):  # PyYAML has no wheel for it
            continue
        options = ["--python", sys.executable, "--python-platform", system, "--python-version", python]
        options += ["--only-binary", ":all:", "--no-header", "--no-annotate"]
        command = [*UV, "pip", "compile", *options, ROOT / "pyproject.toml", tmp_path / "pins.txt"]
        succeeds(subprocess.run([*command, "-o", tmp_path / python], capture_output=True, text=True))
        assert set((tmp_path / python).read_text().split()) <= {line.split()[0] for line in pins}


@pytest.mark.book
def test_the_book_that_the_workflow_builds_on_windows_and_macos(tmp_path):
    workflow = yaml.safe_load((ROOT / ".github" / "workflows" / "systems.yml").read_bytes())
    *_, windows, _, build = workflow["jobs"]["book"]["steps"]
    assert windows["run"] in (ROOT / "README.md").read_text("utf-8")
    environment = os.environ | {"PREDPREY": str(Path(sys.executable).with_name("predprey"))}
    command = ["bash", "-ec", build["run"]]
    succeeds(subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True))


def test_no_wheel_of_the_pages_python_is_a_release_candidate():
    names = Path(runtime.__file__).with_suffix(".sha256").read_text().split()
    versions = [parse_wheel_filename(name)[1] for name in names if name.endswith(".whl")]
    assert versions
    assert [version for version in versions if version.is_prerelease] == []


def test_in_colab_a_lab_asks_for_its_manager_and_has_nothing_that_it_cannot_draw():
    result = succeeds(subprocess.run([sys.executable, "-c", IN_COLAB], capture_output=True, text=True))
    data, metadata, box, models = json.loads(result.stdout)
    assert data[WIDGET_MIME]["model_id"] == box
    assert metadata[WIDGET_MIME] == {"colab": {"custom_widget_manager": {"url": "manager.js"}}}
    kinds = {model["model_name"] for model in models.values()}
    assert "AnyModel" in kinds
    assert not kinds & {"AccordionModel", "TabModel"}


def test_slides_have_what_keynote_needs():
    content = io.BytesIO(deck([Slide("Title", [], ["A note"]), Slide("Next", ["A point"], ["Another"])], "Us"))
    file = Presentation(content)
    order = [item.tag.partition("}")[2] for item in file.element]
    assert order[:3] == ["sldMasterIdLst", "notesMasterIdLst", "sldIdLst"]
    (master,) = file.element.xpath("p:notesMasterIdLst/p:notesMasterId/@r:id")
    assert file.part.related_part(master) is file.slides[1].notes_slide.part.notes_master.part
    assert dict(file.element.xpath("p:sldSz")[0].attrib) == {"cx": "12192000", "cy": "6858000"}
    with ZipFile(content) as parts:
        assert b"4:3" not in parts.read("docProps/app.xml")
        assert [name for name in parts.namelist() if "printer" in name] == []


def chapter_book(folder):
    book = Book(folder)
    write(book.page, "# Start\n")
    write(book.root / "book" / "pit.md", CHAPTER)
    edit(book.root / "_toc.yml", "index\n", "index\nchapters: [{file: book/pit}]\n")
    return book


@pytest.mark.book
def test_python_starts_from_a_server_that_calls_its_files_plain_text(visit, tmp_path):
    class Plain(http.server.SimpleHTTPRequestHandler):
        def guess_type(self, path):
            return "text/plain" if path.endswith((".js", ".mjs", ".wasm")) else super().guess_type(path)

        def log_message(self, *_):
            pass

    book = chapter_book(tmp_path)
    succeeds(book.build())
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Plain, directory=book.site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            cell = visit(f"http://127.0.0.1:{server.server_port}/book/pit.html", strict=False).locator(".pp-code")
            cell.get_by_role("textbox").fill("import numpy as np\nprint(np.arange(4).sum())")
            for name in ("practice/worker.js", "python/pyodide.asm.wasm"):  # a missing part is named, and tried again
                file = book.site / "_static" / name
                aside = file.rename(tmp_path / "aside")
                cell.get_by_role("button", name="Run").click()
                expect(cell.locator(".pp-error")).to_contain_text(f"{name} gave status 404")
                aside.rename(file)
            cell.get_by_role("button", name="Run").click()
            expect(cell.locator(".pp-printed")).to_have_text("6", timeout=120_000)
        finally:
            server.shutdown()


@pytest.mark.book
def test_a_site_without_python_has_no_dead_control_and_keeps_a_students_code(visit, tmp_path):
    book = chapter_book(tmp_path)
    book.variables |= {"PATH": str(Path(sys.executable).parent), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    succeeds(book.build())
    page = visit(f"{book.site.as_uri()}/book/pit.html")
    cell, field = page.locator(".pp-code"), page.get_by_label("Cell 1", exact=True)
    expect(cell.locator(".pp-buttons button:visible")).to_have_text(["Reset"])
    expect(cell).to_contain_text("This copy has no Python")

    field.fill("mine = 1")
    field.press("Shift+Enter")
    expect(field).to_have_value("mine = 1\n")
    assert "Run" not in cell.inner_text()
    assert "Shift" not in cell.inner_text()
    page.reload()
    cell.get_by_role("link", name="the student’s notebook").click()
    with page.expect_download() as download:
        page.locator(":target").get_by_role("button", name="Download my code").click()
    assert nbformat.read(download.value.path(), 4).cells[-1].source == "mine = 1\n"
