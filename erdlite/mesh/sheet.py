"""A surface cut open along its tears, which is the form that subdivision and drawing work on.

Each wedge becomes a node with its own copy of the position. A tear is then just a border, like the frame.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask
from erdlite.mesh.halfedges import NONE, find_twins, following
from erdlite.mesh.predicates import as_complex
from erdlite.mesh.surface import Surface
from erdlite.mesh.wedges import label_wedges, on_tears


@dataclass(frozen=True, eq=False)
class Sheet:
    points: Array  #: (N,) complex, the place of each node
    values: Floats  #: (channels, N) float32
    fixed: Mask  #: (N,) the corners, which subdivision leaves alone
    faces: Ints  #: (F, 3) nodes
    twins: Ints  #: (3F,) the half-edge opposite each, across a tear too, or NONE
    border: Mask  #: (3F,) half-edges that are torn or have no twin

    def part(self, faces: Ints) -> "Sheet":
        """The sheet of only these faces, which must be in rising order."""
        if len(faces) == len(self.faces):
            return self
        corners, twins = self.faces.take(faces, axis=0), self.twins.reshape(-1, 3).take(faces, axis=0)
        used = np.zeros(len(self.points), bool)
        used[corners] = True
        nodes = np.flatnonzero(used)
        new_node = np.empty(len(used), np.intp)
        new_node[nodes] = np.arange(len(nodes))
        # A half-edge's number falls by three for each face before its own that is left out.
        falls = np.full(len(self.faces) + 1, len(self.twins), np.intp)
        falls[faces] = 3 * (faces - np.arange(len(faces)))
        twins = np.maximum(twins - falls[twins // 3], NONE).ravel()
        return Sheet(
            self.points[nodes],
            np.array([row[nodes] for row in self.values]),
            self.fixed[nodes],
            new_node[corners],
            twins,
            self.border.reshape(-1, 3).take(faces, axis=0).ravel() | (twins == NONE),
        )

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        """The nodes that half-edges leave and reach."""
        return self.faces.ravel()[edges], self.faces.ravel()[following(edges)]


def cut_open(surface: Surface) -> tuple[Sheet, Ints]:
    """The surface's sheet, and the vertex of each node."""
    faces, wedges = surface.faces.astype(np.intp, copy=False), surface.wedges
    twins = find_twins(faces)
    border = on_tears(faces, surface.tears) | (twins == NONE)
    # An edge with other values on its far side is a tear, whether or not it is listed as one.
    differs = np.flatnonzero(~border & (wedges[:, [1, 2, 0]].ravel() != wedges.ravel()[twins]))
    border[differs] = border[twins[differs]] = True
    nodes, vertices = label_wedges(faces, twins, border)
    rows = np.empty(len(vertices), np.intp)
    rows[nodes] = wedges
    points = as_complex(surface.vertices)
    fixed = _find_corners(points, faces, twins, border)
    if surface.pinned is not None:
        fixed |= surface.pinned
    values = np.ascontiguousarray(surface.values.T, np.float32).take(rows, axis=1)
    return Sheet(points[vertices], values, fixed[vertices], nodes, twins, border), vertices


def _find_corners(points: Array, faces: Ints, twins: Ints, border: Mask) -> Mask:
    """The vertices where a tear ends or meets another or the frame, the frame's corners, and those on seams."""
    edges = np.flatnonzero(border)
    edges = edges[edges > twins[edges]]
    ends = faces.ravel()[np.stack([edges, following(edges)])]
    degrees = np.bincount(ends.ravel(), minlength=len(points))
    x, y = points.real, points.imag
    at_side, at_end = (x == x.min()) | (x == x.max()), (y == y.min()) | (y == y.max())
    corners: Mask = ((degrees != 0) & (degrees != 2)) | (at_side & at_end)
    # The two sides of a seam between tiles have different vertices. They stay together only if neither moves.
    start, end = lone = ends[:, twins[edges] == NONE]
    on_frame = (at_side[start] & (x[start] == x[end])) | (at_end[start] & (y[start] == y[end]))
    corners[lone[:, ~on_frame]] = True
    return corners
