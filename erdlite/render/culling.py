"""Leaving out the faces that cannot show in a view.

However often a face is subdivided, it stays within the hull of its ring: itself and the faces that share a node
with it. Those are also all that its subdivision reads.
"""

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.mesh.sheet import Sheet
from erdlite.render.placing import place
from erdlite.view import View

RIM = 0.5  #: how far, in source pixels, a face on the frame may be extended


class FaceBoxes:
    """The bounding box of each face of a large sheet, for a first rough cut that touches nothing else."""

    def __init__(self, sheet: Sheet, subdivided: bool) -> None:
        x, y = sheet.points.real.astype(np.float32), sheet.points.imag.astype(np.float32)
        # A face is needed if it is in the ring of a face whose ring shows.
        self._lows = [_least_nearby(row, sheet.faces, 2 if subdivided else 0) for row in (x, -x, y, -y)]

    def near(self, view: View) -> Ints:
        """The faces that the view may need, in order."""
        x, y = (view.left + np.array([-1, view.width]), view.top + np.array([-1, view.height]))
        x, y = x[:, None] - view.matrix[0, 2], y - view.matrix[1, 2]
        (xx, xy), (yx, yy) = view.matrix[:, :2]
        x, y = np.array([yy * x - xy * y, xx * y - yx * x]) / (xx * yy - xy * yx)
        highs = np.array([x.max(), -x.min(), y.max(), -y.min()])
        highs = np.clip(highs + RIM + np.abs(highs) * 1e-6, -1e30, 1e30).astype(np.float32)
        return np.flatnonzero(np.logical_and.reduce([low <= high for low, high in zip(self._lows, highs, strict=True)]))


def cull(sheet: Sheet, view: View) -> Sheet:
    """The part of a sheet that subdividing needs, to be right in the view."""
    points = place(sheet.points, view)
    slack_x, slack_y = 1 + RIM * np.abs(view.matrix[:, :2]).sum(axis=1)
    x, y = points.real - view.left, points.imag - view.top
    # One bit for each side of the view that a node is beyond. Nodes that share a bit have their hull beyond it too.
    sides = (x < -slack_x, x > view.width + slack_x, y < -slack_y, y > view.height + slack_y)
    beyond = np.bitwise_or.reduce([side * np.uint8(1 << bit) for bit, side in enumerate(sides)])
    a, b, c = beyond[sheet.faces.T]
    outside, mixed = np.flatnonzero(a & b & c), np.flatnonzero((a != b) | (b != c))
    # Now a node keeps a bit only if its neighbours have it too.
    np.bitwise_and.at(beyond, sheet.faces[mixed], (a & b & c)[mixed, None])
    corners = sheet.faces.take(outside, axis=0).T
    a, b, c = beyond[corners]
    hidden = (a & b & c) != 0
    if not hidden.any():
        return sheet
    # A hidden face is kept if it shares a node with one that shows, which can only be one that is outside too.
    needed = np.zeros(len(points), bool)
    needed[corners[:, ~hidden]] = True
    a, b, c = needed[corners]
    kept = np.ones(len(sheet.faces), bool)
    kept[outside] = a | b | c
    return sheet.part(np.flatnonzero(kept))


def _least_nearby(row: Floats, faces: Ints, rings: int) -> Floats:
    """For each face, the least of `row` over its nodes and so many rings round them."""
    least: Floats = np.minimum(np.minimum(row[faces[:, 0]], row[faces[:, 1]]), row[faces[:, 2]])
    if not rings:
        return least
    row = row.copy()
    for corner in faces.T:
        np.minimum.at(row, corner, least)
    return _least_nearby(row, faces, rings - 1)
