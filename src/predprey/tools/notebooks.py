"""Writing the figure notebooks from the figure functions: `python -m predprey.tools.notebooks`."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from predprey import studies
from predprey.common.export import DEFAULT_FOLDER
from predprey.common.figure import FigureFunction
from predprey.tools import book


def notebook_text(figure: FigureFunction) -> str:
    introduction = (
        f"# {figure.summary.rstrip('.')}\n\n"
        "Change any value below and run all cells. The picture, its numbers and a record of the settings are "
        "written to `output_folder`. From a terminal:\n\n"
        f"    papermill {figure.id}.ipynb out.ipynb -p NAME VALUE"
    )
    # Defaults are looked up, not copied, so that an edit to the model reaches the notebook.
    settings = [f'{name} = default["{name}"]  # {field.description}' for name, field in figure.fields.items()]
    imports = ["from predprey.common.notebook import regenerate", f"from predprey.{figure.study} import figures"]
    cells = [
        new_markdown_cell(introduction),
        new_code_cell("\n".join([*sorted(imports), "", f"default = figures.{figure.name}.settings({{}})"])),
        new_code_cell("\n".join([*settings, f'output_folder = "{DEFAULT_FOLDER}"']), metadata={"tags": ["parameters"]}),
        new_code_cell(f"regenerate(figures.{figure.name}, globals())"),
    ]
    for cell, name in zip(cells, ("about", "imports", "parameters", "work"), strict=True):
        cell.id = name
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return nbformat.writes(new_notebook(cells=cells, metadata={"kernelspec": kernel})) + "\n"


if __name__ == "__main__":
    for name, item in studies.figures().items():
        (book.find() / "book" / "figures" / f"{name}.ipynb").write_bytes(notebook_text(item).encode())
