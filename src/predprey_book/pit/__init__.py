"""The claims, figures, lab and answers of the pit chapter."""
