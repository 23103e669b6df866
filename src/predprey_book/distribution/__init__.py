"""The package as it is handed on: which files go into it, its wheel, and how a notebook installs that."""
