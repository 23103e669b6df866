"""Load my work, in Chromium and in Firefox."""

import json
import os
import re
import shutil

import pytest
from lab_page import barriers, press
from playwright.sync_api import expect
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait
from student_page import MARKUP, PLOT, another_tab, cell, load, readable, record_in, said, saved, stored

from predprey import InputError
from predprey_book.practice.saved import read

CODE, NUMBER = "Your code for Exercise 3.5", "Lost in poor habitat"


def test_a_file_never_replaces_other_work_unasked(chapter, tmp_path):
    page = chapter("pit", viewport={"width": 390, "height": 700})
    for label, text in {
        "Your name": "Zoë O’Neil",
        CODE: f"old = 1  # {MARKUP}",
        NUMBER: "80",
        "Notes": "Mine.",
    }.items():
        page.get_by_label(label).fill(text)
    file = saved(page, tmp_path)
    assert file.name == "pit-Zoë-O-Neil-work.html"
    load(page, file)
    expect(said(page)).to_contain_text("already has all")

    page.get_by_label(CODE).fill("new = 2")
    page.get_by_label(NUMBER).fill("5")
    newer, dialog = stored(page), page.get_by_role("dialog", name="Choose what to keep")
    for button, words in (("Cancel", "Nothing was loaded"), ("Load, with these choices", "kept as it was")):
        load(page, file)
        expect(dialog.locator("pre")).to_have_text(["new = 2", f"old = 1  # {MARKUP}", "5 (tries: 80; 5)", "80"])
        press(dialog, button)
        expect(said(page)).to_contain_text(words)
        assert stored(page) == newer

    load(page, file)
    expect(dialog).to_be_visible()
    assert barriers(page, ".pp-choose", impacts=("minor", "moderate", "serious", "critical")) == []
    press(dialog, "All from the file")
    another_tab(page).get_by_label(NUMBER).fill("87")
    expect(page.locator("#pit-absorbing input").last).to_have_value("87")
    press(dialog, "Load, with these choices")
    expect(dialog).to_contain_text("Another tab has just changed")
    press(dialog, "Load, with these choices")  # the choice for the code stands, but not that against the old number
    expect(page.get_by_label(CODE)).to_have_value(f"old = 1  # {MARKUP}")
    expect(page.get_by_label(NUMBER)).to_have_value("87")
    press(page.locator("#pit-absorbing"), "Undo the reset")
    expect(page.get_by_label(CODE)).to_have_value("new = 2")

    page.get_by_label("Notes").fill("")
    load(page, file)
    dialog.get_by_role("group", name=NUMBER).get_by_label("In the file").check()
    press(dialog, "Load, with these choices")
    expect(page.get_by_label("Notes")).to_have_value("Mine.")  # an empty box is not suggested, though it is newer
    expect(page.locator("#pit-absorbing .pp-tries").last).to_have_text("4 tries: 80; 5; 87; 80")


def test_on_a_shared_computer_two_students_work_is_not_mixed_unasked(chapter, tmp_path):
    own, shared = (chapter("pit", query=f"?lab=1&task=pit-edge&predation_sd={noise}") for noise in (1.25, 0.5))
    own.get_by_label("Your name").fill("Student A")
    shared.get_by_label(NUMBER).fill("87")
    load(shared, saved(own, tmp_path))
    dialog = shared.get_by_role("dialog", name="Choose what to keep")
    expect(dialog).to_contain_text("two people’s work")
    expect(dialog.locator("pre")).to_have_text([re.compile(r"^[^:]*: 0.5$"), re.compile(": 1.25$"), "87", "(empty)"])
    press(dialog, "All from the file")
    press(dialog, "Load, with these choices")
    expect(shared.get_by_label(NUMBER)).to_have_value("")
    ours, theirs = ({name: item["text"] for name, item in stored(page).items()} for page in (own, shared))
    assert ours == theirs


