"""The four models of "Predators, Prey and Harvest", and their analyses. `predprey_book` makes a book of them."""

import sys

from predprey.common.validation import InputError
from predprey.released import Forwarder

STUDIES = ("classroom", "pulses", "pit", "foxes")

sys.meta_path.insert(0, Forwarder())

__all__ = ["STUDIES", "InputError"]
