"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array
from erdlite.edges.sampling import bilinear


def wedge_of(first: set[int], fan: list[set[int]], tears: list[set[int]]) -> list[set[int]]:
    """fan is the triangles at a vertex, each a set of three vertices.

    Start from one of them, and cross every side that is not torn.
    """
    wedge = [first]
    for reached in wedge:  # the list grows as we go
        for other in fan:
            side = reached & other
            if len(side) == 2 and side not in tears and other not in wedge:
                wedge.append(other)
    return wedge


def search_row(row: Array, tear: int) -> float:
    """The value for the wedge on the right of a tear."""
    x = np.arange(len(row))
    smooth = np.convolve(row, [1 / 4, 1 / 2, 1 / 4], "same")
    bend = np.abs(np.convolve(smooth, [1, -2, 1], "same"))
    places = tear + np.array([1, 1.25, 1.5])
    best = places[np.argmax(np.interp(places, x, bend))]
    return float(np.interp(best, x, row))


def best_corner(pixels: Array, shares: Array, rest: Array) -> float:
    """At each pixel, the facet's height is shares * z + rest.

    The slope of E is 2 * sum(shares * (facet - pixels)). Set it to 0.
    """
    return (shares * (pixels - rest)).sum() / (shares * shares).sum()


def backfill_wedge(picture: Array, hub: Array, ends: Array, torn: list[bool]) -> float:
    """ends are the far ends of the wedge's untorn spokes.

    torn says which of those vertices are on some tear.
    """
    places = [end for end, bad in zip(ends, torn, strict=True) if not bad]
    if not places:
        places = [(hub + end) / 2 for end in ends]
    return float(np.mean([bilinear(picture, x, y) for x, y in places]))
