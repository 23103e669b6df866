"""Python on the page, and the boxes for answers, in a real browser."""

import json
import re
import subprocess
import sys

import jupytext
import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from lab_page import LABS, press
from playwright.sync_api import expect
from student_page import MARKUP, run, saved
from support import ROOT
from worked_answers import ANSWERS, SLIPS, check

from predprey_book import studies

NOTE_CHARTS = """() => {
    const draw = predprey.plot;
    predprey.plot = (chart, colours) => (window.charts.push(chart), draw(chart, colours));
}"""
ON_DESKTOP = """import json, sys
from predprey_book.practice.browser.cells import run
charts = []
for request in json.load(sys.stdin):
    charts.append([])
    run(json.dumps(request), lambda kind, text: kind == "chart" and charts[-1].append(json.loads(text)))
print(json.dumps(charts))"""
ADVICE = {
    "simulate()": "but not pandas",
    "input()": "cannot be used",
    "plot([1], [2])": "name the rest",
    "simulate.runs(None, 1, 1, 1)[:, -1]": "runs.states",
    "np.ones(2) > 0 and True": "(a > 0) & (b > 0)",
    "np.ones(2) > 0 & np.ones(2) > 0": "(a > 0) & (b > 0)",
    "1.0 + [1]": "np.array",
    "Parameters().capacity = 1": "replace",
    "simulate.runs(Parameters, 1, 1, 1)": "brackets",
    "print(“a”)": "straight",
}


def printed(cell):
    return "".join(item.text for item in cell.select(".cell_output .stream pre"))


@pytest.mark.parametrize("study", LABS)
def test_every_cell_and_code_solution_gives_what_the_desktop_gave(chapter, site, study):
    built = BeautifulSoup((site / "book" / f"{study}.html").read_bytes(), "html.parser")
    own = built.select(".cell.pp-code")
    coded = [item for item in built.select(".exercise") if "(Code" in item.p.text]
    solutions = [item.find_next(class_="solution").select_one(".cell") for item in coded]
    source = jupytext.read(ROOT / "book" / f"{study}.md").cells
    for_students = [
        cell.source for cell in source if cell.cell_type == "code" and "student" in cell.metadata.get("tags", ())
    ]
    codes = [cell.select_one(".cell_input pre").text.strip() for cell in own + solutions]
    assert codes[: len(own)] == [code for code in for_students if "lab.show()" not in code]
    assert len(solutions) == 2

    cells = [{"name": str(i), "code": code} for i, code in enumerate(codes)]
    requests = [[*cells[: min(i, len(own))], cell] for i, cell in enumerate(cells)]
    desktop = json.loads(
        subprocess.check_output([sys.executable, "-c", ON_DESKTOP], input=json.dumps(requests).encode())
    )

    page = chapter(study)
    page.evaluate(NOTE_CHARTS)
    boxes = page.locator(".pp-code").all()
    for i in reversed(range(len(codes))):  # last first, so that no cell can rely on another's having been run
        page.evaluate("window.charts = []")
        output, original = run(boxes[i], codes[i] if i >= len(own) else None), (own + solutions)[i]
        assert output.locator(".pp-error").all_text_contents() == []
        assert "".join(output.locator(".pp-printed").all_text_contents()) == printed(original)
        charts = page.evaluate("charts")
        assert len(charts) == len(original.select(".cell_output img"))
        expect(output.locator("canvas")).to_have_count(len(charts))
        for (lines, *labels), (wanted, *theirs) in zip(charts, desktop[i], strict=True):
            assert labels == theirs
            for line, other in zip(lines, wanted, strict=True):
                assert line[0] == other[0]
                for values, others in zip(line[1:], other[1:], strict=True):
                    np.testing.assert_allclose(values, others, rtol=1e-6, atol=1e-12)


