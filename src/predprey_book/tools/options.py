"""The options that set parameters, -p and -f, and the help that lists what they take."""

from itertools import islice
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from predprey import STUDIES
from predprey.common.parameters import describe
from predprey.common.validation import InputError, allowed
from predprey_book import studies
from predprey_book.figures import parameter_file

Pairs = Annotated[
    list[str] | None,
    typer.Option("-p", "--parameter", metavar="NAME VALUE", help="Set a parameter; may be repeated. Overrides -f."),
]
File = Annotated[
    list[Path] | None,
    typer.Option("-f", "--file", metavar="FILE", help="A YAML or JSON mapping of parameters, or a figure's record."),
]


class TakesPairs(TyperCommand):
    """typer has no repeated option with two values, so `-p NAME VALUE` is read as `-p NAME -p VALUE`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words, rewritten = iter(args), []
        for word in words:
            if word not in ("-p", "--parameter"):
                rewritten.append(word)
            elif len(pair := list(islice(words, 2))) == 2 and "=" not in pair[0]:
                rewritten += [word, pair[0], word, pair[1]]
            else:
                raise InputError(f"{word} takes a name and then a value, as in `-p capacity 12`")
        return super().parse_args(ctx, rewritten)


class ListsParameters(TakesPairs):
    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        for study in STUDIES:
            with formatter.section(f"Parameters of {study}"):
                rows = describe(studies.load(study, "model").Parameters)
                wording = "{meaning}; {allowed}  [default: {default} {unit}]"
                formatter.write_dl([(row["name"], wording.format(**row).replace(" ]", "]")) for row in rows])


class ListsChoices(TakesPairs):
    def format_epilog(self, ctx: Any, formatter: Any) -> None:
        formatter.write_paragraph()
        formatter.write_text("-p takes a model's parameters, which `predprey simulate --help` lists, and these.")
        for study in STUDIES:
            if not studies.has(study, "readings"):
                continue
            with formatter.section(f"Choices of {study}"):
                fields = studies.load(study, "readings").Choices.model_fields
                formatter.write_dl(
                    [(name, f"{f.description}; {allowed(f)}  [default: {f.default}]") for name, f in fields.items()]
                )


def given_values(pairs: list[str] | None, files: list[Path] | None) -> tuple[str | None, dict[str, Any]]:
    """The figure that a record names, if any, and the parameters from -f and -p."""
    if files and len(files) > 1:
        raise InputError("-f is given twice; put the parameters in one file")
    recorded, values = parameter_file.unwrap(parameter_file.read(files[0]) if files else {})
    words = pairs or []
    if len(words) % 2:
        raise InputError("-p takes a name and then a value, as in `-p capacity 12`")
    return recorded, values | parameter_file.unique(zip(words[::2], words[1::2], strict=True))


def not_a_record(recorded: str | None, given: dict[str, Any]) -> dict[str, Any]:
    if recorded:
        raise InputError(f"that file is the record of the figure {recorded}; give it to `predprey figures -f`")
    return given
