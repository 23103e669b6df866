"""Opening the chapters in JupyterLab: `python -m predprey.tools.lab [options for jupyter lab]`."""

import json
import signal
import subprocess
import sys

from predprey import STUDIES
from predprey.tools import book
from predprey.tools.kernel import own_kernel

# The chapters are Markdown files; without this they would open in the text editor.
_VIEWERS = {"markdown": "Jupytext Notebook", "myst": "Jupytext Notebook"}


def main(options: list[str]) -> int:
    pages = book.find()
    if pages.name == "_book":
        sys.exit("error: there is no book here to edit; make one with `predprey init DIR`, and run this in DIR")
    with own_kernel() as (scratch, environment):
        overrides = scratch / "labconfig" / "default_setting_overrides.json"
        overrides.parent.mkdir()
        overrides.write_text(json.dumps({"@jupyterlab/docmanager-extension:plugin": {"defaultViewers": _VIEWERS}}))
        command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/book/{STUDIES[0]}.md", *options]
        server = subprocess.Popen(command, cwd=pages, env=environment | {"JUPYTER_CONFIG_PATH": str(scratch)})
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # JupyterLab answers Ctrl-C itself
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        return server.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
