"""A reading is one complete, reasonable way to fill what a source leaves open."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

from predprey.common.validation import Checked, InputError, unknown

P = TypeVar("P", bound=Checked)
C = TypeVar("C", bound=Checked)
_EITHER = re.compile(r"\{([\w =-]*)\?([^{}|]*)\|([^{}]*)\}")


@dataclass(frozen=True)
class Reading:
    """A departure from the main reading."""

    choice: str  # what the source leaves open; a claim lists the choices that bear on it
    name: str
    reason: str
    changes: Mapping[str, Any]  # of the model's parameters, or of the study's `Choices`
    parts: tuple["Reading", ...] = ()  # if it combines several listed readings


@dataclass(frozen=True)
class Control:
    """A model or record for which a claim's sentence is false. It is laid over the book's main reading."""

    name: str  # it completes "With ..."
    changes: Mapping[str, Any]
    cases: int = 1  # a record that is made at random is tried with so many seeds


@dataclass(frozen=True)
class Setting(Generic[P, C]):
    """All that a claim's measurement can depend on."""

    p: P
    choices: C  # what is open but is no parameter of the model, such as an axis or a cut-off
    seed: int
    scale: float = 1  # of the samples

    def size(self, usual: int) -> int:
        return round(usual * self.scale)

    def values(self) -> dict[str, Any]:
        return dict(self.p) | dict(self.choices)

    def changed(self, changes: Mapping[str, Any]) -> Self:
        for name in changes:
            if name not in self.values():
                raise InputError(unknown("parameter", name, self.values()))
        chosen = {name: value for name, value in changes.items() if name in dict(self.choices)}
        model = {name: value for name, value in changes.items() if name not in chosen}
        return replace(self, p=self.p.replace(**model), choices=self.choices.replace(**chosen))


def filled(words: str, book: Setting, own: Setting) -> str:
    """A claim's template, in words that are true of the setting `own`. Braces of any other form stay as they are.

    `{years_watched}` becomes the value of that parameter or choice.
    `{capacity interval?this|that}` becomes `this` if those two are as in the book, and `that` if not.
    `{?this|that}` does the same for the whole setting.
    `{existence_by=peaks?this|that}` becomes `this` if that option is chosen.
    """
    now = own.values()
    met = {name for name, usual in book.values().items() if now[name] == usual}
    for name, value in now.items():
        words = words.replace(f"{{{name}}}", str(value).removesuffix(".0"))
        met.add(f"{name}={value}")  # a condition can also name one option
    while _EITHER.search(words):  # the innermost first
        words = _EITHER.sub(lambda part: part[2] if met.issuperset(part[1].split() or now) else part[3], words)
    return words


def alternatives(readings: Sequence[Reading], book: Setting, own: Setting) -> Iterator[Reading]:
    """The readings that differ from `own`. Where a reader has changed one of the book's choices, that is one too."""
    usual, now = book.values(), own.values()
    for choice in dict.fromkeys(item.choice for item in readings):
        listed = [item for item in readings if item.choice == choice]
        restored = {name: usual[name] for item in listed for name in item.changes}
        for item in (Reading(choice, f"{choice} as in the book", "The main reading.", restored), *listed):
            if any(now[name] != value for name, value in item.changes.items()):
                yield item
