"""Forwards released names to `erdlite.restore`."""
