"""Reading a picture between its pixels, for edges and values that lie off the lattice."""

import numpy as np

from erdlite.arrays import Floats


def bilinear(image: Floats, x: Floats, y: Floats) -> Floats:
    """The image at each point (x, y), with a last axis for channels if it has one. Its border extends outwards."""
    height, width = image.shape[:2]
    x, y = np.clip(x, 0, width - 1), np.clip(y, 0, height - 1)
    left, top = x.astype(np.intp), y.astype(np.intp)
    right, bottom = np.minimum(left + 1, width - 1), np.minimum(top + 1, height - 1)
    across, down = (part.reshape(part.shape + (1,) * (image.ndim - 2)) for part in (x - left, y - top))
    upper = image[top, left] + (image[top, right] - image[top, left]) * across
    lower = image[bottom, left] + (image[bottom, right] - image[bottom, left]) * across
    result: Floats = upper + (lower - upper) * down
    return result


def half_pixel_grid(image: Floats) -> Floats:
    """Put a bilinear sample between every two pixels, which gives 2 height - 1 by 2 width - 1 (thesis 2.9).

    An edge found at (x, y) on this grid lies at (x / 2, y / 2) in the image.
    """
    height, width = image.shape[:2]
    fine = np.empty((2 * height - 1, 2 * width - 1, *image.shape[2:]), np.float32)
    fine[::2, ::2] = image
    fine[::2, 1::2] = (fine[::2, :-2:2] + fine[::2, 2::2]) / 2
    fine[1::2] = (fine[:-2:2] + fine[2::2]) / 2
    return fine
