"""The child process of a build: it runs figure notebooks, or Jupyter Book."""

import io
import json
import logging
import re
import subprocess
import sys
from contextlib import redirect_stderr
from pathlib import Path

from predprey.tools.processes import AT_ONCE, STEP_DONE


def _fail(message: str, status: int = 1) -> None:
    print(re.sub(r"\x1b\[[0-9;]*m", "", message), flush=True)
    sys.exit(status)


def notebooks(folder: str, settings: str, *paths: str) -> None:
    """Run figure notebooks with papermill, writing into `folder`."""
    import papermill
    from jupyter_client import KernelManager

    logging.disable(logging.CRITICAL)
    # One kernel serves them all, emptied in between: starting it costs more than most figures do.
    kernel = KernelManager(kernel_name="python3", client_class="jupyter_client.asynchronous.AsyncKernelClient")
    kernel.start_kernel(cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    client = kernel.blocking_client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        for path in map(Path, paths):
            client.execute_interactive("%reset -f", store_history=False)
            try:
                given = json.loads(settings) | {"output_folder": "."}
                papermill.execute_notebook(path, None, given, km=kernel, progress_bar=False)
            except papermill.PapermillExecutionError as error:
                if settings != "{}":  # the user's settings are the likely cause, and a traceback would not help
                    _fail(f"{path.stem} cannot be drawn with these settings: {error.evalue}", 2)
                _fail("\n".join([*error.traceback, f"the notebook {path.name} failed: {error.ename}: {error.evalue}"]))
            except Exception as error:
                _fail(f"the notebook {path.name} could not be run: {error}")
            print(STEP_DONE + path.stem, flush=True)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)


def site(source: str, output: str, banner: str) -> None:
    """What `jupyter-book build -W -n --keep-going` does, but with the chapters run side by side."""
    from jupyter_book.sphinx import build_sphinx

    overrides = {
        "external_toc_path": Path(source, "_toc.yml").as_posix(),
        "latex_individualpages": False,
        "nitpicky": True,
        "predprey_figure_files": True,
        "predprey_banner": banner,
    }
    with redirect_stderr(io.StringIO()) as log:
        status = build_sphinx(
            Path(source),
            Path(output),
            noconfig=True,
            path_config=str(Path(source, "_config.yml")),
            confoverrides=overrides,
            quiet=True,
            warningiserror=True,
            keep_going=True,
            jobs=AT_ONCE if sys.platform == "linux" else 1,  # Sphinx forks, which is safe only there
        )
    if status:
        lines = log.getvalue().replace(source, "book").splitlines()
        if any("mystnb.exec" in line for line in lines):  # after a cell fails, so does every number in the prose
            lines = [line for line in lines if "mystnb.eval" not in line]
        _fail("\n".join([*lines, "the site did not build; the page at fault is named above"]))


if __name__ == "__main__":
    task, *arguments = sys.argv[1:]
    if task == "site":
        site(*arguments)
    else:
        notebooks(*arguments)
