"""The first triangulation: the corners of the picture, and as many polylines as the budget allows."""

import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.curves.polylines import Polylines
from erdlite.mesh.triangulation import Triangulation

#: When the polylines cannot all fit, they get this share of the points. The rest are left for the shading.
CROWDED_SHARE = 0.8


def triangulate(size: tuple[int, int], lines: Polylines) -> Triangulation:
    """The constrained Delaunay triangulation of the polylines and the centres of the four corner pixels."""
    right, bottom = size[0] - 1, size[1] - 1
    corners = [(0, 0), (right, 0), (right, bottom), (0, bottom)]
    return Triangulation(np.concatenate([corners, lines.points]), lines.segments() + len(corners))


def most_useful(lines: Polylines, worth: Floats, room: int) -> Mask:
    """Take polylines in order of worth for each point, passing over any that needs more points than are left."""
    keep = np.zeros(len(lines), np.bool_)
    sizes, starts, stops = lines.sizes.tolist(), lines.points[lines.first].tolist(), lines.points[lines.last].tolist()
    paid: set[tuple[float, ...]] = set()  # polylines share their ends
    for line in np.argsort(-worth / lines.sizes, kind="stable").tolist():
        ends = {tuple(starts[line]), tuple(stops[line])}
        cost = sizes[line] - 2 + len(ends - paid)
        if cost <= room:
            keep[line] = True
            room -= cost
            paid |= ends
    return keep


def triangulate_within(size: tuple[int, int], lines: Polylines, worth: Floats, points: int) -> Triangulation:
    """Triangulate the most useful polylines with no more than so many vertices, which is at least four."""
    room = points - 4
    while True:
        keep = most_useful(lines, worth, room)
        if not keep.all():
            keep = most_useful(lines, worth, int(CROWDED_SHARE * room))
        triangulation = triangulate(size, lines.with_lines(keep))
        # Simplified polylines can cross, and each crossing is a vertex that was not foreseen.
        excess = len(triangulation.vertices) - points
        if excess <= 0:
            return triangulation
        room -= 2 * excess
