"""Running a figure's notebook, and saving and showing what it draws."""

FIGURE_MIME = "application/x.predprey.figure+json"  # how a figure travels from a kernel to the site
