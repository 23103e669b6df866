"""Jupyter kernels that are this very Python, whatever kernels the user has installed."""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from predprey_book.tools.processes import with_variables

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
    with own_kernel("--IPKernelApp.log_level=ERROR") as (scratch, environment):
        variables = {
            "JUPYTER_PATH": environment["JUPYTER_PATH"],
            "IPYTHONDIR": str(scratch / "ipython"),  # no start-up files of the user's
            "JUPYTER_RUNTIME_DIR": str(scratch / "runtime"),
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
            **({"PYTHONUTF8": "1"} if sys.getfilesystemencoding() == "ascii" else {}),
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
