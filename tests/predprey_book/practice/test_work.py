"""A student's work on a chapter, in a real browser: what is kept, what is shown again, and what is handed in."""

import base64
import io
import re

import nbformat
import numpy as np
import pytest
from lab_page import LABS, LAPTOP, press, settings, type_in
from PIL import Image
from playwright.sync_api import expect
from student_page import MARKUP, PLOT, another_tab, cell, readable, run, saved, stored, under, without_python


def choose(page, task):
    page.get_by_label("Task", exact=True).select_option(task)


def test_reopening_a_task_restores_its_settings_and_only_a_change_replaces_them(chapter, tmp_path):
    task = next(task for task in LABS["classroom"].tasks if task.number == "Exercise 1.2")
    label = next(item.label for item in LABS["classroom"].controls if item.name == "prey_birth_rate")
    first = chapter("classroom")
    choose(first, task.id)
    type_in(first, label, 1)
    answer = stored(first)
    page = another_tab(first)
    first.close()

    page.locator(f"#{task.id} a.pp-task").dblclick()
    assert settings(page)["prey_birth_rate"] == 1
    choose(page, "")
    press(page, "Back")
    assert stored(page) == answer
    assert f"{label}: 1." in under(saved(page, tmp_path), "Exercise 1.2").text

    offer = page.locator(".pp-not-mine")
    expect(offer).to_be_hidden()
    page.goto(f"{page.url.partition('?')[0]}?lab=1&task={task.id}&prey_birth_rate=0.5")  # the teacher's link
    assert (settings(page)["prey_birth_rate"], stored(page)) == (0.5, answer)
    press(offer, "Show mine")
    assert settings(page)["prey_birth_rate"] == 1
    type_in(page, label, 0.7)
    page.go_back()
    press(offer, "Keep these")
    expect(offer).to_be_hidden()
    assert f"{label}: 1." in under(saved(page, tmp_path), "Exercise 1.2").text


def test_a_links_settings_join_the_work_if_they_replace_nothing(chapter, tmp_path):
    page = chapter("pit", query="?lab=1&task=pit-edge&predation_sd=1.25")
    assert "(τ): 1.25." in under(saved(page, tmp_path), "Exercise 3.1").text


def test_a_reset_can_be_undone_after_a_double_click_a_reload_or_another_reset(chapter):
    page = chapter("pit", viewport=LAPTOP)
    box, long = cell(page, "pit-absorbing"), "".join(f"x = {n}\n" for n in range(15))
    field, reset = box.get_by_role("textbox"), box.get_by_role("button", name="Reset", exact=True)
    for code in ("short = 1", long):
        field.fill(code)
        reset.hover()
        place = reset.bounding_box()
        reset.dblclick()
        expect(field).to_have_value("")
        assert reset.bounding_box() == pytest.approx(place, abs=1)
    press(box, "Reset")
    page.reload()
    field.fill("since = 2")
    for code in (long, "short = 1", "since = 2"):
        box.get_by_role("button", name="Undo the reset").dblclick()
        expect(field).to_have_value(code)


