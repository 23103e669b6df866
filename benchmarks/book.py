"""The whole book from clean, and a rebuild after an edit."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from predprey import STUDIES

COMMAND = [sys.executable, "-m", "predprey"]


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
