"""Telling a student whether a number is right, and what may have gone wrong, but never the right one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import scipy

from predprey.common.validation import InputError, unknown

REFERENCE_RUNS = 40_000  # so many that our own luck is small beside the student's
_UNFAIR = 0.001  # the chance that right work is refused for its luck


class Answer(NamedTuple):
    """The numbers that count as right."""

    low: float
    high: float


def near(value: float, margin: float) -> Answer:
    return Answer(value - margin, value + margin)


def count_of(runs: int, hits: Any) -> Answer:
    """How many of a student's `runs` can be hits, given which of our own, far more numerous, were."""
    share = float(np.mean(hits))
    ours = math.sqrt(share * (1 - share) / len(hits))
    low = scipy.stats.binom.ppf(_UNFAIR / 2, runs, max(share - ours, 0))
    return Answer(float(low), float(scipy.stats.binom.isf(_UNFAIR / 2, runs, min(share + ours, 1))))


def percent_of(runs: int, hits: Any) -> Answer:
    """The same as a percentage, which may have been rounded to a whole number."""
    low, high = count_of(runs, hits)
    return Answer(min(100 * low / runs, round(100 * low / runs)), max(100 * high / runs, round(100 * high / runs)))


@dataclass(frozen=True, eq=False)
class Part:
    """One number of an exercise. Each of its `mistakes` is a hint, and how to work out what that mistake gives."""

    label: str
    answer: Callable[[], Answer]
    mistakes: dict[str, Callable[[], Answer]] = field(default_factory=dict)


class Key(NamedTuple):
    """A part, worked out. `check` and the boxes on a page both mark by it."""

    label: str
    right: Answer
    hints: dict[str, Answer]


@cache
def key(name: str, part: Part) -> Key:
    right, hints = part.answer(), {hint: make() for hint, make in part.mistakes.items()}
    if name.startswith("percent") and right.low >= 1:
        hints = {"Give a percentage, from 0 to 100.": Answer(math.ulp(0), math.nextafter(1, 0))} | hints
    return Key(part.label, right, hints)


@dataclass(frozen=True, repr=False)
class Marks:
    """True if every part is right."""

    parts: dict[str, str]

    def __bool__(self) -> bool:
        return all(words.startswith("✓") for words in self.parts.values())

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {words}" for name, words in self.parts.items())


@dataclass(frozen=True)
class Checker:
    """For each exercise's label, how to work out each part. Nothing is worked out until it is asked for."""

    exercises: dict[str, dict[str, Part]]

    def __call__(self, exercise: str, /, **given: Any) -> Marks:
        """Say which of these answers to an exercise are right. A part that is `None` is not answered yet."""
        if exercise not in self.exercises:
            raise InputError(unknown("exercise", exercise, self.exercises))
        parts = self.exercises[exercise]
        for name, value in given.items():
            if name not in parts:
                raise InputError(unknown("part", name, parts))
            if value is not None and (isinstance(value, bool) or not isinstance(value, Real) or math.isnan(value)):
                raise InputError(f"{name} = {value!r} is not a number; give one such as 12.5, with no quotes or unit")
        return Marks({name: _mark(name, given.get(name), part) for name, part in parts.items()})


def _mark(name: str, value: float | None, part: Part) -> str:
    if value is None:
        return "not answered yet"
    _, (low, high), hints = key(name, part)
    if low <= value <= high:
        return f"✓ {value:g} is right"
    hint = next((f". {words}" for words, slip in hints.items() if slip.low <= value <= slip.high), "")
    return f"✗ {value:g} is too {'low' if value < low else 'high'}{hint}"
