"""The claims, figures, lab and answers of the pulses chapter."""
