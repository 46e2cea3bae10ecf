"""Scaling an animation with any method."""
