"""What a lesson's Python may use beside `erdlite`: pictures for its figures, and checks for its exercise."""

from figures.feedback import Wrong, expect
from figures.images import load_original, load_picture, to_image, to_layers
from figures.marking import Student

__all__ = ["Student", "Wrong", "expect", "load_original", "load_picture", "to_image", "to_layers"]
