"""The four models of "Predators, Prey and Harvest", and their analyses. `predprey_book` makes a book of them."""

from predprey.common.validation import InputError

STUDIES = ("classroom", "pulses", "pit", "foxes")

__all__ = ["STUDIES", "InputError"]
