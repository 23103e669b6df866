"""What can be set for a figure, as its notebook declares it, and checking what is given against that."""

import ast
import re
from collections.abc import Iterator, Mapping, Sequence
from types import NoneType
from typing import Annotated, Any, NamedTuple

from pydantic import Field, create_model

from predprey.common.parameters import Cells, Replicates, Seed
from predprey.common.validation import RISING, Checked, InputError, unknown

_USUAL = {"cells": Cells, "replicates": Replicates, "seed": Seed}
_TYPES: dict[str, Any] = {"bool": bool, "int": int, "float": float, "str": str, "": int | float}


class Limits(NamedTuple):
    low: float | None = None
    high: float | None = None
    fewest: int = 1
    most: int = 1000
    rising: bool = False


def between(low: float, high: float, *, fewest: int = 1, most: int = 100) -> Limits:
    """The limits of a number, or of each number in a list of `fewest` to `most`."""
    return Limits(low, high, fewest, most)


def span(low: float, high: float) -> Limits:
    """The limits of a range, which is a list of its lower end and its upper end."""
    return Limits(low, high, 2, 2, rising=True)


class Assignment(NamedTuple):
    name: str
    annotation: str = ""
    comment: str = ""


def assignments(cell: str) -> Iterator[Assignment]:
    """The lines of a cell that give one name a value."""
    cell = re.sub(r"(?m)^[%!].*", "", cell)  # IPython's magics
    lines = cell.encode().splitlines()  # ast counts columns in bytes
    for node in ast.parse(cell).body:
        match node:
            case ast.AnnAssign(target=ast.Name(name), annotation=written):
                annotation = ast.unparse(written)
            case ast.Assign(targets=[ast.Name(name)]):
                annotation = ""
            case _:
                continue
        rest = lines[(node.end_lineno or 1) - 1][node.end_col_offset :].decode()
        yield Assignment(name, annotation, rest.partition("#")[2].strip())


def names_used(cell: str) -> set[str]:
    """The variables that a cell reads. In one with a magic, any word may be."""
    try:
        names = [node for node in ast.walk(ast.parse(cell)) if isinstance(node, ast.Name)]
    except SyntaxError:
        return set(re.findall(r"\w+", re.sub(r"(?m)^\w+ *[:=]", "", cell)))
    return {name.id for name in names if isinstance(name.ctx, ast.Load)}


def checked(
    figure: str,
    model: type[Checked],
    lines: Sequence[Assignment],
    values: Mapping[str, Any],
    limits: Mapping[str, Limits],
    given: Mapping[str, Any],
) -> tuple[Checked, dict[str, Any]]:
    """The model's parameters, and every setting: the `values` of a parameters cell's `lines`, with `given` on top.

    The model checks its own names. The others are the figure's options, and are checked by their types and `limits`.
    """
    names = [line.name for line in lines]
    if strays := [name for name in limits if name not in names]:
        raise InputError(f"{figure} gives limits for {strays[0]}, which is not in its parameters cell")
    for name in (name for name in (*values, *given) if name not in names):
        if name in model.model_fields:
            cause = "Its notebook leaves it out, as a rule because the figure varies it or does not use it"
            raise InputError(f"{name} cannot be set for {figure}. {cause}")
        raise InputError(f"{figure}: {unknown('parameter', name, names)}")
    kinds: dict[str, Any] = {
        line.name: (_kind(line, values[line.name], limits.get(line.name)), ...)
        for line in lines
        if line.name not in model.model_fields
    }
    wanted = {**values, **given}
    p = model(**{name: wanted[name] for name in names if name not in kinds})
    options = create_model("Options", __base__=Checked, **kinds)(**{name: wanted[name] for name in kinds})
    return p, {name: getattr(options if name in kinds else p, name) for name in names}


def is_setting(line: Assignment, value: Any) -> bool:
    """A line with no type may also name something, such as a function, that no record could hold."""
    plain = (NoneType, int, float, str, list, tuple, dict)
    return line.name != "output_folder" and (bool(line.annotation) or isinstance(value, plain))


def with_lists(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Checked values hold tuples, where a notebook and papermill have lists."""
    return {name: list(value) if isinstance(value, tuple) else value for name, value in settings.items()}


def _kind(line: Assignment, value: Any, limits: Limits | None) -> Any:
    if not limits and line.name in _USUAL and line.annotation == "int":
        return _USUAL[line.name]
    annotation, limits = line.annotation or _guessed(value), limits or Limits(fewest=0)
    if optional := re.fullmatch(r"Optional\[(\w+)\]|(\w+) \| None", annotation):
        return _kind(line._replace(annotation=optional[1] or optional[2]), value, limits) | None
    item = annotation.removeprefix("list[").removesuffix("]")
    if item not in _TYPES:
        return Any
    one: Any = Annotated[_TYPES[item], Field(ge=limits.low, le=limits.high)]
    if item == annotation:
        return one
    several = Annotated[tuple[one, ...], Field(min_length=limits.fewest, max_length=limits.most)]
    return Annotated[several, RISING] if limits.rising else several


def _guessed(value: Any) -> str:
    """The annotation for a line that has none. An empty one stands for any number."""
    if isinstance(value, list | tuple):
        return "list[]" if {type(item) for item in value} <= {int, float} else "object"
    return "" if type(value) in (int, float) else type(value).__name__
