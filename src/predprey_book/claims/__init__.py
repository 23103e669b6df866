"""Checking what a source says under each reading of it, and showing the result."""
