"""The names that a student's work is kept under. None depends on a place, so a teacher can add or move a cell."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from predprey.common.validation import InputError


def lasting(items: Iterable[tuple[Any, str]]) -> Iterator[str]:
    """For each pair of an author's name and a text, that name, or else one made from the text."""
    seen: Counter[str] = Counter()
    for given, text in items:
        name = str(given or f"{zlib.crc32(''.join(text.split()).encode()):08x}")
        seen[name] += 1
        if given and seen[name] > 1:
            raise InputError(f"the name {name} is used twice, so a student's work could not tell the two apart")
        if re.search(r"\s", name):
            raise InputError(f"the name {name!r} has a space in it; write a hyphen instead")
        yield name if seen[name] == 1 else f"{name}-{seen[name]}"
