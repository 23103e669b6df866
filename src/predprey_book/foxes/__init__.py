"""The claims, figures, lab and answers of the foxes chapter."""
