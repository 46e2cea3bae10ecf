"""From the ways that a user can state an output's size to a view."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Floats
from erdlite.errors import ErdliteError
from erdlite.files.images.raster import check_dpi
from erdlite.lengths import parse_length
from erdlite.view import View

LONGEST_SIDE = 2**31 - 1
PRINT_DPI = 300  #: the resolution of a result whose size is a length, unless another is given

#: A number of pixels, or a length such as "10cm".
Side: TypeAlias = int | str | None


@dataclass(frozen=True)
class Sizing:
    """A factor, or a width, a height or both. With one side given, the other keeps the proportions."""

    factor: float | None = None
    width: int | None = None
    height: int | None = None
    dpi: float | None = None  #: the resolution that the result is to state

    @staticmethod
    def of(factor: float | None, width: Side, height: Side, dpi: float | None = None) -> "Sizing":
        """From what a user gave. A side may be a length such as "10cm", which is printed at `dpi` or else at 300."""
        (width, height), dpi = sides_in_pixels(width, height, dpi)
        return Sizing(factor, width, height, dpi)

    def __post_init__(self) -> None:
        _check_sides(self.width, self.height)
        if self.factor is None and self.width is None and self.height is None:
            raise ErdliteError("give a factor, a width or a height")
        if self.factor is not None:
            View.scaled((1, 1), self.factor)
            if self.width is not None or self.height is not None:
                raise ErdliteError("give either a factor or a width and height, not both")

    def view(self, size: tuple[int, int]) -> View:
        """The whole output, for a source of this width and height."""
        if self.width and self.height:
            return View.resized(size, int(self.width), int(self.height))
        if self.width:
            return View.scaled(size, int(self.width) / size[0])
        if self.height:
            return View.scaled(size, int(self.height) / size[1])
        assert self.factor is not None
        return View.scaled(size, self.factor)


def sides_in_pixels(width: Side, height: Side, dpi: float | None) -> tuple[list[int | None], float | None]:
    """Both sides as whole pixels, and the resolution at which a result with those has the lengths that were given."""
    check_dpi(dpi)
    sides: list[int | None] = []
    for name, side in (("width", width), ("height", height)):
        if not isinstance(side, str):
            sides.append(side)
            continue
        length = parse_length(side, name)
        dpi = (dpi or PRINT_DPI) if length.physical else dpi
        pixels = length.in_pixels(dpi or PRINT_DPI)
        if not length.physical and not pixels.is_integer():
            raise ErdliteError(f"the {name} must be a whole number of pixels, or have a unit such as mm, not {side!r}")
        sides.append(max(round(pixels), 1))
    return sides, dpi


def transformed_view(size: tuple[int, int], transform: ArrayLike, width: int | None, height: int | None) -> View:
    """The view through a 2×2 matrix, which centres the picture, or a 2×3 or 3×3 one, which places it exactly.

    A side that is not given is made just long enough to hold the picture.
    """
    _check_sides(width, height)
    matrix = _as_matrix(transform)
    centre = (np.array(size) - 1) / 2
    extent = (np.abs(matrix[:, :2]) * size).sum(axis=1)
    moved_centre = (matrix[:, :2] * centre).sum(axis=1)
    needed = extent if matrix.shape == (2, 2) else moved_centre + matrix[:, 2] + extent / 2 + 0.5
    fitted = np.maximum(1, np.ceil(needed - 1e-6))
    width, height = int(width or fitted[0]), int(height or fitted[1])
    if matrix.shape == (2, 2):
        matrix = np.column_stack([matrix, (np.array([width, height]) - 1) / 2 - moved_centre])
    return View(width, height, matrix)


def cropped(view: View, region: Sequence[int]) -> View:
    """The part of a view that (left, top, width, height) names."""
    if np.shape(region) != (4,) or not all(_is_whole(number) for number in region):
        raise ErdliteError(f"a region must be four whole numbers, (left, top, width, height), not {region!r}")
    left, top, width, height = (int(number) for number in region)
    if not (0 <= left < left + width <= view.width and 0 <= top < top + height <= view.height):
        raise ErdliteError(
            f"the region of {width}×{height} at ({left}, {top}) is not inside the output of {view.width}×{view.height}"
        )
    return view.crop(left, top, width, height)


def _as_matrix(transform: ArrayLike) -> Floats:
    try:
        matrix = np.array(transform, np.float64)
    except (TypeError, ValueError):
        raise ErdliteError(f"a transform must be a matrix of numbers, not {type(transform).__name__}") from None
    if matrix.shape == (3, 3):
        if not np.allclose(matrix[2], (0, 0, 1), rtol=0, atol=1e-12):
            raise ErdliteError("a transform must be affine: the last row of a 3×3 matrix must be 0, 0, 1")
        matrix = matrix[:2]
    if matrix.shape not in ((2, 2), (2, 3)):
        raise ErdliteError(f"a transform must have shape (2, 2), (2, 3) or (3, 3), not {matrix.shape}")
    if not (np.abs(matrix) < 1e9).all():
        raise ErdliteError("a transform must hold finite numbers under a billion")
    (a, b), (c, d) = matrix[:, :2]
    if abs(a * d - b * c) <= 1e-9 * max(a * a + b * b + c * c + d * d, 1e-3):
        raise ErdliteError("the transform flattens the picture to a line or a point")
    return matrix


def _check_sides(width: object, height: object) -> None:
    for name, side in (("width", width), ("height", height)):
        if side is not None and not (_is_whole(side) and 1 <= side <= LONGEST_SIDE):  # type: ignore[operator]
            raise ErdliteError(f"the {name} must be a whole number from 1 to {LONGEST_SIDE:,}, not {side!r}")


def _is_whole(number: object) -> bool:
    return isinstance(number, Integral) and not isinstance(number, bool)
