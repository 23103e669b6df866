"""What the teaching article says, checked."""

from predprey_book.classroom.claims.shared import REPLICATION
from predprey_book.classroom.readings import READINGS

# Importing a group declares its claims, so this is their order on the scorecard.
from predprey_book.classroom.claims import cycles, experiments, parameters, lessons  # noqa: F401  # isort: skip

__all__ = ["READINGS", "REPLICATION", "check"]

check = REPLICATION.checker()
