"""The classroom chapter's figures."""

from predprey.classroom.figures.effects import habitat, starts, sweeps
from predprey.classroom.figures.experiments import boom, hunters, lag, order, phase, seeds
from predprey.classroom.figures.real_animals import fits, luck, lynx
from predprey.classroom.figures.scorecard import verdicts

__all__ = [
    "boom",
    "fits",
    "habitat",
    "hunters",
    "lag",
    "luck",
    "lynx",
    "order",
    "phase",
    "seeds",
    "starts",
    "sweeps",
    "verdicts",
]
