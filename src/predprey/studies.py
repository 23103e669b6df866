"""Finding a study's parts by name."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from predprey import STUDIES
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

    named = [study for study in STUDIES if not ids or any(name.startswith(f"{study}_") for name in ids)]
    members = (item for study in named for item in vars(load(study, "figures")).values())
    found = {item.id: item for item in members if isinstance(item, FigureFunction)}
    for name in ids:
        if name not in found:
            raise InputError(unknown("figure", name, figures()))
    return {name: found[name] for name in ids or found}
