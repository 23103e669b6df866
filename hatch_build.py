"""Tells pip's builder which files to pack: the code, and those that the book names. The site's wheel has the same."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ListedFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # which uses the checkout's
            return
        root = Path(self.root).resolve()
        sys.path.insert(0, str(root / "src"))
        from predprey_book.distribution.contents import packaged

        for place, file in packaged(root).items():
            build_data["force_include"][str(file)] = (
                place if self.target_name == "wheel" else str(file.relative_to(root))
            )
