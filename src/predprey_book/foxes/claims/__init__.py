"""What the fox-rodent paper says, each statement turned into a measurement."""

from typing import Any

from predprey.common.ensemble import Randomness
from predprey.foxes.model import Parameters
from predprey_book.claims.scorecard import Scorecard
from predprey_book.foxes.claims.shared import REPLICATION, SEED
from predprey_book.foxes.readings import READINGS

# Importing a group declares its claims, so this is their order on the scorecard.
from predprey_book.foxes.claims import alone, community, rodent_harvest, fox_harvest  # noqa: F401  # isort: skip

__all__ = ["READINGS", "REPLICATION", "SEED", "check"]


def check(parameters: Parameters | None = None, *, seed: Randomness = SEED, **changes: Any) -> Scorecard:
    """Check every claim under every reading, about the paper's parameters or about yours."""
    return REPLICATION.check(parameters, seed, changes)
