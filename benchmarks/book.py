"""The whole book from clean, a rebuild after an edit, and the labs' redraw time on the built site."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from predprey import STUDIES

COMMAND = [sys.executable, "-m", "predprey"]
HEAVIEST = {
    "classroom": "runs=many&overlay=shown&generations=300&prey_birth_rate=0.8&predation_rate=0.005&prey_init=500",
    "pulses": "interval=0.5",
    "pit": "control_years=20",
    "foxes": "predator_fecundity=2.7",
}
# From the slider's event to the frame after the redraw, as the slider goes to and fro.
MOVE_SLIDER = """async () => {
    const [slider, times] = [document.querySelectorAll(".pp-lab input[type=range]")[2], []];
    slider.closest(".pp-lab").scrollIntoView({behavior: "instant"});
    for (let move = 0; move < 40; move++) {
        await new Promise((resume) => setTimeout(resume, 50));
        const start = performance.now();
        move % 2 ? slider.stepDown() : slider.stepUp();
        slider.dispatchEvent(new Event("input"));
        await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
        times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
}"""


def build(folder: Path, title: str) -> None:
    start, peak = time.perf_counter(), 0
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / ".numba")}  # empty at first, so compiling counts
    with subprocess.Popen([*COMMAND, "build"], cwd=folder, env=environment, stderr=subprocess.PIPE, text=True) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                parent = psutil.Process(run.pid)
                peak = max(peak, sum(item.memory_info().rss for item in (parent, *parent.children(recursive=True))))
            time.sleep(0.25)
        log = run.communicate()[1]
    if run.returncode:
        sys.exit(log)
    print(f"  {title:<28}{time.perf_counter() - start:>4.0f} s, {peak / 1e9:.2f} GB  ({log.splitlines()[-2]})")


def labs(site: Path) -> None:
    print("A slider move, at each lab's heaviest settings")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for study, query in HEAVIEST.items():
            page.goto(f"{site.as_uri()}/book/{study}.html?lab=1&{query}")
            times = page.evaluate(MOVE_SLIDER)
            print(f"  {study:<12}median {times[len(times) // 2]:.0f} ms, worst {times[-1]:.0f} ms")


def main() -> None:
    print("The book, at full size")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([*COMMAND, "init", folder], check=True, capture_output=True)
        build(folder, "from clean")
        for study in STUDIES:
            with (folder / "book" / f"{study}.md").open("a") as chapter:
                chapter.write("\nOne more sentence.\n")
            build(folder, f"after an edit to {study}")
        labs(folder / "_build" / "html")
