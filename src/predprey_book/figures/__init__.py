"""Running a figure's notebook, and saving and showing what it draws.

`predprey figures pit_fig3 -p capacity 12` goes this way:

1. `tools.regenerate.regenerate` runs the notebook's first two cells in this process, to refuse a wrong value at once.
2. `execute.run_notebooks` passes the value to papermill, which runs the whole notebook in a kernel.
3. There, `FigureNotebook(...)` checks every setting and makes the model's `Parameters`. The next cells run the model.
4. `FigureNotebook.save` calls `plot.save`, which writes the CSV and the other three files.

They are written to a temporary folder, from which `regenerate` takes them once every figure has succeeded.
"""

FIGURE_MIME = "application/x.predprey.figure+json"  # how a figure travels from a kernel to the site
