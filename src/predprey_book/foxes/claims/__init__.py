"""What the fox-rodent paper says, each statement turned into a measurement."""

from predprey_book.foxes.claims.shared import REPLICATION
from predprey_book.foxes.readings import READINGS

# Importing a group declares its claims, so this is their order on the scorecard.
from predprey_book.foxes.claims import alone, community, rodent_harvest, fox_harvest  # noqa: F401  # isort: skip

__all__ = ["READINGS", "REPLICATION", "check"]

check = REPLICATION.checker()
