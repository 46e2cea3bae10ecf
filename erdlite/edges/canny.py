"""Canny's edge detector (thesis 2.5.1), with Otsu's threshold (thesis 3.2.1.2)."""

import numpy as np

from erdlite.arrays import Array, Floats, Mask
from erdlite.edges.gradients import TIE, Gradient, gradient
from erdlite.edges.neighbours import label_pieces
from erdlite.edges.otsu import otsu
from erdlite.edges.sampling import bilinear
from erdlite.edges.thinning import thin_weakest_first

#: The least high threshold that is ever chosen. Otsu's method would find edges in the rounding of a smooth ramp.
FAINTEST = 1.5


def suppress_non_maxima(slope: Gradient) -> Floats:
    """Keep the magnitude only where it peaks along the gradient: the ridges. All else becomes 0."""
    y, x = np.nonzero(slope.magnitude > 1e-3)
    here, dx, dy = slope.magnitude[y, x], slope.dx[y, x], slope.dy[y, x]
    reach = np.maximum(np.abs(dx), np.abs(dy))  # step as far as the ring of eight neighbours
    ahead = bilinear(slope.magnitude, x + dx / reach, y + dy / reach)
    behind = bilinear(slope.magnitude, x - dx / reach, y - dy / reach)
    # A step between two pixels makes a tie. The brighter one wins: "the left one" would shift the whole picture.
    peak = (here > ahead * TIE) & (here * TIE >= behind)
    ridges = np.zeros_like(slope.magnitude)
    ridges[y[peak], x[peak]] = here[peak]
    return ridges


def hysteresis(ridges: Floats, low: float, high: float) -> Mask:
    """Keep the pixels above `high`, and those above `low` that a chain of such pixels joins to one."""
    edges = ridges > low
    piece = label_pieces(edges)
    anchored = np.zeros(len(piece), np.bool_)
    anchored[piece[ridges[edges] > high]] = True
    edges[np.nonzero(edges)] = anchored[piece]
    return edges


def otsu_threshold(ridges: Floats) -> float:
    """The high threshold that the picture itself suggests."""
    return max(otsu(ridges), FAINTEST)


def rank_threshold(ridges: Floats, count: int) -> float:
    """The high threshold that about `count` pixels pass."""
    strengths = np.sort(ridges[ridges > FAINTEST])
    return float(strengths[-count - 1]) / TIE if count < len(strengths) else FAINTEST


def link_edges(ridges: Floats, high: float) -> Mask:
    """From ridges to an edge map: hysteresis with the low threshold at half the high one, then thinning."""
    return thin_weakest_first(ridges * hysteresis(ridges, high / 2, high))


def canny(image: Array, *, sigma: float = 1.0, high: float | None = None) -> Mask:
    """Mark the edges of a (height, width) or (height, width, channels) image in 0-255 with lines one pixel wide.

    `high` is a slope in levels for each pixel; Otsu's method chooses it if it is not given.

    >>> canny(np.array([[0, 0, 100, 200, 200]] * 2)).astype(int)
    array([[0, 0, 1, 0, 0],
           [0, 0, 1, 0, 0]])
    """
    ridges = suppress_non_maxima(gradient(image, sigma))
    return link_edges(ridges, otsu_threshold(ridges) if high is None else high)
