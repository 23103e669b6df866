"""Finding a study's parts by name."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from predprey import STUDIES
from predprey.common import book
from predprey.common.validation import InputError, unknown

if TYPE_CHECKING:
    from predprey.common.figure import FigureFunction


def load(study: str, part: str) -> Any:
    """One of a study's modules, such as `model` or `claims`."""
    if study not in STUDIES:
        raise InputError(unknown("study", study, STUDIES))
    return import_module(f"predprey.{study}.{part}")


def figures(ids: Sequence[str] = ()) -> dict[str, "FigureFunction"]:
    """The figures with these ids, or all of them."""
    from predprey.common.figure import FigureFunction

    known = book.figure_ids(book.find())
    for name in ids:
        if name not in known:
            raise InputError(book.why_no_figure(name) or unknown("figure", name, known))
    place = {study: number for number, study in enumerate(STUDIES)}
    in_order = sorted(known, key=lambda name: place.get(name.partition("_")[0], len(place)))
    return {name: FigureFunction(name) for name in ids or in_order}
