"""The labs on the built site, from file:// with the network blocked."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from predprey import STUDIES, studies


@pytest.fixture
def lab(visit, site):
    return lambda study, query="", **options: visit(f"{site.as_uri()}/book/{study}.html{query}", **options)


def plotted(page, name):
    return page.evaluate("(name) => document.querySelector('.pp-lab').outcome.series[name][1]", name)


def pixels(page):
    return page.locator(".pp-lab canvas").evaluate_all("(all) => all.map((canvas) => canvas.toDataURL())")


def press(page, label):
    page.get_by_role("button", name=label, exact=True).click()


def sentence(page):
    return page.locator(".pp-outcome")


def test_classroom(lab):
    page = lab("classroom")
    first = plotted(page, "rabbits")[:-1]
    page.get_by_label("Rabbits at the start").fill("120")
    assert (first[0], plotted(page, "rabbits")[0]) == (50, 120)
    page.get_by_label("Foxes at the start").fill("0")
    expect(sentence(page)).to_contain_text("Runaway")
    press(page, "3 Rabbit boom")
    assert len(plotted(page, "rabbits")[:-1]) == 201
    assert max(plotted(page, "rabbits")[:-1]) > 500
    page.get_by_label("Order of events").select_option("sequential")
    expect(sentence(page)).to_contain_text("The rabbits died out")
    press(page, "4 Same luck")
    press(page, "Run again")
    assert plotted(page, "rabbits")[:-1] == first
    press(page, "Reset")
    press(page, "Run again")
    assert plotted(page, "rabbits")[:-1] != first


def test_pulses(lab):
    page = lab("pulses")
    press(page, "Just short")
    expect(sentence(page)).to_contain_text("Your cyclic plan: 0% eradicated")
    page.get_by_label("Mean time between pulses").fill("24")
    expect(sentence(page)).to_contain_text("Your cyclic plan: 100% eradicated")
    assert plotted(page, "cyclic_gone")[23:25] == [0, 100]


def test_pit(lab):
    page = lab("pit")
    assert min(plotted(page, "averaged")[:90]) < 0
    page.get_by_label("Noise in predation").fill("0.5")
    assert min(plotted(page, "averaged")[:90]) > 0
    expect(sentence(page)).to_contain_text(" and 0% are low")
    press(page, "Control, poor habitat")
    mean = plotted(page, "mean")
    assert mean[70] > 3 * max(mean[50], mean[300])


def test_foxes(lab):
    page = lab("foxes")
    press(page, "A, few rodents")
    expect(sentence(page)).to_have_text("A 3-year cycle. The foxes die out.")
    press(page, "A, many rodents")
    expect(sentence(page)).to_have_text("A steady state. Foxes and rodents coexist.")
    area = page.locator(".pp-lab .u-over").first
    box = area.bounding_box()
    area.click(position={"x": box["width"] * 1.5 / 5, "y": box["height"] * (1 - 2 / 40)})
    assert float(page.get_by_label("Fecundity of well-fed foxes").input_value()) == pytest.approx(1.5, abs=0.051)
    expect(sentence(page)).to_contain_text("A 2-year cycle")


@pytest.mark.parametrize("study", STUDIES)
def test_keyboard_link_and_csv(lab, visit, study):
    page, declared = lab(study), studies.load(study, "lab").LAB
    before = pixels(page)
    page.locator(".pp-lab input[type=range]").first.press("ArrowRight")
    page.wait_for_url("**lab=1*")
    assert pixels(page) != before
    tables = []
    for window in (page, visit(page.url)):
        with window.expect_download() as download:
            press(window, "Download CSV")
        tables.append(pd.read_csv(download.value.path()))
    assert tables[0].equals(tables[1])
    assert tables[0].to_csv().isascii()
    assert list(tables[0]) == list(declared.outcome().table)


@pytest.mark.parametrize("study", STUDIES)
def test_touch_on_a_phone(lab, study):
    page = lab(study, viewport={"width": 390, "height": 800}, has_touch=True, color_scheme="dark")
    slider = page.locator(".pp-lab input[type=range]").first
    before = slider.input_value()
    slider.tap(position={"x": 40, "y": 12})
    assert slider.input_value() != before
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.parametrize("value", ["%3Cimg%20src%3Dx%20onerror%3Dalert(1)%3E", "NaN", "", "-1", "1e99", "2.5", "0x10"])
def test_a_bad_value_in_a_link(lab, value):
    page = lab("classroom", f"?lab=1&prey_init={value}&pred_init=12&update=constructor")
    expect(page.locator(".pp-notice")).to_contain_text("The default, 50, is used")
    expect(page.locator(".pp-notice")).to_contain_text("The default, simultaneous, is used")
    assert page.locator(".pp-notice *").count() == 0
    assert (plotted(page, "rabbits")[0], plotted(page, "foxes")[0]) == (50, 12)


def test_a_format_1_link_still_gives_its_run(lab):
    page = lab("classroom", "?lab=1&prey_birth_rate=0.4&update=sequential&generations=20&seed_mode=fixed&seed=77#lab")
    assert plotted(page, "rabbits")[:21:5] == [50, 71, 76, 41, 16]  # as first released: stored links must not drift


@pytest.mark.parametrize("study", STUDIES)
def test_without_javascript_a_picture_stands_in(lab, study):
    page = lab(study, java_script_enabled=False, strict=False)
    assert page.locator(".pp-lab img").bounding_box()["height"] > 200
