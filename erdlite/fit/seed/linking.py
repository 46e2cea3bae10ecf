"""Linking edge points into chains."""

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.edges.neighbours import label_graph
from erdlite.fit.plane import unit
from erdlite.fit.seed.edge_points import EdgePoints
from erdlite.fit.selection import greedy
from erdlite.mesh.predicates import cross, dot

TWIN = 0.5  #: two like points nearer than this are one
LINK = 2.1  #: the longest link, in pixels
ALONG = 0.4  #: the least cosine between a link and the edge at either end
ALIKE = 0.3  #: and between the changes of colour at its ends


def neighbours(rows: Ints, columns: Ints, chosen: Ints, offsets: list[tuple[int, int]]) -> tuple[Ints, Ints]:
    """Pairs of a chosen point and a point at one of the (row, column) offsets from its pixel."""
    margin = int(np.abs(offsets).max())
    stride = int(columns.max(initial=0)) + 2 * margin + 1
    cells = (rows + margin) * stride + columns + margin
    grid = np.full(int(cells.max(initial=0)) + margin * (stride + 1) + 1, -1, np.intp)
    grid[cells] = np.arange(len(cells))
    found = grid[cells[chosen, None] + np.array([row * stride + column for row, column in offsets])]
    first, slot = np.nonzero(found >= 0)
    return chosen[first], found[first, slot]


def link_points(edges: EdgePoints) -> Ints:
    """Link each point, on each side, to the nearest one that continues the same edge."""
    count = len(edges.places)
    forward = [(row, column) for row in range(3) for column in range(-2, 3) if (row, column) > (0, 0)]
    first, second = neighbours(edges.rows, edges.columns, np.arange(count), forward)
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
    costs = (length * (3 - along - np.abs(alike)))[fits]
    links: Ints = slots[greedy(slots, costs, 2 * count, rounds=2)] // 2
    return links


def strong_chains(links: Ints, edges: EdgePoints, threshold: float, fewest: int) -> Mask:
    """Which links belong to a chain that is strong at so many points, or more."""
    chain = label_graph(len(edges.places), *links.T)
    strong = np.bincount(chain, (edges.changes**2).mean(axis=0) > threshold**2)
    return (strong >= fewest)[chain[links[:, 0]]]
