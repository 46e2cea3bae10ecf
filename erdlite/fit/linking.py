"""From edge points to a network: link neighbours into chains, then close the gaps at corners and junctions."""

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.edges.neighbours import label_graph
from erdlite.fit.choose import greedy, winners
from erdlite.fit.edge_points import EdgePoints
from erdlite.fit.network import Network
from erdlite.fit.plane import cross, dot, unit

TWIN = 0.5  #: two like points nearer than this are one
LINK = 2.1
ALONG = 0.4
ALIKE = 0.3
SKEW = 1.0
REACH = 3.6
ASIDE = 1.5
END_BONUS = 0.75
BEHIND = -0.2
SHORTEST = 2


def neighbours(edges: EdgePoints, chosen: Ints, offsets: list[tuple[int, int]]) -> tuple[Ints, Ints]:
    """Pairs of a chosen point and a point at one of the (row, column) offsets from its pixel."""
    margin = int(np.abs(offsets).max())
    stride = int(edges.columns.max(initial=0)) + 2 * margin + 1
    cells = (edges.rows + margin) * stride + edges.columns + margin
    grid = np.full(int(cells.max(initial=0)) + margin * (stride + 1) + 1, -1, np.intp)
    grid[cells] = np.arange(len(cells))
    found = grid[cells[chosen, None] + np.array([row * stride + column for row, column in offsets])]
    first, slot = np.nonzero(found >= 0)
    return chosen[first], found[first, slot]


def link_points(edges: EdgePoints) -> Network:
    """Link each point, on each side, to the nearest one that continues the same edge."""
    count = len(edges.places)
    forward = [(row, column) for row in range(3) for column in range(-2, 3) if (row, column) > (0, 0)]
    first, second = neighbours(edges, np.arange(count), forward)
    strengths = np.sqrt((edges.changes**2).sum(axis=0))
    hues = edges.changes / strengths
    alike = (hues[:, first] * hues[:, second]).sum(axis=0)
    chord = edges.places[second] - edges.places[first]
    length = np.abs(chord)

    twins = (length < TWIN) & (dot(edges.normals[first], edges.normals[second]) * alike > 0.5)
    spare = np.zeros(count, np.bool_)
    spare[np.where(strengths[first] < strengths[second], first, second)[twins]] = True

    # How well the chord runs along the edge at each end. With the same colour change, the signs must agree.
    ahead, onward = cross(edges.normals[first], unit(chord)), cross(edges.normals[second], unit(chord))
    along = np.minimum(np.abs(ahead), np.abs(onward))
    fits = (length < LINK) & (along > ALONG) & (ahead * onward * alike > 0) & (np.abs(alike) > ALIKE)
    fits &= ~spare[first] & ~spare[second]
    slots = np.stack([2 * first + (ahead > 0), 2 * second + (onward < 0)], axis=1)[fits]
    costs = (length * (1 + SKEW * (2 - along - np.abs(alike))))[fits]
    links = slots[greedy(slots, costs, 2 * count, rounds=2)] // 2
    return Network(edges.places, links, np.zeros((len(links), 2, len(edges.changes)), np.float32))


def strong_chains(network: Network, edges: EdgePoints, threshold: float) -> Mask:
    """Which links belong to a chain that is strong somewhere."""
    chain = label_graph(len(network.points), *network.links.T)
    strong = np.bincount(chain, (edges.changes**2).mean(axis=0) > threshold**2)
    return (strong >= SHORTEST)[chain[network.links[:, 0]]]


def close_gaps(network: Network, edges: EdgePoints, size: tuple[int, int]) -> Network:
    """Join each open end to the curve, the other end or the frame that lies nearest ahead of it."""
    points, degrees = network.points, network.degrees
    arms = np.flatnonzero(degrees[network.origins] == 1)
    ends, behind = network.origins[arms], network.targets[arms]
    further = network.partners[arms ^ 1]
    earlier = np.where(further >= 0, network.targets[further], behind)
    heading = np.zeros(len(points), np.complex128)
    heading[ends] = unit(2 * points[ends] - points[behind] - points[earlier])
    own = np.full((len(points), 2), -1, np.intp)
    own[ends] = np.stack([behind, earlier], axis=1)

    reach = int(REACH + 0.5)
    window = [(row, column) for row in range(-reach, reach + 1) for column in range(-reach, reach + 1)]
    end, goal = neighbours(edges, ends, window)
    usable = (degrees[goal] > 0) & (goal != end) & (goal != own[end, 0])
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
    near = (np.abs(chord) < REACH) & (straight > np.where(is_end, BEHIND, 0.2))
    near |= (goal >= len(degrees)) & (np.abs(chord) < 1.01)
    joins = np.stack([end, goal], axis=1)[near]
    joins = np.unique(np.sort(joins[winners(joins[:, :1], costs[near], len(points))], axis=1), axis=0)
    links = np.concatenate([network.links, joins])
    closed = Network(points, links, np.zeros((len(links), *network.sides.shape[1:]), np.float32))
    return closed.without(closed.degrees == 0)
