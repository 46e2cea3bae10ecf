"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import math

import numpy as np

from erdlite.arrays import Array


def span(corners: Array, y: float) -> range:
    """The x of each pixel in row y whose centre is inside."""
    crossings = []
    for i in range(3):
        (x0, y0), (x1, y1) = corners[i - 1], corners[i]
        if min(y0, y1) <= y < max(y0, y1):
            crossings.append(x0 + (x1 - x0) * (y - y0) / (y1 - y0))
    if not crossings:
        return range(0)
    return range(math.ceil(min(crossings)), math.ceil(max(crossings)))


def owns(corners: Array, x: int, y: int) -> bool:
    nudged = corners - (1e-7, 1e-10)  # as if the centre had moved
    return x in span(nudged, y)


def colour_at(corners: Array, colours: Array, x: float, y: float) -> Array:
    """The weights mix the corners into (x, y), and add up to 1.

    Those are three equations. Solving them gives the shares of area.
    """
    matrix = np.array([corners[:, 0], corners[:, 1], [1, 1, 1]])
    weights = np.linalg.solve(matrix, [x, y, 1])
    return weights @ colours


def exact_mean(above: float, below: float, left: float, right: float) -> float:
    """A tear crosses the pixel from its left side to its right.

    left and right are its depths there, from 0 at the top to 1.
    """
    upper = (left + right) / 2  # the area above it, a trapezium
    if upper > 0.5:  # the centre is above the tear
        return above + (1 - upper) * (below - above)
    return below + upper * (above - below)


def moved(vertices: Array, u: Array, v: Array) -> Array:
    return np.array([x * u + y * v for x, y in vertices])
