"""Measurements of a picture that tell what it is and what happened to it."""
