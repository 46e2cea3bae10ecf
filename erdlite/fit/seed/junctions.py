"""Closing the gaps that edge points leave at corners, at junctions and at the frame."""

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.estimate import colours_beside
from erdlite.fit.network import Network
from erdlite.fit.plane import unit
from erdlite.fit.seed.linking import neighbours
from erdlite.fit.selection import winners
from erdlite.mesh.predicates import dot

REACH = 3.6  #: the longest gap, in pixels
ASIDE = 1.5  #: a goal at right angles to the end's heading seems further by this many times its distance
END_BONUS = 0.75  #: another open end seems nearer by this factor, since two ends often make a corner


def close_gaps(network: Network, picture: Picture) -> Network:
    """Join each open end to the curve, the other end or the frame that lies nearest ahead of it."""
    points, degrees, size = network.points, network.degrees, (picture.shape[1], picture.shape[0])
    arms = np.flatnonzero(degrees[network.origins] == 1)
    ends, behind = network.origins[arms], network.targets[arms]
    further = network.partners[arms ^ 1]
    earlier = np.where(further >= 0, network.targets[further], behind)
    heading = np.zeros(len(points), np.complex128)
    heading[ends] = unit(2 * points[ends] - points[behind] - points[earlier])

    # Points are looked up on a grid of half pixels.
    reach = int(2 * REACH)
    window = [(row, column) for row in range(-reach, reach + 1) for column in range(-reach, reach + 1)]
    end, goal = neighbours((2 * points.imag + 1).astype(np.intp), (2 * points.real + 1).astype(np.intp), ends, window)
    usable = (degrees[goal] > 0) & (goal != end)
    end, goal = end[usable], goal[usable]

    # The foot of each end on the nearest side of the frame is a goal too.
    x, y = points[ends].real, points[ends].imag
    feet = np.stack([-0.5 + 1j * y, size[0] - 0.5 + 1j * y, x - 0.5j, x + (size[1] - 0.5) * 1j])
    foot = feet[np.abs(feet - points[ends]).argmin(axis=0), np.arange(len(ends))]
    end, goal = np.concatenate([end, ends]), np.concatenate([goal, len(points) + np.arange(len(ends))])
    points = np.concatenate([points, foot])
    is_end = np.concatenate([degrees == 1, np.ones(len(ends), np.bool_)])[goal]

    chord = points[goal] - points[end]
    straight = dot(unit(chord), heading[end])
    costs = np.abs(chord) * (1 + ASIDE * (1 - straight)) * np.where(is_end, END_BONUS, 1)
    near = (np.abs(chord) < REACH) & (straight > np.where(is_end, -0.2, 0.2))
    near |= (goal >= len(degrees)) & (np.abs(chord) < 1.01)
    joins = np.stack([end, goal], axis=1)[near]
    joins = np.unique(np.sort(joins[winners(joins[:, :1], costs[near], len(points))], axis=1), axis=0)
    links = np.concatenate([network.links, joins])
    closed = Network(points, links, np.concatenate([network.sides, colours_beside(picture, points[joins])]))
    return closed.without((closed.degrees == 0) & (np.arange(len(points)) >= len(degrees)))
