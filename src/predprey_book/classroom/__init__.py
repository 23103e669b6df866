"""The claims, figures, lab and answers of the classroom chapter."""