def test_a_wrong_or_damaged_file_is_refused_with_its_cause(chapter, tmp_path):
    page = chapter("pit")
    page.get_by_label("Your name").fill("Student A")
    file = saved(page, tmp_path)
    text, record, before = file.read_text("utf-8"), record_in(file), stored(page)

    def with_record(**changes):
        data = json.dumps(record | changes).replace("<", r"\u003c")
        return f'<template id="predprey-work">{data}</template>'

    def with_chart(**changes):
        chart = {"kind": "chart", "picture": "data:image/png;base64,AA", "text": "", "key": []} | changes
        return with_record(items={"output x": {"at": 1, "end": "finished", "ranOn": [], "parts": [chart]}})

    everywhere = [
        ("", "it is empty"),
        ("%PDF-1.7 \0", "not a file from Save my work"),
        (text[:-40], "cut short, converted, or saved by an older edition"),
        (text.replace('"items":{', '"items":'), "is damaged"),
        ('<template id="predprey-work">null</template>', "is damaged"),
        (with_record(format=3), "a newer edition"),
        (with_record(items=[]), "is damaged"),
        (with_record(items={"name": {"at": 1, "text": 5}}), "is damaged"),
    ]
    on_the_page = [
        (with_record(page="book/foxes", title=MARKUP), f"another page, “{MARKUP[:80]}”"),
        (with_record(items={"settings pit": {"at": 1, "text": "javascript:alert(1)"}}), "“settings pit” is damaged"),
        (with_chart(picture="/elsewhere.png"), "“output x” is damaged"),
        (with_chart(key=[{"text": "", "colour": "red; background: url(/elsewhere.png)"}]), "“output x” is damaged"),
    ]
    for content, cause in everywhere + on_the_page:
        file.write_text(content, "utf-8")
        load(page, file)
        expect(said(page)).to_contain_text(cause)
        if (content, cause) in everywhere:
            with pytest.raises(InputError, match=cause):
                read(file)
    os.truncate(file, 51_000_000)
    load(page, file)
    expect(said(page)).to_contain_text("over 50 MB")
    assert stored(page) == before

    output = {"at": 1, "end": "error", "ranOn": [], "parts": [{"kind": "printed", "text": MARKUP}]}
    lists = {name: {"at": 1, "list": [MARKUP]} for name in ("predictions pit-noise", "choices check-noise")}
    items = before | {"output pit-absorbing": output, f"words {MARKUP}": {"at": 1, "text": MARKUP}, **lists}
    file.write_text(with_record(items=items), "utf-8")
    load(page, file)
    page.get_by_label("Task", exact=True).select_option("pit-noise")
    for place in (".pp-card", "#pit-absorbing .pp-output", ".pp-choices:not(:empty)"):
        expect(page.locator(place)).to_contain_text(MARKUP)
    assert readable(saved(page, tmp_path)).text.count(MARKUP) == 5
    assert page.title() != "1"


@pytest.fixture
def firefox(tmp_path):
    program, driver = shutil.which("firefox-esr") or shutil.which("firefox"), shutil.which("geckodriver")
    if not (program and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Firefox and geckodriver must both be on the path")
    options = webdriver.FirefoxOptions()
    options.binary_location = program
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    options.set_preference("ui.prefersReducedMotion", 1)
    with webdriver.Firefox(options, webdriver.FirefoxService(driver)) as browser:
        yield browser


def test_work_goes_from_firefox_to_chromium_and_back(firefox, chapter, served, tmp_path):
    def find(selector):
        return firefox.find_element("css selector", selector)

    def until(condition):
        return WebDriverWait(firefox, 120, poll_frequency=0.1).until(lambda _: condition())

    firefox.get(f"{served}/book/pit.html")
    find("#code-pit-absorbing").send_keys(f"print(6 * 7)\n{PLOT}")
    find("#pit-absorbing .pp-buttons button").click()
    until(lambda: find("#pit-absorbing .pp-status").text.startswith("Done"))
    find("#my-name").send_keys("Zoë")
    find(".pp-hand-in button").click()
    file = tmp_path / "pit-Zoë-work.html"
    until(lambda: file.exists() and file.read_bytes().endswith(b"</html>\n"))

    page = chapter("pit")
    load(page, file)
    expect(cell(page, "pit-absorbing").locator(".pp-printed")).to_have_text("42")
    expect(cell(page, "pit-absorbing").locator("img")).to_have_js_property("naturalHeight", 266)
    assert stored(page) == record_in(file)["items"]
    page.get_by_label(NUMBER).fill("87")
    file = saved(page, tmp_path / "back")

    firefox.execute_script("localStorage.clear()")
    firefox.refresh()
    assert find("#my-name").get_property("value") == ""
    find(".pp-hand-in [type=file]").send_keys(str(file))
    until(lambda: find(".pp-news").text == "Your work is loaded.")
    firefox.refresh()
    assert find("#answer-pit-absorbing-percent_lost_poor-mark").text == "✓ 87 is right"
    assert find("#pit-absorbing .pp-printed").text == "42"
    assert find("#pit-absorbing .pp-picture img").get_attribute("src") == readable(file).img["src"]
