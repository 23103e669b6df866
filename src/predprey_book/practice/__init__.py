"""A student's work: the names that it is kept under, its saved file, and a class's marks."""
