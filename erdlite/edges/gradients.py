"""First and second derivatives of a picture. Where there are several channels, the strongest one speaks."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.edges.filters import gaussian, separable

#: Strengths this close are taken to be equal, so that rounding error never decides between them.
TIE = 1.0001

BINOMIAL = (0.25, 0.5, 0.25)
DIFFERENCE = (-0.5, 0, 0.5)


@dataclass(frozen=True, eq=False)
class Gradient:
    """The slope at each pixel, in levels for each pixel. It points uphill. Each field is (height, width)."""

    dx: Floats
    dy: Floats
    magnitude: Floats


def planes(image: Array) -> Array:
    """The channels of a (height, width) or (height, width, channels) array, one after another."""
    return np.atleast_3d(image).transpose(2, 0, 1)


def sobel(plane: Array) -> Gradient:
    """Take a central difference along each axis, smoothed along the other."""
    dx, dy = separable(plane, DIFFERENCE, BINOMIAL), separable(plane, BINOMIAL, DIFFERENCE)
    return Gradient(dx, dy, np.sqrt(dx * dx + dy * dy))


def gradient(image: Array, sigma: float = 1.0) -> Gradient:
    """Blur by `sigma`, and at each pixel keep the Sobel gradient of the steepest channel.

    Brightness alone would miss the edge between two colours that are equally bright.
    """
    slopes = (sobel(gaussian(plane, sigma)) for plane in planes(image))
    best = next(slopes)
    for slope in slopes:
        steeper = slope.magnitude > best.magnitude * TIE
        np.copyto(best.dx, slope.dx, where=steeper)
        np.copyto(best.dy, slope.dy, where=steeper)
        np.copyto(best.magnitude, slope.magnitude, where=steeper)
    return best


def curvature(image: Array) -> Floats:
    """The largest second derivative in any direction, without its sign: the thesis's MMSODD.

    It is the Hessian's eigenvalue of greatest size, after a 3-tap binomial blur.
    """
    largest = np.zeros(image.shape[:2], np.float32)
    for plane in planes(image):
        smooth = separable(plane, BINOMIAL, BINOMIAL)
        xx, yy = separable(smooth, (1, -2, 1), (1,)), separable(smooth, (1,), (1, -2, 1))
        xy = separable(smooth, DIFFERENCE, DIFFERENCE)
        np.maximum(largest, np.abs(xx + yy) / 2 + np.sqrt((xx - yy) ** 2 / 4 + xy**2), out=largest)
    return largest
