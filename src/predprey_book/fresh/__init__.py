"""Only `predprey_book.fresh.notebook`, which students' notebooks load by that name. The rest is in `practice`."""
