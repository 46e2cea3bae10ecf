"""Which output pixels to draw, and where in the source each of them looks.

Pixel centres are at integers in both the source and the output; x is the column.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Protocol

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.errors import ErdliteError


@dataclass(frozen=True, eq=False)
class View:
    """A window of `width` by `height` output pixels. Its first pixel is (`left`, `top`) of the whole output."""

    width: int
    height: int
    matrix: Floats  #: (2, 3), from a source point (x, y, 1) to its place in the whole output
    left: int = 0
    top: int = 0

    @staticmethod
    def resized(size: tuple[int, int], width: int, height: int) -> "View":
        """Stretch a source of `size` (width, height) over the whole output."""
        kx, ky = width / size[0], height / size[1]
        return View(width, height, np.array([[kx, 0, (kx - 1) / 2], [0, ky, (ky - 1) / 2]]))

    @staticmethod
    def scaled(size: tuple[int, int], factor: float) -> "View":
        """The whole of a source of `size` (width, height), `factor` times as large."""
        if isinstance(factor, bool) or not isinstance(factor, Real) or not 0 < factor < 1e9:
            raise ErdliteError(f"the factor must be a positive number under a billion, not {factor!r}")
        return View.resized(size, max(1, round(size[0] * float(factor))), max(1, round(size[1] * float(factor))))

    def crop(self, left: int, top: int, width: int, height: int) -> "View":
        """A part of this view. It gets the same pixels as it would as part of the whole."""
        return View(width, height, self.matrix, self.left + left, self.top + top)

    def from_corner(self, left: float, top: float) -> "View":
        """The same view, for a source whose first pixel is this one's (`left`, `top`)."""
        matrix = np.column_stack([self.matrix[:, :2], (self.matrix * (left, top, 1)).sum(axis=1)])
        return View(self.width, self.height, matrix, self.left, self.top)

    def bands(self, pixels: int) -> Iterator["View"]:
        """Cut the view into full-width bands of about so many pixels, from the top down."""
        rows = math.ceil(self.height / math.ceil(self.width * self.height / pixels))
        for top in range(0, self.height, rows):
            yield self.crop(0, top, self.width, min(rows, self.height - top))

    def blocks(self, pixels: int, widest: int) -> Iterator["View"]:
        """Cut the view into bands, and those into blocks of about so many pixels, in reading order."""
        across = math.ceil(self.width / widest)
        columns = math.ceil(self.width / across)
        for band in self.bands(pixels * across):
            for left in range(0, self.width, columns):
                yield band.crop(left, 0, min(columns, self.width - left), band.height)

    @property
    def upright(self) -> bool:
        """Whether the view only scales and shifts, so that rows stay rows."""
        return bool(self.matrix[0, 1] == self.matrix[1, 0] == 0 and self.matrix[0, 0] > 0 and self.matrix[1, 1] > 0)

    @property
    def factors(self) -> tuple[float, float]:
        """How many output pixels long a source pixel's two sides are."""
        return math.hypot(*self.matrix[:, 0]), math.hypot(*self.matrix[:, 1])

    def source_axes(self) -> tuple[Floats, Floats]:
        """For an upright view, the source x that each column looks at, and the source y of each row."""
        (kx, _, dx), (_, ky, dy) = self.matrix
        return (np.arange(self.width) + self.left - dx) / kx, (np.arange(self.height) + self.top - dy) / ky


class Model(Protocol):
    """What a method makes of an image: something that can be drawn at any size, a part at a time."""

    @property
    def size(self) -> tuple[int, int]:
        """The source's width and height."""

    def paint(self, view: View) -> Picture:
        """Return the view's pixels. The cost follows the view, not the whole output."""
