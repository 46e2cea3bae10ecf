"""Curves for point samples: each pixel is a flat cell, reshaped so that stairs become slopes and its centre stays in.

The idea is that of Kopf and Lischinski, *Depixelizing Pixel Art*. The nodes are the corners of the pixels, and the
links are the borders between pixels that differ. Like pixels that touch at a corner are joined there:

    a | b      a  \\ b      The node splits in two, and its twin takes the link to the south
    --+--  ->   \\  \\       and the one to the west, or to the east if it is b and c that join.
    c | d      c \\  d
"""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import channel_mean, separable
from erdlite.fit.network import Network
from erdlite.fit.plane import Points
from erdlite.fit.refine.remesh import thin
from erdlite.fit.seed.straightening import straighten
from erdlite.fit.structure.point_samples import PointSamples
from erdlite.mesh.predicates import cross

ALIKE = 0.4  #: two pixels join across a corner if they differ by this share of their difference from the other two
MAIN = 0.6  #: an outline runs on through a junction if the next link has under this share of its contrast
SPLIT = 0.24  #: how far the two halves of a node move along each axis, in pixels


def outline_cells(picture: Picture, samples: PointSamples) -> Network:
    """The borders of the cells, with those of the part that they fill."""
    height, width, _ = picture.shape
    colours, inside = np.pad(picture, ((1, 1), (1, 1), (0, 0)), "edge"), np.pad(samples.where, 1, "edge")
    pliable = np.pad(samples.where & ~samples.square, 1)
    pliable = pliable[1:, 1:] & pliable[1:, :-1] & pliable[:-1, 1:] & pliable[:-1, :-1]
    falling, rising = (joined & pliable for joined in _diagonals(colours))
    nodes = np.arange((height + 1) * (width + 1)).reshape(height + 1, -1)
    twins = nodes + nodes.size
    south, west, east = (np.where(split, twins, nodes) for split in (falling | rising, falling, rising))

    def borders(
        start: Ints, end: Ints, left: tuple[slice, slice], right: tuple[slice, slice], among: Mask | bool
    ) -> Network:
        differ = (colours[left] != colours[right]).any(axis=2) & inside[left] | (inside[left] != inside[right])
        differ &= among
        sides = np.stack([colours[left][differ], colours[right][differ]], axis=1)
        return Network(np.empty(0, complex), np.stack([start[differ], end[differ]], axis=1), sides)

    parts = (
        borders(south[:-1], nodes[1:], np.s_[1:-1, :-1], np.s_[1:-1, 1:], True),
        borders(east[:, :-1], west[:, 1:], np.s_[1:, 1:-1], np.s_[:-1, 1:-1], True),
        borders(nodes, twins, np.s_[:-1, :-1], np.s_[1:, 1:], falling),
        borders(nodes, twins, np.s_[1:, :-1], np.s_[:-1, 1:], rising),
    )
    used, links = np.unique(np.concatenate([part.links for part in parts]), return_inverse=True)
    is_twin, corner = np.divmod(used, nodes.size)
    lattice = corner % (width + 1) + 1j * (corner // (width + 1)) - (0.5 + 0.5j)
    apart = SPLIT * (1 - 2 * is_twin) * (falling.ravel()[corner] * (1 - 1j) + rising.ravel()[corner] * (-1 - 1j))
    network = Network(lattice, links.reshape(-1, 2), np.concatenate([part.sides for part in parts]))
    network = network.with_points(_smooth(network, lattice + apart, pliable.ravel()[corner]))
    for _ in range(4):
        network = thin(network, longest=np.inf, tolerance=4e-3, shortest=0)
    return network


def _diagonals(colours: Picture) -> tuple[Mask, Mask]:
    """At each node, whether a joins d, and whether b joins c. Where both might, the rarer colour does: it is a line."""
    a, b, c, d = colours[:-1, :-1], colours[:-1, 1:], colours[1:, :-1], colours[1:, 1:]

    def apart(one: Picture, other: Picture) -> Floats:
        return np.sqrt(channel_mean((one - other) ** 2))

    limit = ALIKE * np.minimum.reduce([apart(a, b), apart(a, c), apart(d, b), apart(d, c)])
    falling, rising = apart(a, d) < limit, apart(b, c) < limit
    taps = (0, 0.25, 0.25, 0.25, 0.25)
    usual = separable(colours, taps, taps)[:-1, :-1]
    rarer = apart((a + d) / 2, usual) - apart((b + c) / 2, usual)
    return falling & (~rising | (rarer > 1e-3)), rising & (~falling | (rarer < -1e-3))


def _smooth(network: Network, points: Points, pliable: Mask) -> Points:
    """Draw the nodes of staircases towards their neighbours. `network` has every node still at its corner."""
    # An outline passes through a node by its two strongest links.
    strengths = (network.contrasts * (network.spans[::2] != 0)).repeat(2)
    arms = np.lexsort((-strengths, network.origins))
    degrees, first = network.degrees, np.cumsum(network.degrees) - network.degrees
    one, other, third = (arms[np.minimum(first + rank, len(arms) - 1)] for rank in range(3))
    passes = (degrees == 2) | (degrees > 2) & (strengths[third] < MAIN * strengths[other])

    # A stair is a link with opposite turns at its ends. A corner with no stair beside it is a real one.
    partners = np.arange(len(arms))
    partners[one[passes]], partners[other[passes]] = other[passes], one[passes]
    turns = cross(network.spans[partners], network.spans)
    twists = (turns[0::2] * turns[1::2]).repeat(2)
    at_tip = np.bincount(network.origins, twists < 0, len(points)) > 0  # such as the end of the bar of a t
    stairs = (twists > 0) & ~at_tip[network.origins] & ~at_tip[network.targets]
    free = pliable & passes & ((turns[one] == 0) | stairs[one] | stairs[other])
    return np.where(pliable & passes, straighten(network, points, partners, free), points)
