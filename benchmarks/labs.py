"""How soon a lab answers a slider: on the site, and in JupyterLab."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Locator, sync_playwright

from predprey_book import studies
from predprey_book.lab import markup
from predprey_book.tools.init import copy_to

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "helpers"))
from in_jupyter import jupyterlab, open_notebook

LAPTOP = {"width": 1366, "height": 768}
HEAVIEST = {
    "classroom": "runs=many&overlay=shown&generations=300&prey_birth_rate=0.8&predation_rate=0.005&prey_init=500",
    "pulses": "interval=0.5",
    "pit": "control_years=20",
    "foxes": "predator_fecundity=2.7",
}
MAPS = {
    "modes": "",
    "basins at A": "map=basins&young_fecundity=26&predator_fecundity=0.9",
    "basins at B": "map=basins&young_fecundity=24&predator_fecundity=2.7",
}
SLIDERS = {"classroom": "feeds a new cub", "pulses": "Animals removed", "pit": "Noise in", "foxes": "rodents harvested"}

_HELPERS = """
    const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
    const painted = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    const until = async (ready) => { while (!ready()) await pause(1); };
    const move = (turn) => {
        turn % 2 ? slider.stepDown() : slider.stepUp();
        slider.dispatchEvent(new Event("input"));
    };
    const timed = async (turns, rest, act) => {
        const times = [];
        for (let turn = 0; turn < turns; turn++) {
            await rest();
            const start = performance.now();
            await act(turn);
            await painted();
            times.push(performance.now() - start);
        }
        return times;
    };
"""
REDRAW = "timed(40, () => pause(50), move)"
FRAME = "timed(40, painted, () => {})"
MAP = """timed(%d, () => until(() => document.querySelector(".pp-map").ariaBusy === "false"), async (turn) => {
    const map = document.querySelector(".pp-map"), old = map.grid;
    move(turn);
    await until(() => map.grid !== old && %s);
})"""
IN_JUPYTER = """timed(20, () => pause(600), async (turn) => {
    const shown = () => document.querySelector(".pp-lab").outcome;
    const old = shown();
    slider.dispatchEvent(new KeyboardEvent("keydown", {key: turn % 2 ? "ArrowLeft" : "ArrowRight"}));
    await until(() => shown() !== old);
})"""


def measure(slider: Locator, script: str) -> list[float]:
    """Milliseconds from each move of a slider to the frame that shows its effect."""
    return slider.evaluate(f"async (slider) => {{ {_HELPERS}; return {script}; }}")


def on_the_site(browser: Browser, folder: Path) -> None:
    def slider(study: str, query: str) -> Locator:
        page.goto(f"{(folder / study).as_uri()}.html?lab=1&{query}")
        return page.get_by_role("slider", name=SLIDERS[study])

    for study in HEAVIEST:
        (folder / f"{study}.html").write_text(markup.page(studies.load(study, "lab").LAB.as_json()), encoding="utf-8")
    page = browser.new_page(viewport=LAPTOP)
    frame = statistics.median(measure(slider("pit", ""), FRAME))
    print(f"A slider move on the site, at each lab's heaviest settings. A frame is {frame:.1f} ms.")
    for study, query in HEAVIEST.items():
        times = measure(slider(study, query), REDRAW)
        middle = statistics.median(times)
        print(f"  {study:<12}median {middle:.0f} ms ({middle / frame:.1f} frames), worst {max(times):.0f} ms")
    print("The foxes' map, after a move of the harvest")
    for name, query in MAPS.items():
        first = measure(slider("foxes", query), MAP % (6, "true"))
        last = statistics.median(measure(slider("foxes", query), MAP % (3, "map.grid.exact")))
        print(f"  {name:<12}first in {statistics.median(first):.0f} ms, worst {max(first):.0f}; last {last:.0f} ms")
    page.close()


def in_notebooks(browser: Browser, folder: Path) -> None:
    print("A slider move in JupyterLab, at the default settings")
    copy_to(root := folder / "copy")  # JupyterLab opens in the book around it
    with jupyterlab(root, folder) as address:
        for study in HEAVIEST:
            with browser.new_page(viewport=LAPTOP) as page:
                open_notebook(
                    page, address, root / f"{study}.ipynb", f"from predprey_book.{study} import lab\nlab.show()"
                )
                page.get_by_label("Task", exact=True).select_option(label="Free play", timeout=180_000)
                page.locator(".pp-outcome").wait_for()
                slider = page.locator(".widget-slider", has_text=SLIDERS[study]).locator(".noUi-handle")
                middle, frame = (statistics.median(measure(slider, script)) for script in (IN_JUPYTER, FRAME))
            print(f"  {study:<12}median {middle:.0f} ms ({middle / frame:.1f} frames)")


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])
        on_the_site(browser, Path(name))
        in_notebooks(browser, Path(name))
