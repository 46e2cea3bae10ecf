"""The constrained Delaunay triangulation of a rectangle."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Array, Floats, Ints, Mask
from erdlite.errors import ErdliteError
from erdlite.mesh.constraints import insert_segments
from erdlite.mesh.delaunay import (
    distinct_points,
    faces_near,
    insert_first_vertices,
    insert_missing_vertices,
    insert_points,
    legalise,
    locate,
)
from erdlite.mesh.halfedges import NONE, HalfEdges
from erdlite.mesh.predicates import LARGEST_AREA, as_complex, as_pairs, dot, snap
from erdlite.mesh.salvage import salvage


class Triangulation:
    """Triangles that fill the bounding rectangle of some points, have given segments among their edges, and
    are otherwise as near to equilateral as can be.

    Points are snapped to 1/4096 of a pixel. The vertices are the distinct points in order, then any corners of
    the rectangle that were missing, then the places where segments cross. Every array handed out is a copy.

    >>> square = Triangulation([[0, 0], [4, 0], [4, 4], [0, 4]], segments=[[0, 2], [1, 3]])
    >>> square.vertices[4].tolist(), len(square.faces), square.tears.tolist()
    ([2.0, 2.0], 4, [[0, 4], [4, 2], [1, 4], [4, 3]])

    `watch(triangulation, event, vertices)` is called after every single change: "insert" with the new vertex, or
    "flip" with a, b, c, d when the edge ab has become cd. Watching is slow.

    `earlier` is the vertices and faces of a triangulation of the same rectangle, with most of the same points. They
    may have moved since. It saves time, and changes only the order of the faces.
    """

    def __init__(
        self,
        points: ArrayLike,
        segments: ArrayLike | None = None,
        *,
        watch: Callable[["Triangulation", str, Ints], object] | None = None,
        earlier: tuple[ArrayLike, Ints] | None = None,
    ) -> None:
        given = _snapped(points)
        corners = _frame(given)
        self._low, self._high = corners[0], corners[2]
        everything = np.concatenate([given, corners])
        first, vertices = distinct_points(everything)
        self.point_vertices = vertices[:-4]  #: the vertex of each of the points given
        self._segments = self.point_vertices[_checked_segments(segments, len(given))]
        self._mesh = mesh = HalfEdges(everything[first], vertices[-4:])
        mesh.watch = watch and partial(watch, self)
        if (faces := earlier and salvage(_snapped(earlier[0]), earlier[1], mesh.points)) is not None:
            mesh.start_from(faces)
            insert_missing_vertices(mesh)
        else:
            legalise(mesh, np.arange(6))
            insert_first_vertices(mesh, np.delete(np.arange(len(first)), vertices[-4:]))
        insert_segments(mesh, self._segments)

    @property
    def vertices(self) -> Floats:
        """(V, 2), x and y."""
        return as_pairs(self._mesh.points.copy())

    @property
    def faces(self) -> Ints:
        """(F, 3) vertices, in the order that makes (b - a) × (c - a) positive."""
        return self._mesh.faces.copy()

    @property
    def twins(self) -> Ints:
        """(3F,). Half-edge 3f + k leaves corner k of face f; its twin runs the other way, or is -1 on the frame."""
        return self._mesh.twin[: 3 * self._mesh.count].copy()

    @property
    def constrained(self) -> Mask:
        """(3F,), whether each half-edge lies on a segment."""
        mask: Mask = self._mesh.segment[: 3 * self._mesh.count] != NONE
        return mask

    @property
    def tears(self) -> Ints:
        """(T, 2) vertices of the constrained edges, in the order and direction of the segments."""
        return self.torn_pieces()[0]

    @property
    def tear_segments(self) -> Ints:
        """(T,), the segment that each tear is a part of; where segments overlap, one of them."""
        return self.torn_pieces()[1]

    def locate(self, points: ArrayLike, near: Ints | None = None) -> Ints:
        """A face that holds each point. The search is quicker from a face `near` each."""
        places = self._inside(points)
        return locate(self._mesh, places, faces_near(self._mesh, places) if near is None else near)

    def insert(self, points: ArrayLike, near: Ints | None = None) -> tuple[Ints, Ints]:
        """Add points. One on a tear splits it; one on a vertex changes nothing.

        Returns the vertex of each point, and the faces that are new or changed. All other faces keep their rows.
        """
        mesh, places = self._mesh, self._inside(points)
        mesh.changed[:] = False
        vertices = insert_points(mesh, places, faces_near(mesh, places) if near is None else near)
        return vertices, np.flatnonzero(mesh.changed)

    def _inside(self, points: ArrayLike) -> Array:
        places, low, high = _snapped(points), self._low, self._high
        x, y = places.real, places.imag
        if ((x < low.real) | (x > high.real) | (y < low.imag) | (y > high.imag)).any():
            raise ErdliteError("a point lies outside the triangulation's rectangle")
        return places

    def torn_pieces(self) -> tuple[Ints, Ints]:
        """`tears` and `tear_segments`, for the work of one."""
        mesh = self._mesh
        edges = np.flatnonzero(self.constrained)
        edges = edges[edges > mesh.twin[edges]]
        ends, segments = mesh.origin[np.column_stack([edges, mesh.next[edges]])], mesh.segment[edges]
        start, end = mesh.points[self._segments[segments]].T
        along = dot((end - start)[:, None], mesh.points[ends] - start[:, None])
        ends = np.where(along[:, :1] > along[:, 1:], ends[:, ::-1], ends)
        order = np.lexsort((along[:, 0] + along[:, 1], segments))
        return ends[order], segments[order]


def _snapped(points: ArrayLike) -> Array:
    pairs = np.asarray(points, np.float64)
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise ErdliteError(f"points must have shape (n, 2), not {pairs.shape}")
    if not (np.abs(pairs) <= LARGEST_AREA).all():
        raise ErdliteError(f"the coordinates of points must be numbers no larger than {LARGEST_AREA:,}")
    return snap(as_complex(pairs.reshape(-1, 2)))


def _frame(points: Array) -> Array:
    """The corners of the bounding rectangle, in order round it."""
    x, y = points.real, points.imag
    area = np.ptp(x) * np.ptp(y) if len(points) else 0
    if not 0 < area <= LARGEST_AREA:
        raise ErdliteError(f"the points must span an area above 0 and up to {LARGEST_AREA:,}, not {area:g}")
    return as_complex(np.array([[x.min(), y.min()], [x.max(), y.min()], [x.max(), y.max()], [x.min(), y.max()]]))


def _checked_segments(segments: ArrayLike | None, points: int) -> Ints:
    pairs = np.asarray([] if segments is None else segments)
    if not pairs.size:
        return np.empty((0, 2), np.intp)
    if pairs.shape[1:] != (2,) or pairs.dtype.kind not in "iu" or pairs.min() < 0 or pairs.max() >= points:
        raise ErdliteError(f"segments must be pairs of whole numbers from 0 to {points - 1}")
    return pairs.astype(np.intp)
