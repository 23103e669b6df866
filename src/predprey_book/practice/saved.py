"""Reading the file that Save my work gives. Only the record at its end is read, and never the page around it."""

import re
from pathlib import Path

from pydantic import AwareDatetime, BaseModel, ValidationError

from predprey.common.validation import InputError

FORMAT = 2
MAX_MEGABYTES = 50
_RECORD = re.compile(rb'<template id="predprey-work">([^<]*)</template>')


class _Edition(BaseModel):
    format: int


class Item(BaseModel):
    """As much of an item as marking needs."""

    at: float
    text: str | None = None
    tries: list[str] = []


class Work(BaseModel):
    page: str
    saved: AwareDatetime
    exercises: dict[str, str]  # label: title
    items: dict[str, Item]

    def text(self, name: str) -> str:
        return (self.items[name].text or "") if name in self.items else ""

    def tries(self, name: str) -> list[str]:
        return self.items[name].tries if name in self.items else []


def read(file: Path) -> Work:
    """Raises `InputError` with the cause, in the words that the page uses."""
    if not file.is_file():
        raise InputError("it is not an ordinary file")
    if file.stat().st_size > MAX_MEGABYTES * 1e6:
        raise InputError(f"it is over {MAX_MEGABYTES} MB, which saved work never is")
    content = file.read_bytes()
    if not (found := _RECORD.search(content)):
        if b"<title>My work: " in content:
            causes = "it was cut short, converted, or saved by an older edition"
            raise InputError(f"the record at its end is missing, so {causes}")
        if file.suffix.lower() == ".zip":
            raise InputError("it is an archive, so unpack it first")
        raise InputError("it is not a file from Save my work" if content else "it is empty")
    try:
        if _Edition.model_validate_json(found[1]).format > FORMAT:
            raise InputError("a newer edition of the book saved it")
        return Work.model_validate_json(found[1])
    except ValidationError:
        raise InputError("the record at its end is damaged") from None