def test_every_output_keeps_its_state_and_charts_in_any_tab_and_in_the_file(chapter, tmp_path):
    page = chapter("classroom", color_scheme="dark")
    rules, grass, first = (cell(page, name) for name in ("cell-rules", "classroom-grass", "classroom-first"))
    rules.get_by_role("textbox").fill(rules.get_by_role("textbox").input_value() + "\nb = 0.9")
    run(cell(page, "cell-start"), "for n in range(300): print(n)\n1 / 0")
    press(cell(page, "cell-start"), "Reset")
    run(grass, f"print(b)\n{PLOT}")
    press(rules, "Reset")
    first.get_by_role("textbox").fill("print('begun')\nwhile True: pass")
    page.clock.install()
    press(first, "Run")
    expect(first.locator(".pp-printed")).to_have_text("begun")
    page.clock.fast_forward(10_000)
    expect(first.locator(".pp-status")).to_contain_text("look for a loop that never ends")
    assert "has not finished" in under(saved(page, tmp_path), "Exercise 1.5").text
    press(first, "Stop")
    press(cell(page, "cell-start"), "Undo the reset")  # which brings its output back too

    other = another_tab(page)
    file = saved(other, tmp_path)
    wanted = {
        ("classroom-grass", "Exercise 1.6"): r"your changes to Cell 1\. Cell 1 has changed since.*0\.9",
        ("classroom-first", "Exercise 1.5"): r"^Stopped\. Cell 5 has changed.*begun",
        ("cell-start", "Cell 5"): r"^It stopped at an error\..*199\nThe output is cut.*division by zero",
    }
    for (name, heading), pattern in wanted.items():
        part = under(file, heading)
        words = "".join(item.text for item in part.select(".state, .pp-printed, .pp-cut, .pp-error"))
        assert re.search(pattern, words, re.DOTALL)
        for tab in (page, other):
            assert "".join(cell(tab, name).locator(".pp-status, .pp-output > :is(pre, p)").all_text_contents()) == words

    picture = under(file, "Exercise 1.6").img["src"]
    expect(cell(other, "classroom-grass").get_by_alt_text("A chart of Elk")).to_have_attribute("src", picture)
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(picture.partition(",")[2]))))
    red, green, blue = pixels[pixels[..., 3] > 200, :3].T.astype(int)
    assert (abs(red - blue) > 80).sum() > 300  # the line
    assert (red + green + blue < 200).sum() > 30  # letters that show on white, though the page is dark


def test_predictions_and_choices_keep_their_order_and_show_again(chapter, tmp_path):
    page, task = chapter("pit"), next(task for task in LABS["pit"].tasks if task.question)
    a, b = task.guesses[:2]
    choose(page, task.id)
    press(page, a)
    for guess in (b, a):
        press(page, "Predict again")
        press(page, guess)
    check = page.locator(".pp-self-check").first
    for place in (0, 0, 1, 0):  # the second click only closes the reply
        check.locator("summary").nth(place).click()
    check.locator("summary").nth(1).click()
    check.locator("summary").nth(2).dblclick()
    page.reload()

    expect(page.locator(".pp-card")).to_contain_text(f"You predicted: {a}, and then: {b}, and then: {a}.")
    expect(check.locator(".pp-choices")).to_have_text(
        "You chose: ✗ (a), and then ✓ (b), and then ✗ (a), and then ✗ (c)"
    )
    expect(check.locator(".pp-reply").nth(2)).to_be_visible()
    file = saved(page, tmp_path)
    assert under(file, task.number).select_one(".typed").text == "\nand later: ".join([a, b, a])
    assert re.findall(r"\((.)\)", under(file, "Check yourself").select_one(".typed").text) == list("abac")


def test_a_try_is_a_number_that_was_marked_or_left(chapter):
    page = chapter("pit")
    field, mark = page.get_by_label("Lost in poor habitat"), page.locator("#pit-absorbing output").last
    field.press_sequentially("8")
    expect(mark).to_contain_text("8 is too low")
    field.press_sequentially("1")  # a slow typist, who is still on the first try
    expect(mark).to_contain_text("81 is")
    for text in ("95", "95.0", "many", "", "81"):
        field.fill(text)
        field.press("Enter")
    field.fill("87")
    page.reload()
    expect(page.locator("#pit-absorbing .pp-tries").last).to_have_text("4 tries: 81; 95.0; 81; 87")


