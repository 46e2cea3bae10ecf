"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from itertools import combinations

import numpy as np

from erdlite.arrays import Array


def angle(at: Array, a: Array, b: Array) -> float:
    """The angle under which the point `at` sees the segment ab."""
    u, v = a - at, b - at
    return np.degrees(np.arccos(u @ v / np.hypot(*u) / np.hypot(*v)))


def is_bad(a: Array, b: Array, c: Array, d: Array) -> bool:
    return angle(c, a, b) + angle(d, a, b) > 180


def flip_one(points: Array, triangles: list[set[int]]) -> bool:
    """Flip a bad edge, if there is one. Repeat until there is not."""
    for one, other in combinations(triangles, 2):
        if len(one & other) == 2:  # they share the edge ab
            (a, b), (c, d) = one & other, one ^ other
            if is_bad(*points[[a, b, c, d]]):
                triangles.remove(one)
                triangles.remove(other)
                triangles += [{c, d, a}, {c, d, b}]
                return True
    return False
