"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from itertools import pairwise

import numpy as np

from erdlite.arrays import Array
from erdlite.curves.simplify import distance_to_segment


def one_round(points: list[Array]) -> list[Array]:
    split = [points[0]]
    for p, q in pairwise(points):
        split += [(p + q) / 2, q]
    smooth = list(split)  # the two ends stay
    for i in range(1, len(split) - 1):
        smooth[i] = split[i - 1] / 4 + split[i] / 2 + split[i + 1] / 4
    return smooth


def new_vertex(a: Array, b: Array, c: Array, d: Array) -> Array:
    """On the side ab, which has c and d opposite it."""
    return 3 / 8 * (a + b) + 1 / 8 * (c + d)


def old_vertex(p: Array, neighbours: Array) -> Array:
    n = len(neighbours)
    own = 3 / 8 + (3 / 8 + np.cos(2 * np.pi / n) / 4) ** 2  # 5/8 if n is 6
    return own * p + (1 - own) * neighbours.mean(axis=0)


def guard_corners(traced: Array, kept: list[int], allowed: Array) -> list[int]:
    """kept is from Douglas-Peucker, and allowed is how far each may move."""
    trial = traced[kept]
    for _ in range(3):
        trial = np.array(one_round(list(trial)))
    more = set(kept)
    for i, limit in zip(kept, allowed, strict=True):
        miss = distance_to_segment(traced[i], trial[:-1], trial[1:]).min()
        if miss > limit:
            more |= {i - 1, i + 1}
    return sorted(more)
