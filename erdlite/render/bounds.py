"""The range of the values near each pixel."""

import numpy as np

from erdlite.arrays import Array


def extreme(raster: Array, reach: int, pick: np.ufunc) -> Array:
    """The least or the greatest, as `pick` has it, in the square that reaches so far from each pixel.

    >>> extreme(np.array([[0, 0, 5, 0, 0]]), 1, np.maximum)
    array([[0, 5, 5, 5, 0]])
    """
    result = np.pad(raster, [(reach, reach)] * 2 + [(0, 0)] * (raster.ndim - 2), "edge")
    covered = 1
    while covered < 2 * reach + 1:
        stride = min(covered, 2 * reach + 1 - covered)
        result = pick(result[stride:], result[:-stride])
        result = pick(result[:, stride:], result[:, :-stride])
        covered += stride
    return result
