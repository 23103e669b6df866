"""An installed package carries the book, for `predprey build` and `predprey init`: the files that the book names."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CarryTheBook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # which uses the checkout's
            return
        root = Path(self.root)
        sys.path.insert(0, str(root / "src"))
        from predprey_book.contents import carried

        place = "predprey_book/_book" if self.target_name == "wheel" else "."
        for file in carried(root):
            build_data["force_include"][str(file)] = Path(place, file.relative_to(root)).as_posix()
