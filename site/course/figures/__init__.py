"""What a lesson's Python may use beside `erdlite`: pictures for its figures, and checks for its exercise."""

from figures.images import load_picture, to_image, to_layers
from figures.marking import Student, Wrong, expect

__all__ = ["Student", "Wrong", "expect", "load_picture", "to_image", "to_layers"]
