"""DCCI: cubic interpolation along whichever of two directions the image changes less in.

From Zhou, Shen and Dong, "Image Zooming Using Directional Cubic Convolution Interpolation".
"""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.raster.doubling import AXIAL, DIAGONAL, Doubled, Lattice, Offset, show_doubling
from erdlite.steps import Steps

THRESHOLD = 1.15  #: one direction wins outright when the other changes this many times as much
EXPONENT = 5


def dcci(picture: Picture) -> Steps[Doubled]:
    return show_doubling(
        Doubled(picture, lambda planes, _: double(planes), margin=4),
        "The gap amid four pixels is filled along the diagonal on which the colour changes less, so no "
        "edge is crossed.",
        "Each remaining gap chooses between its row and its column in the same way. For a larger size, "
        "all this is repeated.",
    )


def double(planes: Floats) -> Floats:
    """Double (channels, height, width) planes: the centres of the cells first, then their sides."""
    lattice = Lattice(planes)
    lattice[1, 1] = _fill(lattice, (1, 1), DIAGONAL, reach=3)
    for gap in AXIAL:
        lattice[gap] = _fill(lattice, gap, AXIAL, reach=2)
    return lattice.weave()


def _fill(lattice: Lattice, gap: Offset, directions: tuple[Offset, Offset], reach: int) -> Floats:
    first, second = (_cubic(lattice, gap, direction) for direction in directions)
    d1, d2 = (_change(lattice, gap, direction, reach) for direction in directions)
    w1, w2 = 1 / (1 + d1**EXPONENT), 1 / (1 + d2**EXPONENT)
    share = np.where(1 + d1 > THRESHOLD * (1 + d2), 0, np.where(1 + d2 > THRESHOLD * (1 + d1), 1, w1 / (w1 + w2)))
    return np.clip(second + share * (first - second), 0, 255)


def _cubic(lattice: Lattice, gap: Offset, direction: Offset) -> Floats:
    """The middle of the cubic through the four known samples in line with a gap."""
    (x, y), (u, v) = gap, direction
    a, b, c, d = (lattice[x + step * u, y + step * v] for step in (-3, -1, 1, 3))
    return (9 * (b + c) - (a + d)) / 16


def _change(lattice: Lattice, gap: Offset, direction: Offset, reach: int) -> Floats:
    """Add up the steps between known neighbours along a direction, in the window round a gap, on the scale 0-1.

    The channel that changes most speaks for all, so that they all take one direction.
    """
    (x, y), (u, v) = gap, direction
    total = np.zeros_like(lattice[0, 0])
    # The middle of each pair of known neighbours is a gap of the same pass as this one.
    for j in range(abs(v) - reach, reach - abs(v) + 1):
        for i in range(abs(u) - reach, reach - abs(u) + 1):
            if (i + j) % 2 == 0 and not (u and v and i % 2):
                total += np.abs(lattice[x + i + u, y + j + v] - lattice[x + i - u, y + j - v])
    strongest: Floats = total.max(axis=0) / 255
    return strongest
