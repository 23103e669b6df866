"""Reading a figure's notebook, and running its code in this process."""

import ast
import json
import sys
from collections.abc import Iterator, Mapping
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from predprey.common.validation import InputError
from predprey_book.figures.notebook import CALL, FigureNotebook

if TYPE_CHECKING:
    from predprey_book.figures.plot import Plot


class Notebook:
    """A notebook's text. nbformat would take a second to load, in every kernel that shows a figure."""

    def __init__(self, file: Path) -> None:
        self.file = file
        try:
            content = json.loads(file.read_bytes())
            cells = [(cell["cell_type"], "".join(cell["source"]), cell["metadata"]) for cell in content["cells"]]
            self.seconds = float(content["metadata"].get("predprey", {}).get("seconds", 0))
            self.code = [(text, "parameters" in about.get("tags", ())) for kind, text, about in cells if kind == "code"]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(f"{file} cannot be read as a notebook: {error}") from None
        prose = "".join(text for kind, text, _ in cells if kind == "markdown").strip()
        self.title = prose.partition("\n")[0].lstrip("# ")
        self.source = "\n".join(text for text, _ in self.code)
        self.draws = "FigureNotebook(" in self.source  # an earlier edition's only calls the package


class Call:
    """One run of a notebook's code. Its `FigureNotebook` takes `given` from here, and hands back what it makes."""

    def __init__(self, notebook: Notebook, given: Mapping[str, Any]) -> None:
        self._text, self.figure, self.given = notebook, notebook.file.stem, dict(given)
        self.parameters_cell = ""
        self.notebook: FigureNotebook | None = None
        self.plot: Plot | None = None
        self._variables: dict[str, Any] = {"__name__": "__main__", "display": _ignore, CALL: self}

    def checked(self) -> FigureNotebook:
        """Run only as far as the check of the parameters."""
        for _ in self._statements():
            if self.notebook:
                return self.notebook
            if self.parameters_cell and not self._text.draws:
                return FigureNotebook(self.figure, self._variables)
        raise InputError(f"{self._text.file} has no cell tagged `parameters`, or never checks it")

    def drawn(self) -> "Plot":
        for _ in self._statements() if self._text.draws else ():
            pass
        if not self.plot:
            raise InputError(f"{self._text.file} does not save a figure through a FigureNotebook")
        return self.plot

    def _statements(self) -> Iterator[None]:
        """Run the code, with a pause after each statement."""
        for number, (cell, has_parameters) in enumerate(self._text.code, 1):
            name = f"{self._text.file.name}, code cell {number}"
            cell = self._as_python(cell)
            for statement in ast.parse(cell, name).body:
                exec(compile(ast.Module([statement], []), name, "exec"), self._variables)
                yield
            if has_parameters and not self.parameters_cell:
                self.parameters_cell = cell
                self._variables |= self.given  # where papermill would put them
                yield

    def _as_python(self, cell: str) -> str:
        try:
            ast.parse(cell)
        except SyntaxError:  # it may have one of IPython's magics
            from IPython.core.inputtransformer2 import TransformerManager
            from IPython.core.interactiveshell import InteractiveShell

            self._variables["get_ipython"] = InteractiveShell.instance
            return TransformerManager().transform_cell(cell)
        return cell


def _ignore(*_values: Any, **_options: Any) -> None:
    """Stands in for the `display` that a kernel provides. The caller asked only for the figure."""


@contextmanager
def beside(file: Path) -> Iterator[None]:
    """Work in a notebook's folder, as its kernel would, so that it finds its data and modules."""
    with chdir(file.parent):
        sys.path.insert(0, str(file.parent))
        try:
            yield
        finally:
            sys.path.remove(str(file.parent))
