"""Running a figure's notebook, and saving and showing what it draws.

`predprey figures pit_fig3 -p capacity 12` goes this way:

1. `tools.regenerate.regenerate` has the value checked, so that a wrong one is refused at once.
2. `execute.run_notebooks` gives it to papermill, which runs the notebook.
3. In the notebook, `FigureNotebook(...)` checks every setting, and makes the model's `Parameters` of them.
4. Its `save` calls `plot.save`, which writes the CSV and the other three files.
"""

FIGURE_MIME = "application/x.predprey.figure+json"  # how a figure travels from a kernel to the site
