"""Predators, Prey and Harvest: four studies replicated."""

from pathlib import Path

from predprey.common.validation import InputError

STUDIES = (
    "classroom",
    "pulses",
    "pit",
    "foxes",
)

# `python -m predprey.lab` and `predprey.cli:main` are released names, so the tools answer to those too.
__path__.append(str(Path(__file__).with_name("tools")))

__all__ = ["STUDIES", "InputError"]
