"""What the predator-pit paper says, checked."""

from predprey_book.pit.claims.shared import REPLICATION
from predprey_book.pit.readings import READINGS

# Importing a group declares its claims, so this is their order on the scorecard.
from predprey_book.pit.claims import (  # noqa: F401  # isort: skip
    deterministic,
    distribution,
    pits,
    methods,
    sensitivity,
    management,
)

__all__ = ["READINGS", "REPLICATION", "check"]

check = REPLICATION.checker()
