"""Jupyter kernels that are this very Python, whatever kernels the user has installed."""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}  # for the notebooks that we write
ONE_BLAS_THREAD = {"OPENBLAS_NUM_THREADS": "1"}  # its last digits depend on the thread count
# Looking for garbage among the libraries' objects slows every import, and takes half a second on leaving.
_FEWER_COLLECTIONS = "import atexit, gc; gc.set_threshold(100_000); atexit.register(gc.freeze)"


@contextmanager
def own_kernel() -> Iterator[tuple[Path, dict[str, str]]]:
    """A scratch folder, and an environment in which the kernel `python3` is this very Python."""
    with tempfile.TemporaryDirectory(prefix="predprey-", ignore_cleanup_errors=True) as name:
        spec = Path(name, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        command.append(f"--IPKernelApp.code_to_run=exec({_FEWER_COLLECTIONS!r}, {{}})")
        spec.write_text(json.dumps({"argv": command, "display_name": "Python 3 (predprey)", "language": "python"}))
        places = filter(None, (name, os.environ.get("JUPYTER_PATH")))
        yield Path(name), {**os.environ, "JUPYTER_PATH": os.pathsep.join(places)}


def repeatable(scratch: Path) -> dict[str, str]:
    """The variables under which a build's kernels give the same results for everyone."""
    return {
        "IPYTHONDIR": str(scratch / "ipython"),  # no start-up files of the user's
        "JUPYTER_RUNTIME_DIR": str(scratch / "runtime"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        **ONE_BLAS_THREAD,
    }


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
