"""Working a lab in a browser."""

import numpy as np
import pandas as pd

from predprey import STUDIES
from predprey_book import studies

LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 664}
LABS = {study: studies.load(study, "lab").LAB for study in STUDIES if studies.has(study, "lab")}


def plotted(page, name):
    return page.evaluate("(name) => [...document.querySelector('.pp-lab').outcome.series[name][1]]", name)


def settings(page):
    return page.evaluate("document.querySelector('.pp-lab').outcome.settings")


def pixels(page, within=".pp-lab"):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator(f"{within} canvas").evaluate_all("(all) => all.map((canvas) => canvas.toDataURL())")


def press(page, label):
    page.get_by_role("button", name=label, exact=True).click()


def unfold(page):
    page.locator(".pp-more").evaluate("(fold) => fold.open = true")


def slide(page, label, value):
    page.get_by_role("slider", name=label).fill(str(value))


def type_in(page, label, value):
    page.get_by_role("textbox", name=label).fill(str(value))
    page.keyboard.press("Enter")


def choose(page, task):
    """An experiment gets the first guess."""
    page.get_by_label("Task", exact=True).select_option(task)
    if page.locator(".pp-guesses").count():
        page.locator(".pp-guesses button").first.click()


def sentence(page):
    return page.locator(".pp-outcome")


def csv(page):
    with page.expect_download() as download:
        press(page, "Download CSV")
    return pd.read_csv(download.value.path())


def click_map(page, across, up):
    area = page.locator(".pp-map .u-over")
    box = area.bounding_box()
    area.click(position={"x": box["width"] * across, "y": box["height"] * (1 - up)})


def finished_map(page):
    grid = page.locator(".pp-map[aria-busy=false]").evaluate("(map) => [...map.grid.codes].join(' ')", timeout=120_000)
    return np.array(grid.split(), int)


def python_map(**changes):
    lab = LABS["foxes"]
    return lab.survey(lab.checked(changes), lab.panels[changes.get("map") == "basins"], 120).ravel()
