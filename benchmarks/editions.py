"""Scratch copies of the first edition and of this one, and the time of a command in each."""

import io
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
FIRST_EDITION = "b3c710d"


def first_edition(folder: Path) -> Path:
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(["git", "archive", FIRST_EDITION], cwd=ROOT))) as old:
        old.extractall(folder, filter="data")
    return folder


@contextmanager
def both() -> Iterator[tuple[Path, Path]]:
    """(Ours, the first edition), with nothing compiled or built."""
    with tempfile.TemporaryDirectory() as name:
        ours = shutil.copytree(ROOT, Path(name, "ours"), ignore=shutil.ignore_patterns(".*", "_build", "__pycache__"))
        yield ours, first_edition(Path(name, "first"))


def clean(edition: Path) -> None:
    for folder in [*edition.glob("_build"), *edition.rglob("__pycache__")]:
        shutil.rmtree(folder, ignore_errors=True)


def _run(edition: Path, arguments: str | list[str]) -> tuple[float, float]:
    """The seconds that `python -m ARGUMENTS` takes, and its processes' peak of memory in GB."""
    command = [sys.executable, "-m", *(arguments.split() if isinstance(arguments, str) else arguments)]
    environment = os.environ | {"PYTHONPATH": str(edition / "src"), "NUMBA_CACHE_DIR": ""}
    with (edition.parent / "log").open("w+") as log:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(command, cwd=edition, env=environment, stdout=log, stderr=log)
        with ThreadPoolExecutor(1) as pool:
            ended = pool.submit(process.wait)
            while wait([ended], timeout=1).not_done:
                with suppress(psutil.Error):
                    parent = psutil.Process(process.pid)
                    peak = max(peak, sum(item.memory_info().rss for item in (parent, *parent.children(True))))
        if process.returncode:
            log.seek(0)
            sys.exit(f"{log.read()[-5000:]}\nfailed in {edition.name}")
    return time.perf_counter() - start, peak / 1e9


def race(
    title: str,
    editions: tuple[Path, Path],
    *commands: str | list[str],
    rounds: int = 1,
    before: Callable[[Path], object] = lambda _: None,
) -> None:
    """Print median times, taking turns, and the range of the rounds' shares. Give one command, or one for each."""
    found: dict[Path, list[tuple[float, float]]] = {edition: [] for edition in editions}
    for _ in range(rounds):
        for edition, command in zip(editions, (commands[0], commands[-1]), strict=True):
            before(edition)
            found[edition].append(_run(edition, command))
    ours, first = (statistics.median(seconds for seconds, _ in runs) for runs in found.values())
    memory = " and ".join(f"{max(peak for _, peak in runs):.1f}" for runs in found.values())
    shares = [mine[0] / theirs[0] for mine, theirs in zip(*found.values(), strict=True)]
    times = f"ours {ours:6.1f} s; {FIRST_EDITION} {first:6.1f} s; share {ours / first:.2f}"
    times += f" ({min(shares):.2f} to {max(shares):.2f})" if rounds > 1 else ""
    print(f"  {title:<28}{times}{f'; {memory} GB' if ours > 30 else ''}", flush=True)
