"""Douglas-Peucker simplification (thesis 2.3)."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.curves.polylines import Polylines


def distance_to_segment(point: Floats, start: Floats, end: Floats) -> Floats:
    """How far each point is from the nearest place on its segment. The last axis of each array is (x, y)."""
    x, y = point[..., 0] - start[..., 0], point[..., 1] - start[..., 1]
    dx, dy = end[..., 0] - start[..., 0], end[..., 1] - start[..., 1]
    along = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-30), 0, 1)
    distance: Floats = np.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2)
    return distance


def first_greatest(group: Ints, score: Floats) -> Ints:
    """For each run of equal numbers in `group`, the index of its greatest score; the first, if there is a tie."""
    opens = np.diff(group, prepend=-1) != 0
    run = np.cumsum(opens) - 1
    winners = np.flatnonzero(score == np.maximum.reduceat(score, np.flatnonzero(opens))[run])
    firsts: Ints = winners[np.diff(run[winners], prepend=-1) != 0]
    return firsts


def split_once(points: Floats, keep: Mask, tolerance: float) -> Mask:
    """One step: between every two kept points, also keep the one furthest from their chord, if it is too far.

    >>> split_once(np.array([[0, 0], [1, 2], [2, 3], [4, 0]]), np.array([True, False, False, True]), 1)
    array([ True, False,  True,  True])
    """
    kept, loose = np.flatnonzero(keep), np.flatnonzero(~keep)
    chord = np.cumsum(keep)[loose] - 1
    distance = distance_to_segment(points[loose], points[kept[chord]], points[kept[chord + 1]])
    furthest = first_greatest(chord, distance)
    more = keep.copy()
    more[loose[furthest]] = distance[furthest] > tolerance
    return more


def douglas_peucker_points(lines: Polylines, tolerance: float) -> Mask:
    """Which points to keep: start from the ends, and split until every point is within `tolerance` of its chord."""
    keep = lines.ends
    open_points = np.arange(len(keep))
    while len(open_points):
        before = keep[open_points]
        keep[open_points] = after = split_once(lines.points[open_points], before, tolerance)
        # A chord that did not split never will. Go on with the points of the others, and their far ends.
        chord = np.cumsum(before)
        busy = np.bincount(chord, after & ~before)[chord] > 0
        open_points = open_points[busy | np.roll(busy, 1)]
    return keep


def douglas_peucker(lines: Polylines, tolerance: float = 1.0) -> Polylines:
    """Simplify polylines so that no point which is left out lies more than `tolerance` pixels away."""
    return lines.with_points(douglas_peucker_points(lines, tolerance))
