"""The whole book, and the commands that people repeat, beside the stock tools that they would run instead."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import psutil

from predprey import STUDIES
from predprey_book import book

ROOT = Path(__file__).resolve().parents[1]


class Cost(NamedTuple):
    seconds: float
    gigabytes: float  # the peak of all its processes together


def run(copy: Path, *commands: str) -> Cost:
    """Run some of this environment's commands in turn, on the package and the book in `copy`."""
    environment = os.environ | {"PYTHONPATH": str(copy / "src"), "NUMBA_CACHE_DIR": ""}
    start, peak = time.perf_counter(), 0
    for program, *arguments in map(str.split, commands):
        words = [shutil.which(program, path=Path(sys.executable).parent), *arguments]
        with tempfile.TemporaryFile("w+") as log, ThreadPoolExecutor(1) as pool:
            process = psutil.Popen(words, cwd=copy, env=environment, stdout=log, stderr=subprocess.STDOUT)
            ended = pool.submit(process.wait)
            while wait([ended], timeout=1).not_done:
                with suppress(psutil.Error):
                    peak = max(peak, sum(item.memory_info().rss for item in (process, *process.children(True))))
            if ended.result():
                log.seek(0)
                sys.exit(f"{log.read()[-5000:]}\n{program} failed")
    return Cost(time.perf_counter() - start, peak / 1e9)


def race(title: str, rounds: int, ours: Callable[[], Cost], stock: Callable[[], Cost]) -> None:
    """Print median times, taking turns, and the range of the rounds' ratios."""
    turns = [(ours(), stock()) for _ in range(rounds)]
    mine, theirs = (statistics.median(cost.seconds for cost in side) for side in zip(*turns, strict=True))
    memory = " and ".join(f"{max(cost.gigabytes for cost in side):.1f}" for side in zip(*turns, strict=True))
    ratios = [second.seconds / first.seconds for first, second in turns]
    times = f"ours {mine:6.1f} s; stock {theirs:6.1f} s; ratio {theirs / mine:.2f}"
    spread = f" ({min(ratios):.2f} to {max(ratios):.2f})" if rounds > 1 else ""
    print(f"  {title:<26}{times}{spread}; {memory} GB", flush=True)


def remove(copy: Path, *patterns: str) -> None:
    for folder in [folder for pattern in patterns for folder in copy.glob(pattern)]:
        shutil.rmtree(folder, ignore_errors=True)


def papermill(figure: str) -> str:
    return f"papermill book/figures/{figure}.ipynb _build/out.ipynb -p output_folder _build/results"


def measure(copy: Path) -> None:
    def clean_build() -> Cost:
        remove(copy, "_build", "**/__pycache__")
        return run(copy, "predprey build")

    def by_hand() -> Cost:
        """The stock build would run the notebooks a second time, so it is left the files that our build kept."""
        remove(copy, "_build/html", "**/__pycache__")
        figures = run(copy, *map(papermill, book.figure_ids(copy)))
        pages = run(copy, "jupyter-book build .")
        print(f"    papermill {figures.seconds:.1f} s, and then the pages {pages.seconds:.1f} s", flush=True)
        return Cost(figures.seconds + pages.seconds, max(figures.gigabytes, pages.gigabytes))

    def edit_and_build() -> Cost:
        with (copy / "book" / f"{next(chapters)}.md").open("a") as chapter:
            chapter.write("\nOne more sentence.\n")
        return run(copy, "predprey build")

    chapters = cycle(STUDIES)
    race("a clean build", 1, clean_build, by_hand)
    race("after an edit to prose", len(STUDIES), edit_and_build, lambda: run(copy, "jupyter-book build ."))
    ours, stock = (f"{command} -p capacity 12" for command in ("predprey figures pit_fig3", papermill("pit_fig3")))
    race("one changed figure", 3, lambda: run(copy, ours), lambda: run(copy, stock))


def main() -> None:
    print("The book, at full size")
    with tempfile.TemporaryDirectory() as scratch:
        unwanted = shutil.ignore_patterns(".*", "_build", "__pycache__")
        measure(shutil.copytree(ROOT, Path(scratch, "book"), ignore=unwanted))