def test_the_file_has_everything_stays_text_and_needs_nothing_else(chapter, site, visit, tmp_path):
    page, asked = chapter("pit", site.as_uri()), []
    task = next(task for task in LABS["pit"].tasks if task.question)
    choose(page, task.id)
    page.locator(".pp-guesses button").nth(1).click()
    press(page, "Run again")
    seed = settings(page)["seed"]
    page.get_by_label("Your name").fill(MARKUP)
    page.get_by_label("Lost in rich habitat").fill("1,1")
    page.get_by_label("Lost in poor habitat").fill("87%")
    page.locator("#pit-edge").get_by_label("Your reasoning").fill(f"Shallow.\n{MARKUP}")
    page.get_by_label("Your code for Exercise 3.5").fill(f"mine = 1  # {MARKUP}")
    page.get_by_label("Cell 2", exact=True).fill("changed = 2")
    page.reload()

    page.context.on("request", lambda request: asked.append(request.url))
    file = saved(page, tmp_path)
    assert [address for address in asked if not address.endswith("favicon.svg")] == []
    assert re.fullmatch(r"pit-img-src-x-[\w-]+-work\.html", file.name)
    report = visit(file.as_uri())
    text = report.locator("body").inner_text()
    assert (report.title(), report.locator("img, script").count()) == ("My work: Elk, wolves and the predator pit", 0)
    assert text.count(MARKUP) == 3
    assert re.search(rf"{re.escape(task.question)} My prediction:\s+{re.escape(task.guesses[1])}", text)
    for words in ("1,1 – ✗ 1.1 is too low. That counts only the last", "87% – ✓", "right: 1 of 11", "changed = 2"):
        assert words in text
    with report.expect_popup() as opened:
        report.get_by_role("link").first.click()
    expect(opened.value.get_by_label("Task", exact=True)).to_have_value(task.id)
    assert settings(opened.value)["seed"] == seed

    page.get_by_text("See what you will hand in").click()
    preview = page.frame_locator(".pp-hand-in iframe").locator("body")
    expect(preview).to_contain_text(readable(file).text.partition("Numbers marked")[2])

    notebook = nbformat.read(saved(page, tmp_path, "Download my code"), 4)
    nbformat.validate(notebook)
    pairs = zip(nbformat.read(site / "notebooks" / "pit.ipynb", 4).cells, notebook.cells, strict=True)
    changes = {old.metadata.predprey.box: new.source for old, new in pairs if old != new}
    assert changes == {"cell-herds": "changed = 2", "pit-absorbing": f"mine = 1  # {MARKUP}"}

    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Clear my work")
    expect(page.get_by_label("Your name")).to_have_value("")
    expect(page.locator(".pp-guesses")).to_be_visible()
    assert stored(page) == {}


FILL = """(room) => {
    let text = "";
    for (let step = 2 ** 22; step >= 1; step /= 2) {
        try { text = (localStorage.other = text + "x".repeat(step)) } catch {}
    }
    localStorage.other = text.slice(room);
}"""


def test_a_full_storage_is_reported_beside_the_box_and_charts_give_way_to_answers(chapter, tmp_path):
    page = without_python(chapter("pit"))
    box, words = cell(page, "pit-absorbing"), page.locator("#pit-edge .pp-marking")
    page.evaluate(FILL, 100_000)
    run(box, PLOT)
    expect(box).to_contain_text("not keeping this")
    words.get_by_label("Your reasoning").fill("Kept.")
    assert stored(page)["words pit-edge"]["text"] == "Kept."
    expect(words).not_to_contain_text("not keeping this")

    page.evaluate(FILL, 0)
    words.get_by_label("Your reasoning").fill("Too long to be kept.")
    expect(words).to_contain_text("not keeping this")
    file = saved(page, tmp_path)
    assert "Too long to be kept." in under(file, "Exercise 3.1").text
    assert under(file, "Exercise 3.5").img

    page.evaluate("localStorage.clear()")
    page.get_by_label("Your name").fill("A")
    expect(page.get_by_text("not keeping this")).to_have_count(0)
    assert sorted(stored(page)) == ["code pit-absorbing", "name", "output pit-absorbing", "words pit-edge"]


def test_with_storage_forbidden_the_work_can_still_be_saved(chapter, tmp_path):
    forbid = "Object.defineProperty(window, 'localStorage', { get() { throw new Error('no') } })"
    page = chapter("pit", script=forbid, strict=False)  # the theme's own script fails there
    page.get_by_label("Your code for Exercise 3.5").fill("unkept = 1")
    expect(cell(page, "pit-absorbing")).to_contain_text("not keeping this")
    assert "unkept = 1" in readable(saved(page, tmp_path)).text
