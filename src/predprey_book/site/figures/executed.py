"""A notebook that papermill has run, made fit to publish."""

import re
import sys
import tempfile
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from predprey_book import book
from predprey_book.files import MODELS, PACKAGE
from predprey_book.source_text import INJECTED

_FOLDER = "results"  # where the notebook will write if a reader runs it again
_WIDTH = 760  # pixels at which a figure is shown


def publishable(notebook: NotebookNode, name: str, output_folder: Path) -> str:
    """The notebook's text, as if it had been run in its own folder under `name`."""
    notebook.metadata.papermill.input_path = notebook.metadata.papermill.output_path = name
    notebook.metadata.papermill.parameters.output_folder = _FOLDER
    for cell in notebook.cells:
        if INJECTED in cell.metadata.get("tags", ()):
            cell.source = re.sub(
                r"(?ms)^output_folder = .*?(?=^\w+ = |\Z)", f'output_folder = "{_FOLDER}"\n', cell.source
            )
            if "id" in cell:
                cell.id = "injected-parameters"  # papermill's is random
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()) and output.data["image/png"] in output.data.get("text/html", ""):
                del output.data["text/html"]  # it holds the same picture again
                output.metadata["image/png"] = {"alt": output.data.get("text/plain", ""), "width": _WIDTH}
            for part in (output, output.get("data", {})):
                for key in part.keys() & {"text", "evalue", "text/plain", "text/markdown"}:
                    part[key] = _without_paths(part[key], output_folder)
            if "traceback" in output:
                output.traceback = [_without_paths(line, output_folder) for line in output.traceback]
    return nbformat.writes(notebook) + "\n"


def _without_paths(text: str, output_folder: Path) -> str:
    """A warning names the file that it came from, and a cell may print a path. Windows spells one in three ways."""
    text = re.sub(rf"{re.escape(tempfile.gettempdir())}.ipykernel_\d+.\d+\.py", "<cell>", text)
    words = {Path.home(): "~", book.find(): "<book>", output_folder: _FOLDER}
    words |= {package: f"<{package.name}>" for package in (MODELS, PACKAGE)}
    words |= {Path(prefix): "<python>" for prefix in (sys.base_prefix, sys.prefix)}
    for path in sorted(words, key=lambda path: -len(str(path))):
        for spelling in (str(path), path.as_posix(), repr(str(path))[1:-1]) if path != path.parent else ():
            text = text.replace(spelling, words[path])
    return text
