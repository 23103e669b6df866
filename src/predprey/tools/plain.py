"""A figure notebook that only sets values and draws. It needs no kernel, which takes longer to start than to use."""

import ast
import json
import re
import traceback
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from predprey import STUDIES, studies
from predprey.common.validation import InputError
from predprey.tools.processes import RunError

_IMPORTS = re.compile(r"from predprey\.(\w+) import figures")
_HELPERS = ("from typing import Optional", "from predprey.common.notebook import regenerate")
_DRAWS = re.compile(r"regenerate\(figures\.(\w+), globals\(\)\)")


class Plain(NamedTuple):
    study: str
    figure: str
    values: dict[str, Any]


def read(notebook: Path) -> Plain | None:
    """`None` if the notebook does anything else, or cannot be read."""
    try:
        cells = [cell for cell in json.loads(notebook.read_bytes())["cells"] if cell["cell_type"] == "code"]
        *opening, last = ast.parse("\n".join("".join(cell["source"]) for cell in cells)).body
        settings: list[Any] = [line for line in opening if isinstance(line, ast.AnnAssign)]
        values = {line.target.id: ast.literal_eval(line.value) for line in settings}
    except (ValueError, SyntaxError, TypeError, KeyError, AttributeError):
        return None
    others = [text for line in opening if line not in settings and (text := ast.unparse(line)) not in _HELPERS]
    imports, draws = _IMPORTS.fullmatch("\n".join(others)), _DRAWS.fullmatch(ast.unparse(last))
    return Plain(imports[1], draws[1], values) if imports and draws and imports[1] in STUDIES else None


def run(notebook: Path, given: Mapping[str, Any], folder: Path) -> None:
    from predprey.common.notebook import write_figure

    plain = read(notebook)
    assert plain
    try:
        with warnings.catch_warnings(action="ignore"):  # as they are in a notebook that nobody opens
            figure = getattr(studies.load(plain.study, "figures"), plain.figure)
            write_figure(figure, plain.values | {"output_folder": folder}, given)
    except Exception as error:
        raise failure(notebook, given, traceback.format_exc(), type(error).__name__, str(error)) from None


def failure(notebook: Path, given: Mapping[str, Any], trace: str, kind: str, message: str) -> Exception:
    if given:  # the user's settings are the likely cause, and a traceback would not help
        return InputError(f"{notebook.stem} cannot be drawn with these settings: {message}")
    return RunError(f"{trace.rstrip()}\nthe notebook {notebook.name} failed: {kind}: {message}")
