"""What the pulsed-removals paper says, checked."""

from predprey_book.pulses.claims.shared import REPLICATION
from predprey_book.pulses.readings import READINGS

# Importing a group declares its claims, so this is their order on the scorecard.
from predprey_book.pulses.claims import population, eradication, discussion  # noqa: F401  # isort: skip

__all__ = ["READINGS", "REPLICATION", "check"]

check = REPLICATION.checker()
