"""The environment of the processes that we start, and leaving none of them behind."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress

import psutil

from predprey.common.parallel import CORES

AT_ONCE = min(CORES, 4)  # each kernel takes some 400 MB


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
        kill_all()
        raise KeyboardInterrupt

    in_main = threading.current_thread() is threading.main_thread()
    stops = [number for number in signal.Signals if in_main and signal.getsignal(number) is signal.default_int_handler]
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
    with suppress(psutil.NoSuchProcess):
        process.suspend()  # so that it starts no kernel while we collect the ones it has
        for child in process.children():
            _kill(child)
        process.kill()
