"""The SUSAN edge detector (thesis 2.5.2): Smith and Brady, "SUSAN - A New Approach to Low Level Image Processing".

A pixel's USAN is the part of a disc round it that looks like the pixel. It shrinks to a half at an edge.
"""

import numpy as np

from erdlite.arrays import Array, Floats, Mask
from erdlite.edges.canny import suppress_non_maxima
from erdlite.edges.gradients import Gradient, gradient, planes
from erdlite.edges.thinning import thin_weakest_first

DISC = tuple((dx, dy) for dy in range(-3, 4) for dx in range(-3, 4) if dx * dx + dy * dy <= 3.4**2)  #: 37 pixels


def similarity(difference: Floats, tolerance: float) -> Floats:
    """Near 1 for a difference within the tolerance and near 0 beyond it (equation 2.1)."""
    square = np.minimum((difference / tolerance) ** 2, 4)
    result: Floats = np.exp(-square * square * square)
    return result


def usan_moments(image: Array, tolerance: float) -> Floats:
    """Sum 1, x, y, x², xy and y² over each pixel's USAN. Returns (6, height, width)."""
    height, width = image.shape[:2]
    centre = planes(image).astype(np.float32, order="C")
    padded = np.pad(centre, ((0, 0), (3, 3), (3, 3)), mode="edge")
    moments = np.zeros((6, height, width), np.float32)
    for dx, dy in DISC:
        other = padded[:, 3 + dy : 3 + dy + height, 3 + dx : 3 + dx + width]
        alike = similarity(np.abs(other - centre).max(axis=0), tolerance)
        for moment, weight in zip(moments, (1, dx, dy, dx * dx, dx * dy, dy * dy), strict=True):
            moment += weight * alike
    return moments


def susan_response(image: Array, tolerance: float = 27) -> Gradient:
    """How far each USAN falls short of three quarters of the disc (equation 2.2), and the way across the edge."""
    area, x, y, xx, xy, yy = usan_moments(image, tolerance)
    # Beside a step, the USAN is a half disc whose centre of gravity lies straight across the edge.
    # On a pixel half way up the step, it is a thin band along the edge, and its long axis gives the direction.
    beside = (area >= 7) & (x * x + y * y >= area * area)
    across = np.where(beside, np.arctan2(y, x), np.arctan2(2 * xy, xx - yy) / 2 + np.pi / 2)
    dx, dy, slope = np.cos(across), np.sin(across), gradient(image)
    uphill = np.where(dx * slope.dx + dy * slope.dy < 0, -1, 1).astype(np.float32)  # only ties depend on this
    return Gradient(dx * uphill, dy * uphill, np.maximum(0.75 * len(DISC) - area, 0))


def susan(image: Array, *, tolerance: float = 27) -> Mask:
    """Mark the edges of an image in 0-255 with lines one pixel wide. Differences under `tolerance` are no edge."""
    return thin_weakest_first(suppress_non_maxima(susan_response(image, tolerance)))
