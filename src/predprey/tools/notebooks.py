"""Writing the figure notebooks from the figure functions: `python -m predprey.notebooks`."""

from typing import Any, Literal, get_args, get_origin

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pydantic.fields import FieldInfo

from predprey import studies
from predprey.common import book
from predprey.common.export import DEFAULT_FOLDER
from predprey.common.figure import FigureFunction
from predprey.common.parameters import About
from predprey.common.validation import allowed
from predprey.tools.kernel import KERNELSPEC


def _assignment(name: str, field: FieldInfo, value: Any) -> str:
    """A line that `papermill --help-notebook` can read: one equals sign, and no `|` in the type."""
    kind = field.annotation
    unit = next((item.unit for item in field.metadata if isinstance(item, About)), "")
    meaning = f"{field.description} ({unit})" if unit else field.description
    if get_origin(kind) is Literal:
        return f'{name}: str = "{value}"  # {meaning}: {allowed(field)}'
    if isinstance(value, tuple):
        return f"{name}: list[{type(value[0]).__name__}] = {list(value)}  # {meaning}"
    spelling = f"Optional[{get_args(kind)[0].__name__}]" if type(None) in get_args(kind) else type(value).__name__
    return f"{name}: {spelling} = {value!r}  # {meaning}"


def notebook_text(figure: FigureFunction) -> str:
    introduction = (
        f"# {figure.summary.rstrip('.')}\n\n"
        "Change any value below and run all cells. The picture, its numbers and a record of the settings are "
        "written to `output_folder`. From a terminal:\n\n"
        f"    papermill {figure.id}.ipynb out.ipynb -p NAME VALUE"
    )
    settings = [_assignment(name, figure.fields[name], value) for name, value in figure.settings({}).items()]
    settings.append(f'output_folder: str = "{DEFAULT_FOLDER}"  # where the files go')
    imports = sorted(
        ["from predprey.common.notebook import regenerate", f"from predprey.{figure.study} import figures"]
    )
    if any(": Optional[" in line for line in settings):
        imports[:0] = ["from typing import Optional", ""]
    cells = [
        new_markdown_cell(introduction),
        new_code_cell("\n".join(imports)),
        new_code_cell("\n".join(settings), metadata={"tags": ["parameters"]}),
        new_code_cell(f"regenerate(figures.{figure.name}, globals())"),
    ]
    for cell, name in zip(cells, ("about", "imports", "parameters", "work"), strict=True):
        cell.id = name
    return nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": KERNELSPEC})) + "\n"


if __name__ == "__main__":
    for name, item in studies.figures().items():
        (book.find() / book.NOTEBOOKS / f"{name}.ipynb").write_bytes(notebook_text(item).encode())
