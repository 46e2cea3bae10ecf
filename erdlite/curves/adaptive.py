"""Adaptive polyline simplification (thesis 5.2.8): keep extra points where subdivision would cut a corner."""

from itertools import pairwise

import numpy as np

from erdlite.arrays import Floats
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import distance_to_segment, douglas_peucker_points

LEVELS = 3


def subdivide_curve(points: Floats, levels: int = 1) -> Floats:
    """Smooth an open polyline, (n, ..., 2), by the rules of a tear. Its two ends stay."""
    for _ in range(levels):
        finer = np.empty((2 * len(points) - 1, *points.shape[1:]))
        finer[::2] = points
        finer[2:-1:2] = (points[:-2] + 6 * points[1:-1] + points[2:]) / 8
        finer[1::2] = (points[:-1] + points[1:]) / 2
        points = finer
    return points


def shifts(lines: Polylines) -> Floats:
    """How far each point is from the curve that subdivision makes of its polyline."""
    points, (before, after) = lines.points, lines.neighbours()
    # The curve beside a point depends on two neighbours each way. Past an open end, a mirrored point holds it still.
    far_before, far_after = (
        np.where((step[step] == step)[:, None], 2 * points[step] - points, points[step[step]])
        for step in (before, after)
    )
    window = np.stack([far_before, points[before], points, points[after], far_after], axis=-1)
    # Subdivision is linear, so subdividing an identity matrix gives each place on the curve as a blend of the five.
    blends = subdivide_curve(np.eye(5), LEVELS)[2**LEVELS : -(2**LEVELS)]
    curve = (np.einsum("pak,k->pa", window, blend) for blend in blends)
    distance = np.full(len(points), np.inf)
    for start, end in pairwise(curve):
        distance = np.minimum(distance, distance_to_segment(points, start, end))
    distance[(before == np.arange(len(points))) | (after == np.arange(len(points)))] = 0
    return distance


def angles(lines: Polylines) -> Floats:
    """The angle between the two segments at each point, in degrees. 180 is straight on."""
    (ax, ay), (bx, by) = ((lines.points[step] - lines.points).T for step in lines.neighbours())
    angle: Floats = np.degrees(np.arctan2(np.abs(ax * by - ay * bx), ax * bx + ay * by)).round(6)
    return angle


def allowed_shift(angle: Floats) -> Floats:
    """The sharper the corner, the less it may move (equation 5.3)."""
    return np.where(angle <= 135, 0.5, np.where(angle < 160, 1.0, 1.4))


def simplify_adaptively(lines: Polylines, tolerance: float = 0.75) -> Polylines:
    """Run Douglas-Peucker, then give back both neighbours of each point that subdivision would move too far."""
    keep = douglas_peucker_points(lines, tolerance)
    simple = lines.with_points(keep)
    straying = np.flatnonzero(keep)[shifts(simple) > allowed_shift(angles(simple))]
    for step in lines.neighbours():
        keep[step[straying]] = True
    return lines.with_points(keep)
