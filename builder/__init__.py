"""The parts of build.py. Whatever `cli` imports at the top must run on the standard library alone."""
