"""Forwards released names to `erdlite.restore.denoising`."""

from erdlite.released import moved
from erdlite.restore.denoising import box, flatten, onto_colour_lines, restore_drawing

__all__ = ["box", "flatten", "onto_colour_lines", "restore_drawing"]

moved(__name__, "erdlite.restore.denoising")
