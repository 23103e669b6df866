"""`make test` in a new copy, beside the first edition's."""

from editions import both, race

from predprey.common.parallel import CORES


def main() -> None:
    workers = f"--numprocesses {min(CORES, 4)} --dist loadfile --no-loadscope-reorder".split() if CORES > 1 else []
    print("The tests, as each edition's Makefile runs them")
    with both() as editions:
        race("make test", editions, ["pytest", *workers, "-m", "not book"], "pytest")
