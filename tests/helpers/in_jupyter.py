"""A real JupyterLab, for the tests and the benchmarks."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import nbformat


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def jupyterlab(folder, scratch, program=("predprey_book.tools.lab",), **variables):
    """JupyterLab as `python -m PROGRAM` starts it in a folder. Gives its address, with a gap for a path."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", f"--IdentityProvider.token={token}"]
    options += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    options += ["--LabApp.extension_manager=readonly", "--log-level=ERROR"]
    options += ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    private = {name: str(scratch / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")}
    command = [sys.executable, "-m", *program, *options]
    with subprocess.Popen(command, cwd=folder, env=os.environ | private | variables) as server:
        try:
            deadline = time.monotonic() + 300  # a new environment compiles its modules first, maybe on a busy machine
            while not _listens(port):
                assert server.poll() is None and time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/{{}}?token={token}"
        finally:
            server.terminate()


def run_all(page):
    page.get_by_text("Python 3 (predprey) | Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()


def open_notebook(page, address, file, code):
    """Write a notebook of one cell into the book's folder, and run it."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=kernel), file)
    page.goto(address.format(f"lab/workspaces/{file.stem}/tree/{file.name}"))
    run_all(page)
