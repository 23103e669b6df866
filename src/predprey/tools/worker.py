"""The child process of a build: it runs figure notebooks, or Jupyter Book."""

import gc
import io
import json
import logging
import re
import subprocess
import sys
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

from predprey.common.validation import InputError
from predprey.tools import plain
from predprey.tools.kernel import until_started
from predprey.tools.processes import AT_ONCE, STEP_DONE, RunError


def _start_kernel(folder: Path) -> tuple[Any, Any]:
    from jupyter_client import KernelManager

    kernel = KernelManager(kernel_name="python3", client_class="jupyter_client.asynchronous.AsyncKernelClient")
    kernel.start_kernel(cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    client = kernel.blocking_client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
    except BaseException:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
        raise
    return kernel, client


def without_kernel(scratch: str, settings: str, *paths: str) -> None:
    """Run plain figure notebooks that no other worker has taken, each into a folder of its own name in `scratch`."""
    for path in map(Path, paths):
        try:
            Path(scratch, f"{path.name}.taken").mkdir()
        except FileExistsError:
            continue
        plain.run(path, json.loads(settings), Path(scratch, path.name))
        print(STEP_DONE + path.stem, flush=True)


def with_papermill(scratch: str, settings: str, *paths: str) -> None:
    """The same, for any notebooks, which are this worker's alone."""
    import nbformat
    import papermill

    logging.disable(logging.CRITICAL)
    # One kernel serves them all, emptied in between: starting it costs more than most figures do.
    kernel, client = until_started(lambda: _start_kernel(Path(paths[0]).parent))
    try:
        for path in map(Path, paths):
            client.execute_interactive("%reset -f", store_history=False)
            given = json.loads(settings) | {"output_folder": str(Path(scratch, path.name))}
            try:
                notebook = nbformat.reads(path.read_text("utf-8-sig"), 4)  # papermill would format a path's braces
                options = {"kernel_name": "python3", "language": "python", "progress_bar": False}
                papermill.execute_notebook(notebook, None, given, km=kernel, **options)
            except papermill.PapermillExecutionError as error:
                trace = "\n".join(error.traceback)
                raise plain.failure(path, json.loads(settings), trace, error.ename, error.evalue) from None
            except Exception as error:
                raise RunError(f"the notebook {path.name} could not be run: {error}") from None
            print(STEP_DONE + path.stem, flush=True)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


def site(root: str, output: str, work: str) -> None:
    """What `jupyter-book build -W -n --keep-going` does, but with the chapters run side by side."""
    from jupyter_book.sphinx import build_sphinx

    overrides = {
        "external_toc_path": Path(root, "_toc.yml").as_posix(),
        "latex_individualpages": False,
        "nitpicky": True,
        "predprey_work": work,
    }
    with redirect_stderr(io.StringIO()) as log:
        try:
            status = build_sphinx(
                Path(root),
                Path(output),
                noconfig=True,
                path_config=str(Path(root, "_config.yml")),
                confoverrides=overrides,
                quiet=True,
                warningiserror=True,
                keep_going=True,
                jobs=AT_ONCE if sys.platform == "linux" else 1,  # Sphinx forks, which is safe only there
            )
        except Exception as error:  # Sphinx reports its own, so this is from reading the settings
            raise InputError(f"{Path(root, '_config.yml')} cannot be used: {error}") from None
    if status:
        lines = log.getvalue().splitlines()
        if any("mystnb.exec" in line for line in lines):  # after a cell fails, so does every number in the prose
            lines = [line for line in lines if "mystnb.eval" not in line]
        raise RunError("\n".join([*lines, "the site did not build, for the reason above"]))


if __name__ == "__main__":
    gc.set_threshold(100_000)  # imports, matplotlib and Sphinx all make many objects that last
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]  # jsonschema would take a second to load it, unused
    task, *arguments = sys.argv[1:]
    try:
        {"site": site, "plain": without_kernel, "papermill": with_papermill}[task](*arguments)  # type: ignore[operator]
    except (InputError, RunError) as error:
        print(re.sub(r"\x1b\[[0-9;]*m", "", str(error)), flush=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
    gc.freeze()  # or leaving would take a second