def test_a_student_edits_fails_floods_and_stops(chapter, served, tmp_path):
    page, asked = chapter("classroom", viewport={"width": 390, "height": 800}, color_scheme="dark"), []
    page.context.on("request", lambda request: asked.append(request.url))
    page.reload()
    assert not page.workers
    assert [address for address in asked if re.search(r"/python/|\.whl|worker", address)] == []
    first, second = (page.locator(".pp-code").nth(i) for i in (0, 1))
    original = first.get_by_label("Cell 1", exact=True).input_value()

    first.get_by_role("textbox").fill(original.replace("rabbits, b)", "rabbits, bb)"))
    expect(second.locator(".pp-status")).to_contain_text("Cell 1 has changed")
    second.get_by_role("textbox").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(second.get_by_role("progressbar")).to_be_visible()
    expect(second.locator(".pp-error")).to_contain_text("name 'bb' is not defined", timeout=120_000)
    assert second.locator("mark").last.inner_text() == "births = rng.binomial(rabbits, bb)"
    assert first.locator(".pp-faulty").last.inner_text().strip() == "births = rng.binomial(rabbits, bb)"
    assert all(address.startswith(served) for address in asked)

    assert run(second, f"print({MARKUP!r})").inner_text().strip() == MARKUP
    for slip, advice in ADVICE.items():
        assert advice in run(second, f"from predprey.pit import *\n{slip}").inner_text()
    assert len(run(second, "print('x' * 10**7)").inner_text()) < 11_000
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    run(
        second,
        "import numpy as np\nfrom predprey_book.plotting import plot\nplot({'a': [1e-15, 1, np.nan]}, log=True)\n1/0",
    )
    assert '<img src="data:image/png' in saved(page, tmp_path).read_text("utf-8")
    violations = (
        Axe()
        .run(page, context=".pp-code", options={"preload": False, "resultTypes": ["violations"]})
        .response["violations"]
    )
    assert [item["id"] for item in violations if item["impact"] in ("serious", "critical")] == []

    second.get_by_role("textbox").fill("")
    page.keyboard.type("while True:\nprint('again')")
    page.keyboard.press("Shift+Enter")
    expect(second.locator(".pp-cut")).to_be_visible()
    press(second, "Stop")
    expect(second.locator(".pp-status")).to_have_text("Stopped.")
    assert second.locator(".pp-printed").text_content() == "again\n" * 200
    assert run(second, "6 * 7").inner_text().strip() == "42"

    page.reload()
    assert second.get_by_role("textbox").input_value() == "6 * 7"
    expect(second.locator(".cell_output")).to_be_hidden()
    press(second, "Reset")
    expect(second.locator(".cell_output")).to_be_visible()
    press(second, "Undo the reset")
    assert second.get_by_role("textbox").input_value() == "6 * 7"
    press(first, "Reset")
    page.reload()
    assert first.get_by_role("textbox").input_value() == original


def test_the_size_that_we_quote_is_what_the_first_run_fetches(site):
    files = [*(site / "_static" / "python").glob("[!L]*"), *(site / "downloads").glob("*.whl")]
    texts = (site / "_static/practice/running.js", ROOT / "book/teaching.md", ROOT / "docs/practice.md")
    for size in (int(re.search(r"(\d+) MB", file.read_text("utf-8"))[1]) for file in texts):
        assert size == pytest.approx(sum(file.stat().st_size for file in files) / 1e6, abs=1)


def test_a_failed_download_is_named_and_can_be_tried_again(chapter):
    page = chapter("pit", strict=False)
    cell = page.locator(".pp-code").first
    page.context.route("**/numpy*.whl", lambda route: route.fulfill(status=404), times=1)
    press(cell, "Run")
    expect(cell.locator(".pp-error")).to_contain_text("status 404", timeout=60_000)
    assert run(cell, "1 + 1").inner_text().strip() == "2"


def test_from_a_folder_run_says_how_to_serve_it(chapter, site):
    cell = chapter("pit", site.as_uri()).locator(".pp-code").first
    press(cell, "Run")
    command = f'python3 -m http.server --bind 127.0.0.1 --directory "{site.as_posix()}/"'
    expect(cell.locator(".pp-output")).to_contain_text(command)


@pytest.mark.parametrize("study", LABS)
def test_the_boxes_mark_as_check_does(chapter, site, study):
    page = chapter(study, site.as_uri())
    declared = studies.load(study, "answers").check.exercises
    assert page.locator(".pp-blank").count() == sum(map(len, declared.values()))
    cases = [(label, name, value) for label in declared for name, pair in ANSWERS[label].items() for value in pair]
    cases += [slip[:3] for slip in SLIPS if slip[0] in declared]
    typing = """(cases) => cases.map(([id, text]) => {
        const field = Object.assign(document.getElementById(id), { value: text });
        field.dispatchEvent(new Event("input"));
        field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
        return field.nextElementSibling.textContent;
    })"""
    typed = [
        (f"answer-{label}-{name}", f" {value}".replace(".", ",") + " %" * name.startswith("percent"))
        for label, name, value in cases
    ]
    assert page.evaluate(typing, typed) == [check(label, **{name: value}).parts[name] for label, name, value in cases]


def test_a_box_marks_as_one_types_and_names_what_is_no_number(chapter, site):
    exercise = chapter("pit", site.as_uri()).locator("#pit-peak")
    field, mark = exercise.get_by_label("Worst density"), exercise.locator("output").first
    field.fill("5/7")
    expect(mark).to_have_text("✓ 0.714286 is right")
    cases = {"−1": "-1 is too low", "０.７１": "✓", ".71": "✓", "7,1e-1": "✓", "71%": "not a percentage", "": "^$"}
    cases |= dict.fromkeys(["0.71 elk", "1/0", "0,7,1", "0x1", "Infinity", "1e999", MARKUP], "Type one number")
    for text, words in cases.items():
        field.fill(text)
        field.press("Enter")
        assert re.search(words, mark.text_content()), text


def test_a_worksheet_has_no_boxes_and_so_no_keys(site):
    sheet = (site / "book" / "teaching" / "pit-worksheet.html").read_text("utf-8")
    assert "pp-question" in sheet
    assert "data-about" not in sheet
