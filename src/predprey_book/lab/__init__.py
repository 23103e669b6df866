"""The lab frame: one declaration, live in a chapter, as a file of its own, and as ipywidgets in Jupyter."""

from predprey_book.lab.declaration import (
    Choice,
    Lab,
    Outcome,
    Panel,
    Series,
    Slider,
    Task,
    control,
    exact_percent,
    overlaid,
)

__all__ = ["Choice", "Lab", "Outcome", "Panel", "Series", "Slider", "Task", "control", "exact_percent", "overlaid"]
