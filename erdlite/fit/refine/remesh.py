"""Changing the network between rounds: points where they are needed, and none where they are not."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.edges.neighbours import label_graph
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, on_frame, pixels_of, unit
from erdlite.fit.selection import greedy, scramble
from erdlite.fit.solve.priors.curvature import turns
from erdlite.mesh.predicates import cross

SHORT = 0.35  #: a point with a shorter link than this, in pixels, is spare
TINY = 0.25  #: a link shorter than this shrinks to nothing, even between junctions
KNOT = 7  #: more points than this in one pixel are a knot
CORNER = 0.9  #: a curve that turns by more than this angle at a point has a corner there
ROUND = 0.012  #: a link looks straight if the curve bulges from it by less: 0.4 of a pixel at 32×


def thin(network: Network, longest: float, tolerance: float, shortest: float = SHORT) -> Network:
    """Take out points of curves that stand within `tolerance` of the chord between their neighbours."""
    arms = network.plain_bends
    first, second = network.spans[arms.T]
    chord = second - first
    depth = np.abs(cross(unit(chord), first))
    short = np.minimum(np.abs(first), np.abs(second)) < shortest
    spare = (
        (np.abs(chord) < longest) & (depth < tolerance) & (np.abs(chord) > np.maximum(np.abs(first), np.abs(second)))
    )
    spare |= short & (np.abs(chord) > 0.01)
    costs = np.abs(chord) / longest + depth / tolerance + scramble(len(arms)) * 0.3 - 9 * short
    return bypass(network, arms[spare], costs[spare])


def bypass(network: Network, bends: Ints, costs: Floats) -> Network:
    """Replace bends by their chords: the cheapest first, and never two in a row."""
    arms = bends[greedy(bends // 2, costs, len(network.links), rounds=3)]
    middle = network.origins[arms[:, 0]]
    origins = network.origins.copy()
    origins[arms[:, 0]] = network.targets[arms[:, 1]]
    keep, dropped = np.ones(len(network.links), np.bool_), np.zeros(len(network.points), np.bool_)
    keep[arms[:, 1] // 2], dropped[middle] = False, True
    return Network(network.points, origins.reshape(-1, 2)[keep], network.sides[keep]).without(dropped)


def round_off(network: Network) -> Network:
    """Split the links of bent curves until they look smooth at any size."""
    for _ in range(3):
        network = split(network, np.abs(bulges(network)) > ROUND)
    return network


def split(network: Network, chosen: Mask) -> Network:
    """Put a new point in the middle of each chosen link, nearer to the smooth curve.

    A fitted link cuts across the true curve, with as much area on one side as on the other. So the new point goes
    out by half the bulge while the old ones come in by as much, which keeps the area.
    """
    links, halves = np.flatnonzero(chosen), bulges(network) * chosen / 2
    middles = network.points[network.links[links]].mean(axis=1) + halves[links]
    first, second = halves[network.bends.T // 2]
    smooth = (network.degrees[network.origins[network.bends[:, 0]]] == 2) & (np.abs(turns(network)) < CORNER)
    points = network.points.copy()
    points[network.origins[network.bends[:, 0]]] -= smooth * (first + second) / 2
    new = len(network.points) + np.arange(len(links))
    heads, tails = network.links.copy(), np.stack([new, network.links[links, 1]], axis=1)
    heads[links, 1] = new
    return Network(
        np.concatenate([points, middles]),
        np.concatenate([heads, tails]),
        np.concatenate([network.sides, network.sides[links]]),
    )


def bulges(network: Network) -> Points:
    """How far the middle of each link is from the arc that its neighbours suggest."""
    bends, lengths, angles = network.bends, np.abs(network.spans), turns(network)
    curvature = np.full(len(lengths), np.nan)
    bent = np.where(np.abs(angles) < CORNER, 2 * angles / (lengths[bends].sum(axis=1) + 1e-9), np.nan)
    curvature[bends[:, 1]], curvature[bends[:, 0]] = bent, -bent
    one, other = curvature[0::2], -curvature[1::2]
    one, other = (
        np.nan_to_num(np.where(np.isnan(one), other, one)),
        np.nan_to_num(np.where(np.isnan(other), one, other)),
    )
    # The harmonic mean keeps a straight link straight beside a bent one.
    mean = np.where(one * other > 0, 2 * one * other / (one + other + 1e-30), 0)
    offsets: Points = -1j * network.spans[::2] * lengths[::2] * mean / 8
    return offsets


def collapse(network: Network, size: tuple[int, int]) -> Network:
    """Shrink each very short link to a point, and each knot too.

    Curves that cross gain points, whose links can cross in turn. Left alone, such a knot would grow without end.
    """
    count, lengths = len(network.points), np.abs(network.spans[::2])
    short = np.flatnonzero(lengths < TINY)
    ends = network.links[short[greedy(network.links[short], lengths[short], count, rounds=2)]]
    rows, columns = pixels_of(network.points, size)
    _, first, pixel, crowd = np.unique(rows * size[0] + columns, True, True, True)
    knotted = np.flatnonzero(crowd[pixel] > KNOT)
    number = label_graph(
        count, np.concatenate([ends[:, 0], knotted]), np.concatenate([ends[:, 1], first[pixel[knotted]]])
    )

    x, y = (
        sum_by(number, part, count) / np.maximum(np.bincount(number, minlength=count), 1)
        for part in (network.points.real, network.points.imag)
    )
    fixed_x, fixed_y = on_frame(network.points, size)
    x[number[fixed_x]], y[number[fixed_y]] = network.points.real[fixed_x], network.points.imag[fixed_y]
    links = number[network.links]
    keep = links[:, 0] != links[:, 1]
    merged = Network(x + 1j * y, links[keep], network.sides[keep])
    return merged.without((number != np.arange(count)) | (merged.degrees == 0) & (network.degrees > 0))
