"""Changing the network between rounds: points where they are needed, and none where they are not."""

import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.fit.bending import turns
from erdlite.fit.choose import greedy, scramble
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, cross, unit

SHORT = 0.35


def thin(network: Network, longest: float, tolerance: float) -> Network:
    """Take out points of curves that stand within `tolerance` of the chord between their neighbours."""
    arms = network.bends[network.degrees[network.origins[network.bends[:, 0]]] == 2]
    middle, (first, second) = network.origins[arms[:, 0]], network.spans[arms.T]
    chord = second - first
    depth = np.abs(cross(unit(chord), first))
    shortest = np.minimum(np.abs(first), np.abs(second))
    spare = (np.abs(chord) < longest) & (depth < tolerance) & (np.abs(chord) > np.maximum(np.abs(first), np.abs(second)))
    spare |= (shortest < SHORT) & (np.abs(chord) > 0.01)
    costs = np.abs(chord) / longest + depth / tolerance + scramble(len(arms)) * 0.3 - 9 * (shortest < SHORT)
    arms, middle = arms[spare], middle[spare]
    chosen = greedy(arms // 2, costs[spare], len(network.links), rounds=3)
    arms, middle = arms[chosen], middle[chosen]
    origins = network.origins.copy()
    origins[arms[:, 0]] = network.targets[arms[:, 1]]
    keep, dropped = np.ones(len(network.links), np.bool_), np.zeros(len(network.points), np.bool_)
    keep[arms[:, 1] // 2], dropped[middle] = False, True
    return Network(network.points, origins.reshape(-1, 2)[keep], network.sides[keep]).without(dropped)


def split(network: Network, chosen: Mask, corner: float = 0.6) -> Network:
    """Put a new point in the middle of each chosen link, on the smooth curve through its ends."""
    links = np.flatnonzero(chosen)
    middles = network.points[network.links[links]].mean(axis=1) + bulges(network, corner)[links]
    new = len(network.points) + np.arange(len(links))
    heads, tails = network.links.copy(), np.stack([new, network.links[links, 1]], axis=1)
    heads[links, 1] = new
    return Network(
        np.concatenate([network.points, middles]),
        np.concatenate([heads, tails]),
        np.concatenate([network.sides, network.sides[links]]),
    )


def bulges(network: Network, corner: float) -> Points:
    """How far the middle of each link is from the arc that its neighbours suggest."""
    bends, lengths, angles = network.bends, np.abs(network.spans), turns(network)
    curvature = np.full(len(lengths), np.nan)
    bent = np.where(np.abs(angles) < corner, 2 * angles / (lengths[bends].sum(axis=1) + 1e-9), np.nan)
    curvature[bends[:, 1]], curvature[bends[:, 0]] = bent, -bent
    one, other = curvature[0::2], -curvature[1::2]
    one, other = np.nan_to_num(np.where(np.isnan(one), other, one)), np.nan_to_num(np.where(np.isnan(other), one, other))
    # The harmonic mean keeps a straight link straight beside a bent one.
    mean = np.where(one * other > 0, 2 * one * other / (one + other + 1e-30), 0)
    return -1j * network.spans[::2] * lengths[::2] * mean / 8
