"""Points of the plane as complex numbers, x + iy. Multiplying by `1j` turns a direction by a right angle."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from erdlite.arrays import Array, Ints, Mask

Points: TypeAlias = NDArray[np.complexfloating[Any, Any]]


def unit(directions: Points) -> Points:
    return directions * (1 / np.maximum(np.abs(directions), 1e-12))


def reduced(points: Points, factor: int) -> Points:
    """Where points of an enlargement are in the picture itself."""
    return (points + (0.5 + 0.5j)) / factor - (0.5 + 0.5j)


def on_frame(points: Points, size: tuple[int, int]) -> tuple[Mask, Mask]:
    """Which points are on the left or right side of a picture of `size`, and which on the top or bottom."""
    return np.abs(2 * points.real + 1 - size[0]) >= size[0], np.abs(2 * points.imag + 1 - size[1]) >= size[1]


def pixels_of(points: Points, size: tuple[int, int]) -> tuple[Ints, Ints]:
    """The row and the column of the pixel nearest to each point."""
    rows, columns = (
        np.minimum(np.maximum(np.rint(part), 0), length - 1).astype(np.intp)
        for part, length in ((points.imag, size[1]), (points.real, size[0]))
    )
    return rows, columns


def sample(raster: Array, points: Points) -> Array:
    """The pixel under each point."""
    return raster[pixels_of(points, (raster.shape[1], raster.shape[0]))]
