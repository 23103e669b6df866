"""The names that earlier editions released, and where each module is now. Nothing else here knows of the book."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import CodeType, ModuleType

# A row for a package also covers the modules in it.
MOVED = {
    "predprey.common.claims": "predprey.common.scorecard",
    **{f"predprey.{name}": f"predprey.tools.{name}" for name in ("cli", "lab", "notebooks")},
}


def new_name(old: str) -> str | None:
    """Where the module `old` is now, or `None` if it has not moved."""
    row = max((name for name in MOVED if f"{old}.".startswith(f"{name}.")), key=len, default=None)
    return row and MOVED[row] + old.removeprefix(row)


class Forwarder:
    """An import hook that answers an old name with the new module itself, so that there is one copy of each."""

    def find_spec(self, old: str, *_: object) -> ModuleSpec | None:
        found = (new := new_name(old)) and find_spec(new)
        return ModuleSpec(old, self, origin=found.origin) if found else None  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """Python then makes an empty one, which `exec_module` replaces."""

    def exec_module(self, empty: ModuleType) -> None:
        new = str(new_name(empty.__name__))
        # A package that is now one module has no folder in which Python could look for its parts.
        parts = [old for old in MOVED if old.startswith(f"{empty.__name__}.") and MOVED[old] == new]
        sys.modules.update(dict.fromkeys([empty.__name__, *parts], import_module(new)))

    def get_code(self, old: str) -> CodeType:
        """What `python -m` runs."""
        return compile(f"import runpy; runpy.run_module({new_name(old)!r}, run_name='__main__')", old, "exec")
