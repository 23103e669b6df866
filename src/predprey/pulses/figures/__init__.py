"""The pulses chapter's figures."""

from predprey.pulses.figures.beyond import assumptions, head_start, proportional, reductions, threshold
from predprey.pulses.figures.paper import bimodal, courses, fig1, fig2, succession
from predprey.pulses.figures.scorecard import verdicts

__all__ = [
    "assumptions",
    "bimodal",
    "courses",
    "fig1",
    "fig2",
    "head_start",
    "proportional",
    "reductions",
    "succession",
    "threshold",
    "verdicts",
]
