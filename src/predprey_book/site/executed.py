"""An executed figure notebook, without the paths of the machine that ran it."""

import re
import sys
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from predprey_book import book
from predprey_book.files import MODELS, PACKAGE

_FOLDER = "results"  # where the notebook will write if a reader runs it again


def publishable(notebook: NotebookNode, name: str, output_folder: Path) -> str:
    """The notebook's text, as if it had been run in its own folder under `name`."""
    notebook.metadata.papermill.input_path = notebook.metadata.papermill.output_path = name
    notebook.metadata.papermill.parameters.output_folder = _FOLDER
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.get("tags", ()):
            cell.source = re.sub(
                r"(?ms)^output_folder = .*?(?=^\w+ = |\Z)", f'output_folder = "{_FOLDER}"\n', cell.source
            )
            if "id" in cell:
                cell.id = "injected-parameters"  # papermill's is random
        for output in cell.get("outputs", ()):
            for part in (output, output.get("data", {})):
                for key in part.keys() & {"text", "evalue", "text/plain", "text/markdown"}:
                    part[key] = _without_paths(part[key], output_folder)
            if "traceback" in output:
                output.traceback = [_without_paths(line, output_folder) for line in output.traceback]
    return nbformat.writes(notebook) + "\n"


def _without_paths(text: str, output_folder: Path) -> str:
    """A warning names the file that it came from, and a cell may print a path."""
    text = re.sub(rf"{re.escape(tempfile.gettempdir())}.ipykernel_\d+.\d+\.py", "<cell>", text)
    words = {Path.home(): "~", book.find(): "<book>", output_folder: _FOLDER}
    words |= {package: f"<{package.name}>" for package in (MODELS, PACKAGE)}
    words |= {Path(prefix): "<python>" for prefix in (sys.base_prefix, sys.prefix)}
    for path in sorted(words, key=lambda path: -len(str(path))):
        if path != path.parent:
            text = text.replace(str(path), words[path])
    return text
