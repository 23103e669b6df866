"""What a student does: Python on the page, marking, saved work, and a notebook of their own."""

CHAPTER, EXERCISE = "chapter", "exercise"  # how the ids of those cells begin, in a student's notebook
