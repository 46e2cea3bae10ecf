"""Saving what can be saved of an earlier triangulation, after its points have moved and some have gone.

Merging two vertices never opens a hole: the faces still add up to the frame, if folded ones count as negative. So
once no face is folded, they cover the frame exactly once. Merging an edge of each folded face gets there.
"""

import numpy as np

from erdlite.arrays import Array, Ints
from erdlite.mesh.halfedges import NONE
from erdlite.mesh.predicates import cross

ROUNDS, GROWTH = 20, 1.4  #: after so many rounds, or with so many times the points, starting afresh is quicker
CELL = 0.5  #: a point can stand for an earlier one in the same square of this side


def salvage(earlier: Array, faces: Ints, points: Array) -> Ints | None:
    """Faces between some of the distinct `points`, from `faces` between the `earlier` ones. Both have one frame."""
    same, sides = _match(earlier, points), _sides(earlier)
    gone = (same == NONE) | (_sides(points)[same] != sides)
    if 2 * gone.sum() > len(gone) or len(points) > GROWTH * len(gone):
        return None
    earlier = np.where(gone, earlier, points[same])
    corners, sound = np.ascontiguousarray(faces.T), np.empty((3, 0), np.intp)
    ranks = np.arange(len(earlier)) * 0.6180339887 % 1 + gone
    for _ in range(ROUNDS):
        a, b, c = earlier[corners]
        folded = cross(b - a, c - a) <= 0
        bad = folded | gone[corners].any(axis=0)
        sound, corners, folded = np.hstack([sound, corners[:, ~bad]]), corners[:, bad], folded[bad]
        if not corners.size:
            found: Ints = same[sound.T]
            return found
        target = _merges(earlier, corners, folded, gone, sides, ranks)
        moved = target != NONE
        touched = moved[sound[0]] | moved[sound[1]] | moved[sound[2]]
        corners, sound = np.hstack([corners, sound[:, touched]]), sound[:, ~touched]
        corners = np.where(moved[corners], target[corners], corners)
        corners = corners[:, (corners != corners[[1, 2, 0]]).all(axis=0)]
    return None


def _match(earlier: Array, points: Array) -> Ints:
    """For each earlier point, one that is in the same place, or else in the same cell, or NONE. None is given twice."""
    same, free = np.full(len(earlier), NONE, np.intp), np.ones(len(points) + 1, bool)
    for new, old in ((points, earlier), (np.rint(points / CELL), np.rint(earlier / CELL))):
        offered, asking = np.flatnonzero(free[:-1]), np.flatnonzero(same == NONE)
        if len(offered) and len(asking):
            offered = offered[np.argsort(new[offered])]
            found = offered.take(np.searchsorted(new[offered], old[asking]), mode="clip")
            taker = np.full(len(points), NONE, np.intp)
            equal = new[found] == old[asking]
            taker[found[equal]] = asking[equal]
            taken = np.flatnonzero(taker != NONE)
            same[taker[taken]], free[taken] = taken, False
    return same


def _sides(points: Array) -> Ints:
    """A bit for each side of the frame that a point is on."""
    x, y = points.real, points.imag
    bits: Ints = (x == x.min()) | (x == x.max()) << 1 | (y == y.min()) << 2 | (y == y.max()) << 3
    return bits


def _merges(points: Array, corners: Ints, folded: Array, gone: Array, sides: Ints, ranks: Array) -> Ints:
    """The vertex that each one merges into, or NONE. A vertex on the frame may only go along it."""
    start, end = np.vstack([corners, corners]), corners[[1, 2, 0, 2, 0, 1]]
    costs = np.abs(points[start] - points[end]) + 1e-6 * ranks[end] + 1e3 * gone[end] - 1e6 * gone[start]
    costs[(sides[start] & ~sides[end] != 0) | ~(folded | gone[start])] = np.inf
    best, each = costs.argmin(axis=0), np.arange(len(folded))
    start, end, costs = start[best, each], end[best, each], costs[best, each]
    order = np.argsort(-costs)[np.count_nonzero(np.isinf(costs)) :]
    target = np.full(len(points) + 1, NONE, np.intp)
    target[start[order]] = end[order]  # the cheapest is written last
    # A vertex waits if its target is leaving too, unless the two have chosen each other.
    onward, vertices = target[target], np.arange(len(target))
    target[(onward != NONE) & ((onward != vertices) | (target > vertices))] = NONE
    return target[:-1]
