"""The Ricker model, as the smallest example of a study."""

from predprey.ricker.model import Parameters, simulate

__all__ = ["Parameters", "simulate"]
