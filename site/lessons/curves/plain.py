"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from itertools import pairwise

import numpy as np

from erdlite.arrays import Array

Pixel = tuple[int, int]


def links_of(pixel: Pixel, edges: set[Pixel]) -> list[Pixel]:
    x, y = pixel
    linked = []
    for u in (x - 1, x, x + 1):
        for v in (y - 1, y, y + 1):
            diagonal = u != x and v != y
            short_cut = diagonal and {(u, y), (x, v)} & edges
            if (u, v) in edges and (u, v) != pixel and not short_cut:
                linked.append((u, v))
    return linked


def walk_from(start: Pixel, second: Pixel, edges: set[Pixel]) -> list[Pixel]:
    path = [start, second]
    while path[-1] != start:  # a ring stops on coming home
        onward = links_of(path[-1], edges)
        onward.remove(path[-2])
        if len(onward) != 1:  # an end, or a junction
            break
        path.append(onward[0])
    return path


def distance(p: Array, a: Array, b: Array) -> float:
    t = np.dot(p - a, b - a) / np.dot(b - a, b - a)
    t = min(max(t, 0), 1)
    nearest = a + t * (b - a)
    return np.hypot(*(p - nearest))


def split_chords(points: Array, kept: list[int], tolerance: float) -> list[int]:
    """One pass. kept holds the indices of the points kept so far."""
    more = list(kept)
    for i, j in pairwise(kept):
        away = [distance(p, points[i], points[j]) for p in points[i:j]]
        if max(away) > tolerance:
            more.append(i + away.index(max(away)))
    return sorted(more)
