"""Books of one page and one notebook, which build in seconds."""

import json
import os
import shutil
import subprocess
import sys

import nbformat
from support import NOTEBOOKS, ROOT, predprey

STOCK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
HEADER = """---
jupytext: {text_representation: {extension: .md, format_name: myst}}
kernelspec: {display_name: Python 3, language: python, name: python3}
---
"""
PAGE = f"""{HEADER}
# Small book

```{{code-cell}} ipython3
from predprey_book.draft import sized
from predprey.pit import Parameters, analysis
from predprey_book.pit import figures

end = analysis.finals([Parameters(environment_sd=0, predation_sd=0, max_kill_rate=0)], 1)[0, 0]
runs = sized(1234, quick=56)
figures.fig1()
```

The herd ends at {{eval}}`f"{{end:.1f}}"`, after {{eval}}`runs` runs.
We counted {{eval}}`int(open("count.txt").read())`.
"""


PLAIN_PAGE = f"""{HEADER}
# Small book

```{{code-cell}} ipython3
end = 20
```

The herd ends at {{eval}}`end`. <a href="../figures/tally.txt">The tally</a>
"""
TALLY = "import numpy as np\nelk = 3\nnp.savetxt('{}/tally.txt'.format(output_folder), [elk], '%d')"


class Book:
    """It shows a real figure. With `own_package`, it runs on a copy of the package, which a test may edit."""

    def __init__(self, folder, name="book", own_package=False):
        self.root, self.library = folder / name, folder / "library"
        self.site = self.root / "_build" / "html"
        self.page, self.notebook = self.root / "book" / "index.md", self.root / "book" / "figures" / "pit_fig1.ipynb"
        # A broken `python3` kernel of the user's own, which no build must use.
        broken = {"argv": ["false"], "display_name": "theirs", "language": "python"}
        write(folder / "jupyter" / "kernels" / "python3" / "kernel.json", json.dumps(broken))
        self.variables = {"JUPYTER_PATH": str(folder / "jupyter")}
        if own_package:
            self.variables["PYTHONPATH"] = str(shutil.copytree(ROOT / "src", self.library))
            (carried := self.library / "predprey_book" / "_book").joinpath("book", "figures").mkdir(parents=True)
            for file in ("_config.yml", "requirements.txt"):  # as in a wheel
                shutil.copy(ROOT / file, carried)
        write(self.root / "_toc.yml", "format: jb-book\nroot: book/index\n")
        write(self.root / "book" / "count.txt", "987")
        for file in ("_config.yml", "book/references.bib"):
            shutil.copy(ROOT / file, self.root / file)
        self.restore()

    def restore(self):
        write(self.page, PAGE)
        write(self.notebook, (NOTEBOOKS / self.notebook.name).read_text(encoding="utf-8"))

    def build(self, *options):
        return predprey("build", *options, cwd=self.root, **self.variables)

    def stock_build(self, *options, source="."):
        """`jupyter-book build .`"""
        command = [*STOCK, "build", source, *options]
        return subprocess.run(command, cwd=self.root, env=os.environ | self.variables, capture_output=True, text=True)

    def read(self, page="index"):
        return (self.site / "book" / f"{page}.html").read_text(encoding="utf-8")


class PlainBook(Book):
    """Its page and notebook import almost nothing, so their kernels take a third of the time."""

    def restore(self):
        self.notebook = self.notebook.with_name("tally.ipynb")
        write(self.page, PLAIN_PAGE)
        write_notebook(self.notebook, 'output_folder = "results"', TALLY)


def succeeds(result):
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr
    return result


def write(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")


def edit(file, old, new):
    text = file.read_text(encoding="utf-8")
    assert old in text
    write(file, text.replace(old, new))


def add_code(notebook, code, cell="draw"):
    """Add some lines to the end of one of a figure notebook's cells."""
    content = nbformat.read(notebook, 4)
    (chosen,) = (item for item in content.cells if item.id == cell)
    chosen.source += f"\n{code}"
    nbformat.write(content, notebook)


def write_notebook(file, parameters, *cells):
    """An author's own notebook, with a parameters cell and some more."""
    title = nbformat.v4.new_markdown_cell(f"# My {file.stem}")
    first = nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]})
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    content = nbformat.v4.new_notebook(cells=[title, first, *map(nbformat.v4.new_code_cell, cells)], metadata=kernel)
    write(file, nbformat.writes(content))


def notebooks_run(result):
    return {line.split()[-1] for line in succeeds(result).stderr.splitlines() if line.startswith("Figures ")}


def pages_read(result):
    return {line.split()[-1] for line in succeeds(result).stderr.splitlines() if line.startswith("Pages: ")}
