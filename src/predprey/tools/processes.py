"""Running notebooks in child processes that use this environment, and leaving none behind."""

import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from predprey.common.parallel import CORES
from predprey.common.validation import InputError
from predprey.tools.kernel import own_kernel, repeatable

STEP_DONE = "predprey-step: "  # how a worker's progress lines begin
AT_ONCE = min(CORES, 4)  # each takes some 400 MB, and seconds to load its libraries


class RunError(RuntimeError):
    """A notebook or a page failed. The message names it."""


@contextmanager
def with_variables(variables: Mapping[str, str]) -> Iterator[None]:
    """Set environment variables, for this process and those that it starts."""
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


def run_workers(
    jobs: Sequence[Sequence[str | Path]], variables: Mapping[str, str], on_step: Callable[[str], None]
) -> None:
    """Run `predprey.tools.worker` on each list of arguments. The first failure, or Ctrl-C, stops them all."""
    with own_kernel() as (scratch, environment):
        environment |= {
            **repeatable(scratch),
            "TMPDIR": str(scratch),  # a worker that is killed cannot tidy up
            "PYTHONIOENCODING": "utf-8:replace",
            "NO_COLOR": "1",
            **({"PYTHONUTF8": "1"} if sys.getfilesystemencoding() == "ascii" else {}),
            **variables,
        }
        events: queue.Queue[str | tuple[int, str]] = queue.Queue()
        started: list[subprocess.Popen[str]] = []
        finished = 0
        try:
            while finished < len(jobs):
                while len(started) < min(len(jobs), finished + AT_ONCE):
                    started.append(_start(jobs[len(started)], environment, events))
                try:
                    event = events.get(timeout=0.2)  # on Windows, Ctrl-C cannot break an endless wait
                except queue.Empty:
                    continue
                if isinstance(event, str):
                    on_step(event)
                    continue
                status, log = event
                if status:
                    raise (InputError if status == 2 else RunError)(log or f"a worker ended with status {status}")
                finished += 1
        finally:
            for process in started:
                _kill_tree(process)


def _start(
    arguments: Sequence[str | Path], environment: dict[str, str], events: queue.Queue[str | tuple[int, str]]
) -> subprocess.Popen[str]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "predprey.tools.worker", *arguments],  # -P: no file here shadows a library
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        # Ctrl-C reaches only us, so the kernels still have parents when we look for them.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same, on Windows
    )

    def listen() -> None:
        log = []
        with process:  # which closes its pipe
            for line in process.stdout or ():
                if line.startswith(STEP_DONE):
                    events.put(line.removeprefix(STEP_DONE).strip())
                elif not line.startswith("[IPKernelApp]"):  # a kernel's start-up notices
                    log.append(line)
        events.put((process.wait(), "".join(log).strip()))

    threading.Thread(target=listen, daemon=True).start()
    return process


def _kill_tree(process: subprocess.Popen[str]) -> None:
    if process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            _kill(psutil.Process(process.pid))
        process.wait()


def _kill(process: psutil.Process) -> None:
    process.suspend()  # so that it starts no kernel while we collect the ones it has
    for child in process.children():
        with suppress(psutil.NoSuchProcess):
            _kill(child)
    process.kill()
