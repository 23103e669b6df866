"""The processes that we start: their environment, their kernel, and leaving none of them behind."""

import json
import logging
import os
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

import psutil

from predprey.common.parallel import CORES

AT_ONCE = min(CORES, 4) + 1  # one more than the cores, since a kernel idles as it starts; each takes some 400 MB


class RunError(RuntimeError):
    """A notebook, a page or TeX failed. The message names it."""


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


@contextmanager
def leaving_no_process() -> Iterator[Callable[[], None]]:
    """Kill what the block has started, when it ends or at Ctrl-C. It is given the function that does so.

    Ctrl-C does not reach a kernel, which has a session of its own. So it is killed first, while it has a parent
    by which to find it.
    """
    earlier, interrupted = set(psutil.Process().children()), threading.Event()

    def kill_all() -> None:
        for child in set(psutil.Process().children()) - earlier:
            _kill(child)

    def interrupt(*_: object) -> None:
        interrupted.set()
        logging.getLogger("asyncio").setLevel(logging.CRITICAL)  # or a running cell may report its kernel's death
        kill_all()
        raise KeyboardInterrupt

    in_main = threading.current_thread() is threading.main_thread()
    stops = [
        number
        for number in signal.valid_signals()
        if in_main and signal.getsignal(number) is signal.default_int_handler
    ]
    for number in stops:
        signal.signal(number, interrupt)
    try:
        yield kill_all
    finally:
        kill_all()
        for number in stops:
            signal.signal(number, signal.default_int_handler)
        if interrupted.is_set():  # also if a library has caught it, or has tripped over its dead kernel
            raise KeyboardInterrupt


def _kill(process: psutil.Process) -> None:
    with suppress(psutil.NoSuchProcess, psutil.AccessDenied):
        process.suspend()  # so that it starts no kernel while we collect the ones it has
        for child in process.children():
            _kill(child)
        process.kill()


Result = TypeVar("Result")

KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}  # for the notebooks that we write


@contextmanager
def own_kernel(*options: str) -> Iterator[tuple[Path, dict[str, str]]]:
    """A scratch folder, and an environment in which the kernel `python3` is this very Python."""
    with tempfile.TemporaryDirectory(prefix="predprey-", ignore_cleanup_errors=True) as name:
        spec = Path(name, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}", *options]
        spec.write_text(json.dumps({"argv": command, "display_name": "Python 3 (predprey)", "language": "python"}))
        places = filter(None, (name, os.environ.get("JUPYTER_PATH")))
        yield Path(name), {**os.environ, "JUPYTER_PATH": os.pathsep.join(places)}


@contextmanager
def build_kernel() -> Iterator[None]:
    """Make that the `python3` of this process, under variables that give everyone the same results."""
    seldom = "__import__('gc').set_threshold(50_000)"  # or collecting garbage takes a sixth of the time of imports
    with own_kernel("--IPKernelApp.log_level=ERROR", f"--IPKernelApp.code_to_run={seldom}") as (scratch, environment):
        variables = {
            "JUPYTER_PATH": environment["JUPYTER_PATH"],
            "IPYTHONDIR": str(scratch / "ipython"),  # no start-up files of the user's
            "JUPYTER_RUNTIME_DIR": str(scratch / "runtime"),
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            **({"PYTHONUTF8": "1"} if sys.getfilesystemencoding() == "ascii" else {}),
            "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or an older kernel prints a warning about its debugger
            "OPENBLAS_NUM_THREADS": "1",  # its last digits depend on the thread count
        }
        with with_variables(variables):
            yield


def until_started(start: Callable[[], Result]) -> Result:
    """Try again if a kernel does not come up: its ports are chosen first, and another process may take one."""
    from zmq import ZMQError

    for _ in range(2):
        try:
            return start()
        except (RuntimeError, ZMQError) as error:
            if not isinstance(error, ZMQError) and not str(error).startswith(("Kernel died before", "Kernel didn't")):
                raise
    return start()
