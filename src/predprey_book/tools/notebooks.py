"""Run this module in a copy of an earlier edition, to give it the package's figure notebooks."""

import shutil
import sys
from pathlib import Path

from predprey.common.validation import InputError
from predprey_book import book
from predprey_book.figures.cells import Notebook


def upgrade(root: Path) -> list[str]:
    """Write the notebooks that the book lacks, or that hold no code of their own. Returns their names."""
    written = []
    (root / book.NOTEBOOKS).mkdir(parents=True, exist_ok=True)
    for original in book.notebooks(book.own_copy()):
        mine = root / book.NOTEBOOKS / original.name
        if mine.exists():
            if Notebook(mine).draws:
                continue
            spares = (mine.with_name(f"{mine.name}{'~' * count}") for count in range(1, 100))
            mine.rename(next(spare for spare in spares if not spare.exists()))  # it may hold an author's values
        shutil.copyfile(original, mine)
        written.append(mine.name)
    return written


if __name__ == "__main__":
    try:
        names = upgrade(book.find())
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
    print(f"Wrote {len(names)} notebooks. Any that they replace is kept, with ~ after its name.", file=sys.stderr)
