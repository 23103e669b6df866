"""Starting a student's code from the same state, on the page and in their notebook."""

CHAPTER, EXERCISE = "chapter", "exercise"  # how the ids of those cells begin, in a student's notebook
