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
    # papermill only warns of a name it does not know, so look at what it really passed.
    passed = {name: namespace[name] for name in _injected_names(namespace.get("In", []))}
    return write_figure(figure, namespace, passed)


def write_figure(figure: FigureFunction, written: Mapping[str, Any], passed: Mapping[str, Any]) -> Plot:
    """`written` are the notebook's own values, and `passed` those that were given to it."""
    left_to_draft = SIZES if is_quick() else ()  # the notebook has the full sizes written in it
    own = {name: written[name] for name in figure.fields if name in written and name not in left_to_draft}
    recorded, given = unwrap(dict(passed))
    if recorded not in (None, figure.id):
        raise InputError(f"this record is for {recorded}, not {figure.id}")
    given.pop("output_folder", None)
    folder = Path(str(written["output_folder"]))
    check_destination(folder)
    plot = figure(**own | given)
    save(plot, folder)
    return plot


def _injected_names(history: list[str]) -> list[str]:
    cells = [cell for cell in history if cell.startswith(_INJECTED)]
    targets = [node.targets[0] for cell in cells for node in ast.parse(cell).body if isinstance(node, ast.Assign)]
    return [target.id for target in targets if isinstance(target, ast.Name)]
