"""Turning the staircases between pixels into the straight lines and smooth curves that they were drawn from.

A border between two pixels says only that the true outline passes between their centres. A run of borders is straight
if one line can pass so between all of its pairs. Every straight run draws its nodes onto its line, and a long run draws
far more strongly than a short one. So a straight side comes out exactly straight, an arc is the smooth mean of its
chords, and a corner, which no long run turns, stays sharp. Selinger's *Potrace: a polygon-based tracing algorithm*
starts from the same straight runs.
"""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, unit
from erdlite.mesh.predicates import dot

RUN_LENGTHS = (2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64)  #: in borders. A resource limit
SLACK = 0.04  #: in pixels: allows for the least-squares line not being quite the best one
CORNER_RUN = 6  #: borders. So long a run also moves the corners at its ends, and may be an arc
ARC_WEIGHT = 0.5  #: the pull of an arc, beside that of a straight run as long. Tuned on polygons and ellipses
MOST_TURN = 0.7  #: about half of the angle through which an arc may turn, in radians
CLEARANCE = 0.18  #: in pixels: an outline in fine detail stays out of a square this far round each pixel's centre
LONG_RUN = 11  #: borders. On a longer run it may come nearer
LENGTH_POWER = 4  #: a run's pull grows as this power of its length. Tuned on polygons and ellipses


def straighten(network: Network, points: Points, partners: Ints, free: Mask) -> Points:
    """Where the nodes of a network of pixel borders go. Those that are not `free` are corners, and end the runs.

    `network` has every node at the corner of a pixel, and `points` are where they go if no run moves them.

    `partners` gives, for each arm, the other arm by which the outline passes through its origin.
    """
    middles = network.points[network.origins] + network.spans / 2
    arms = np.arange(len(middles))
    onward = np.where(free[network.targets], partners[arms ^ 1], -1)
    # Each node starts between the middles of its two borders, which spreads the nodes of a stair along the slope.
    starts = points.copy()
    passing = np.flatnonzero(free[network.origins] & (partners != arms))
    starts[network.origins[passing]] = (middles[passing] + middles[partners[passing]]) / 2

    count, runs = len(starts), arms[:, None]  # each row of `runs` is the arms of one run, in order
    pulls, weights = np.zeros(count, np.complex128), np.zeros(count)
    for length in RUN_LENGTHS:
        while runs.shape[1] < length:
            runs = np.column_stack([runs, onward[runs[:, -1]]])[onward[runs[:, -1]] >= 0]
        nodes = np.column_stack([network.origins[runs[:, 0]], network.targets[runs]])
        feet, merits = _fit_runs(middles[runs], starts[nodes])
        fits = merits > 0
        runs, nodes, feet, merits = runs[fits], nodes[fits], feet[fits], merits[fits]
        taper = np.sqrt(np.hanning(length + 3)[1:-1])
        weight = length**LENGTH_POWER * merits[:, None] * taper * (free[nodes] | (length >= CORNER_RUN))
        pulls += sum_by(nodes.ravel(), (weight * feet.real).ravel(), count)
        pulls += 1j * sum_by(nodes.ravel(), (weight * feet.imag).ravel(), count)
        weights += sum_by(nodes.ravel(), weight.ravel(), count)
    placed = np.where(weights > 0, pulls / np.maximum(weights, 1e-9), starts)
    # In fine detail every pixel must keep its centre. Along a long line it is the line that matters.
    clearances = CLEARANCE - np.clip(weights ** (1 / (LENGTH_POWER + 1)) / LONG_RUN - 1, 0, 0.8) / 2
    return _clear_centres(network, placed, clearances[network.links].max(axis=1))


def _clear_centres(network: Network, placed: Points, clearances: Floats) -> Points:
    """Push each link back from the centres of the two pixels that it runs between, if it has come too near."""
    middles, halves = network.points[network.links].mean(axis=1), 0.5j * network.spans[::2]
    for _ in range(6):
        starts, ends = placed[network.links.T]
        normals = 1j * unit(ends - starts)
        left, right = (dot(normals, middles + side * halves - starts) for side in (1, -1))
        least = clearances * (np.abs(normals.real) + np.abs(normals.imag))
        pushes = (np.maximum(least + right, 0) - np.maximum(least - left, 0)) * normals * (halves != 0)
        for end in network.links.T:
            np.add.at(placed, end, 0.6 * pushes)
    return placed


def _fit_runs(middles: Points, nodes: Points) -> tuple[Points, Floats]:
    """For (runs, length) middles of borders: the nodes moved onto each run's line or arc, and how much the run counts.

    The middles of a digital straight line lie in a band that is one pixel thick, measured along the nearer axis.
    """
    length, centres = middles.shape[1], middles.mean(axis=1, keepdims=True)
    directions = np.exp(0.5j * np.angle(((middles - centres) ** 2).sum(axis=1, keepdims=True)))
    middles, nodes = ((points - centres) * directions.conj() for points in (middles, nodes))  # along + i aside
    thickness = np.maximum(np.abs(directions.real), np.abs(directions.imag))[:, 0] * (1 - 1 / length) + SLACK
    is_straight = np.ptp(middles.imag, axis=1) < thickness

    mean_square = (middles.real**2).mean(axis=1, keepdims=True)
    parabola = middles.real**2 - mean_square
    bends = (parabola * middles.imag).sum(axis=1, keepdims=True) / ((parabola**2).sum(axis=1, keepdims=True) + 1e-9)
    is_arc = (np.ptp(middles.imag - bends * parabola, axis=1) < thickness) & (np.abs(bends[:, 0]) * length < MOST_TURN)
    is_arc &= ~is_straight & (length >= CORNER_RUN)
    aside = is_arc[:, None] * bends * (nodes.real**2 - mean_square)
    return centres + directions * (nodes.real + 1j * aside), is_straight + ARC_WEIGHT * is_arc
