"""The command line, and running notebooks and builds."""
