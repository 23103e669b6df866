"""The whole book from clean, and the commands that people repeat, beside the first edition."""

from itertools import cycle
from pathlib import Path

from editions import both, clean, race

from predprey import STUDIES
from predprey.common.parallel import CORES


def main() -> None:
    chapters = cycle(study for study in STUDIES for _edition in range(2))

    def edit_prose(edition: Path) -> None:
        with (edition / "book" / f"{next(chapters)}.md").open("a") as chapter:
            chapter.write("\nOne more sentence.\n")

    print("The book, at full size")
    with both() as editions:
        race("a clean build", editions, "predprey build", rounds=3 if CORES > 1 else 1, before=clean)
        race("after an edit to prose", editions, "predprey build", rounds=len(STUDIES), before=edit_prose)
        race("one changed figure", editions, "predprey figures pit_fig3 -p capacity 12", rounds=3)
        race("a small simulate", editions, "predprey simulate pit --steps 3", rounds=5)
