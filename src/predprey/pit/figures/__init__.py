"""The pit chapter's figures."""

from predprey.pit.figures.beyond import averaged, control, matrix
from predprey.pit.figures.calm import draws, fig1, fig2, predation, sensitivity
from predprey.pit.figures.noisy import extinction, fig3, fig4, readings, robustness, table2
from predprey.pit.figures.scorecard import verdicts

__all__ = [
    "averaged",
    "control",
    "draws",
    "extinction",
    "fig1",
    "fig2",
    "fig3",
    "fig4",
    "matrix",
    "predation",
    "readings",
    "robustness",
    "sensitivity",
    "table2",
    "verdicts",
]
