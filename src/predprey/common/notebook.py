"""The work of a figure's papermill notebook."""

import ast
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from predprey.common.draft import SIZES, is_quick
from predprey.common.export import check_destination, save
from predprey.common.figure import FigureFunction, Plot
from predprey.common.parameter_file import unwrap
from predprey.common.validation import InputError

_INJECTED = "# Parameters\n"  # how papermill begins the cell that it adds


def regenerate(figure: FigureFunction, namespace: Mapping[str, Any]) -> Plot:
    """Draw `figure` with a notebook's variables as its settings, and write its files."""
    left_to_draft = SIZES if is_quick() else ()  # the notebook has the full sizes written in it
    given = {name: namespace[name] for name in figure.fields if name in namespace and name not in left_to_draft}
    # papermill only warns of a name it does not know, so look at what it really passed.
    recorded, passed = unwrap({name: namespace[name] for name in _injected_names(namespace.get("In", []))})
    if recorded not in (None, figure.id):
        raise InputError(f"this record is for {recorded}, not {figure.id}")
    passed.pop("output_folder", None)
    folder = Path(str(namespace["output_folder"]))
    check_destination(folder)
    plot = figure(**{**given, **passed})
    save(plot, folder)
    return plot


def _injected_names(history: list[str]) -> list[str]:
    cells = [cell for cell in history if cell.startswith(_INJECTED)]
    targets = [node.targets[0] for cell in cells for node in ast.parse(cell).body if isinstance(node, ast.Assign)]
    return [target.id for target in targets if isinstance(target, ast.Name)]
