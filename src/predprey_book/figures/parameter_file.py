"""Reading a parameter file as people really save it, and a figure's record."""

import sys
from collections.abc import Iterable, Mapping
from importlib.metadata import distributions
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from predprey.common.validation import InputError

MAX_BYTES = 100_000
RECORD_FORMAT = 1
# Settings that a figure has gained, with the values that a record without them stands for.
_IMPLIED: dict[str, dict[str, Any]] = {
    **{name: {"pulse_size": "rate"} for name in ("pulses_assumptions", "pulses_head_start")},
    **{name: {"candidates": 1} for name in ("classroom_boom", "classroom_lag", "classroom_phase")},
    **{name: {"candidates": 1} for name in ("pulses_courses", "pit_fig3")},
}

_LIBRARIES = ("predprey", "numpy", "scipy", "numba", "pandas", "matplotlib")  # numba may be missing


def read(path: Path) -> dict[str, Any]:
    """The mapping in a YAML or JSON file."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise InputError(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
        return _parse(content)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except RecursionError:
        raise InputError(f"{path}: the values are nested too deeply to be parameters") from None


def unique(pairs: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
    """A mapping in which a repeated name is an error rather than a silent override."""
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        name = str(key).strip()
        if name in mapping:
            raise InputError(f"{name!r} is given twice; keep one")
        mapping[name] = value
    return mapping


def versions() -> dict[str, str]:
    """Those of the installed libraries that bear on a figure."""
    return {name: found.version for name in _LIBRARIES for found in list(distributions(name=name))[:1]}


def unwrap(values: Mapping[str, Any]) -> tuple[str | None, dict[str, Any]]:
    """The figure that a record names (None if this is no record), and the settings to use."""
    if not {"format", "figure", "parameters"} <= values.keys():
        return None, dict(values)
    rest = dict(values)
    version, figure, settings = (rest.pop(name) for name in ("format", "figure", "parameters"))
    if str(version) != str(RECORD_FORMAT):
        raise InputError(f"this record has format {version}; this predprey reads format {RECORD_FORMAT}")
    if not isinstance(settings, Mapping):
        raise InputError("this record's parameters must be a mapping of names to values")
    then, now = rest.pop("versions", None), versions()
    changed = [name for name in now if isinstance(then, Mapping) and str(then.get(name, now[name])) != now[name]]
    if changed:
        made, here = (", ".join(f"{name} {side[name]}" for name in changed) for side in (then, now))
        print(f"note: this record was made with {made}, and this is {here}, so results may differ", file=sys.stderr)
    return str(figure), {**_IMPLIED.get(str(figure), {}), **settings, **rest}


class _TextLoader(yaml.BaseLoader):
    """Leaves values as text, since YAML's own guesses misread `010`, `1:30` and `1e-3`."""

    def construct_scalar(self, node: Any) -> Any:
        if node.value == "null" and not node.style:
            return None
        # JSON spells some letters in two halves.
        return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        if node.flow_style and any(str(key.value).isdigit() and not value.value for key, value in node.value):
            raise _decimal_comma(node)  # YAML takes the 5 of {a: 0,5} for a name
        return unique((self.construct_object(k, True), self.construct_object(v, True)) for k, v in node.value)

    def construct_sequence(self, node: Any, deep: bool = False) -> Any:
        if len({after.start_mark.index - item.end_mark.index == 1 for item, after in pairwise(node.value)}) > 1:
            raise _decimal_comma(node)  # as in [0,5, 1,5], where only some commas have a space
        return super().construct_sequence(node, deep)


def _decimal_comma(node: Any) -> InputError:
    return InputError(f"line {node.start_mark.line + 1} seems to have a decimal comma; write a decimal point")


def _parse(content: bytes) -> dict[str, Any]:
    try:
        # JSON is YAML, but for its tabs. Text that is pasted from a page brings no-break spaces.
        values = yaml.load(content.replace(b"\t", b" ").replace("\xa0".encode(), b"  "), _TextLoader)
    except yaml.reader.ReaderError:
        raise InputError("it is not plain text in UTF-8; save it as that") from None
    except yaml.MarkedYAMLError as error:
        where = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        hint = "; JSON has no // comments" * (b"//" in content)
        raise InputError(f"not valid YAML or JSON{where}: {error.problem}{hint}") from None
    if values in (None, "", {}):
        raise InputError("the file is empty; write one `name: value` on each line")
    if not isinstance(values, dict):
        raise InputError("expected a mapping: write one `name: value` on each line, with a space after the colon")
    return values
