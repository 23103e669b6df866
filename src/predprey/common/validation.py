"""Checking what users give us, and saying in one line what is wrong with it."""

import difflib
import re
import reprlib
from collections.abc import Iterable
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator
from pydantic.fields import FieldInfo

_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


class InputError(ValueError):
    """Input that cannot be used. The message names the field, the value and what is allowed."""


class Checked(BaseModel):
    """Frozen, validated values. Text that spells a number or a list counts as one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True)

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise InputError(_explain(type(self).model_fields, values, error)) from None

    def replace(self, **changes: Any) -> Self:
        """A copy with some values changed, checked like the original."""
        return type(self)(**self.given() | changes)

    def given(self) -> dict[str, Any]:
        """The values that were set, here or in what this was copied from, and not left to their defaults."""
        return {name: value for name, value in self if name in self.model_fields_set}

    @field_validator("*", mode="before")
    @classmethod
    def _read(cls, value: Any, info: ValidationInfo) -> Any:
        kind = cls.model_fields[str(info.field_name)].annotation
        if get_origin(kind) is not tuple:
            return _scalar(value, kind)
        if isinstance(value, str):  # papermill hands `-p name "[1, 2]"` over as text
            if mixes_commas(value):
                raise ValueError("decimal comma")
            value = value.strip().strip("[]()").split(",")
        items = value if isinstance(value, Iterable) else [value]
        return tuple(_scalar(item, get_args(kind)[0]) for item in items)


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("the lower end comes first")
    return ends


RISING = AfterValidator(_rising)


def mixes_commas(text: str) -> bool:
    """Whether a list looks like `0,5, 1,5`, where some commas are decimal marks."""
    return bool(re.search(r"\d,\d", text) and re.search(r"\d(, |;) *-?\d", text))


def _scalar(value: Any, kind: Any) -> Any:
    if getattr(value, "shape", None) == ():  # a NumPy scalar
        value = value.item()
    if kind is Any or kind is str:
        return value if kind is Any else str(value)
    if isinstance(value, bool) and kind is not bool:
        raise ValueError("true and false are not numbers")
    if not isinstance(value, str):
        return value
    text = value.strip().strip("'\"").replace("−", "-")
    if text in ("null", "~") and type(None) in get_args(kind):
        return None
    return float(text) if kind is int and not text.isdigit() else text


def allowed(field: FieldInfo) -> str:
    """The valid values of a field, in words."""
    kind = field.annotation
    if get_origin(kind) is Literal:
        return "one of " + ", ".join(map(str, get_args(kind)))
    if get_origin(kind) is tuple:
        shortest, longest = (_limit(field, name) for name in ("min_length", "max_length"))
        count = shortest if shortest == longest else f"{shortest} to {longest}"
        item = FieldInfo.from_annotation(get_args(kind)[0])
        return f"a list of {count} values, each {allowed(item)}" + ", the lower first" * (RISING in field.metadata)
    if kind in (str, bool):
        return "text" if kind is str else "true or false"
    bounds = [
        f"{words} {limit:,}".removesuffix(".0")
        for name, words in _BOUNDS.items()
        if (limit := _limit(field, name)) is not None
    ]
    noun = "a whole number" if kind is int else "a number"
    return f"{noun} {' and '.join(bounds)}".strip()


def _limit(field: FieldInfo, name: str) -> Any:
    return next((getattr(rule, name) for rule in field.metadata if hasattr(rule, name)), None)


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The message for a name we do not know, with the nearest one that we do."""
    names = list(known)
    nearest = difflib.get_close_matches(name.lower(), names, n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(names)}"
    return f"unknown {kind} {reprlib.repr(name)}; {hint}"


def _explain(fields: dict[str, FieldInfo], values: dict[str, Any], error: ValidationError) -> str:
    messages = []
    for problem in error.errors():
        if not problem["loc"]:  # a rule that spans several fields words its own message
            messages.append(problem["msg"].removeprefix("Value error, "))
            continue
        name = str(problem["loc"][0])
        if name not in fields:
            messages.append(unknown("parameter", name, fields))
            continue
        value = values.get(name, problem["input"])
        message = f"{name} = {reprlib.repr(value)} is not allowed: it must be {allowed(fields[name])}"
        if isinstance(value, str) and re.search(r"\d,\d", value):
            message += " (write a decimal point, not a decimal comma, and no thousands separator)"
        messages.append(message)
    return "\n".join(list(dict.fromkeys(messages))[:5])
