"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def next_point(misses: Array, owners: Array) -> tuple[int, int]:
    """owners holds the number of the triangle that each pixel is in."""
    squares = misses**2
    errors = [squares[owners == t].sum() for t in range(owners.max() + 1)]
    inside = owners == np.argmax(errors)
    y, x = np.unravel_index(np.argmax(squares * inside), squares.shape)
    return int(x), int(y)


def central_point(corners: Array, pixels: Array) -> Array:
    """Both are rows of (x, y). The pixels are the triangle's own."""
    centroid = corners.mean(axis=0)
    distances = np.hypot(*(pixels - centroid).T)
    return pixels[np.argmin(distances)]


def dither(bend: Array, price: float) -> Array:
    """price is the amount of bend that is worth one point."""
    owed = np.pad(bend, 1)  # a margin, to catch what falls off
    for y in range(1, len(owed) - 1):
        way = 1 if y % 2 else -1  # to and fro, like a plough
        for x in range(1, owed.shape[1] - 1)[::way]:
            buys = owed[y, x] >= price / 2  # round to the nearest
            left = owed[y, x] - price * buys
            owed[y, x + way] += left * 7 / 16
            owed[y + 1, [x - way, x, x + way]] += left * np.array([3, 5, 1]) / 16
            owed[y, x] = buys  # done with, so it keeps the answer
    return owed[1:-1, 1:-1] == 1
