"""Piecewise-smooth Loop subdivision: each round cuts every face into four and smooths places and values alike.

The masks are those of Loop, "Smooth Subdivision Surfaces Based on Triangles", and along tears those of Hoppe and
others, "Piecewise Smooth Surface Reconstruction". A tear tends to a cubic B-spline between its corners.
"""

import numpy as np

from erdlite.arrays import Array, Floats, Ints
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.mesh.halfedges import NONE, following
from erdlite.mesh.predicates import as_pairs
from erdlite.mesh.sheet import Sheet, cut_open
from erdlite.mesh.surface import Surface
from erdlite.mesh.wedges import on_tears


def subdivide(surface: Surface, levels: int) -> Surface:
    """The surface after so many rounds, with 4 ** levels times the faces. Its first vertices are the old ones."""
    if isinstance(levels, bool) or not isinstance(levels, int | np.integer) or levels < 0:
        raise ErdliteError(f"levels must be a whole number of at least 0, not {levels!r}")
    if levels == 0:
        return surface
    for level in range(1, levels + 1):
        limits.check_mesh(len(surface.faces) * 4**level)
    sheet, vertices = cut_open(surface)
    torn = on_tears(surface.faces, surface.tears) | (sheet.border & (sheet.twins != NONE))
    count = len(surface.vertices)
    for _ in range(levels):
        # The two nodes in the middle of a tear are one vertex.
        edges = _edges_to_halve(sheet)
        is_first = edges > sheet.twins[edges]
        middles = np.empty(len(sheet.twins), np.intp)
        middles[edges[is_first]] = count + np.arange(np.count_nonzero(is_first))
        vertices = np.concatenate([vertices, middles[np.maximum(edges, sheet.twins[edges])]])
        count += int(np.count_nonzero(is_first))
        sheet, torn = refine(sheet), _inherit(torn, torn, False)
    places, pinned = np.zeros((count, 2)), np.zeros(count, bool)
    places[: len(surface.vertices)] = surface.vertices
    places[vertices], pinned[vertices] = as_pairs(sheet.points), sheet.fixed
    edges = np.flatnonzero(torn)
    tears = vertices[np.column_stack(sheet.ends(edges[edges > sheet.twins[edges]]))]
    values = np.ascontiguousarray(sheet.values.T)
    return Surface(surface.size, places, vertices[sheet.faces], sheet.faces, values, tears, pinned)


def refine(sheet: Sheet) -> Sheet:
    r"""One round. Face f becomes faces 4f to 4f + 3, and the old nodes come first.

             v2
            / 2 \
          m2 --- m1
          / \ 3 / \
         / 0 \ / 1 \
       v0 --- m0 --- v1
    """
    edges = _edges_to_halve(sheet)
    middles: Ints = np.empty(len(sheet.twins) + 1, np.intp)
    middles[sheet.twins[edges]] = numbers = len(sheet.points) + np.arange(len(edges))
    middles[edges] = numbers
    middles = middles[:-1].reshape(-1, 3)
    faces = np.empty((len(middles), 4, 3), np.intp)
    faces[:, :3, 0], faces[:, :3, 1], faces[:, :3, 2], faces[:, 3] = (
        sheet.faces,
        middles,
        middles[:, [2, 0, 1]],
        middles,
    )

    rows = [np.ascontiguousarray(sheet.points.real), np.ascontiguousarray(sheet.points.imag), *sheet.values]
    x, y, *values = map(np.concatenate, zip(_move_nodes(sheet, rows), _halve_edges(sheet, edges, rows), strict=True))
    return Sheet(
        x + 1j * y,
        np.array(values, np.float32),
        np.concatenate([sheet.fixed, np.zeros(len(edges), bool)]),
        faces.reshape(-1, 3),
        _child_twins(sheet.twins),
        _inherit(sheet.border, sheet.border, False),
    )


def _edges_to_halve(sheet: Sheet) -> Ints:
    """One half-edge for each new node: one of every pair, but both along a tear."""
    return np.flatnonzero(sheet.border | (np.arange(len(sheet.twins)) > sheet.twins))


def _move_nodes(sheet: Sheet, rows: list[Floats]) -> list[Floats]:
    """Pull each node towards its neighbours: all of them, or on a border the two along it, by (1, 6, 1) / 8."""
    count = len(sheet.points)
    start, end = sheet.faces.ravel(), sheet.faces[:, [1, 2, 0]].ravel()
    border = np.flatnonzero(sheet.border)
    on_border = np.zeros(count, bool)
    on_border[start[border]] = True
    inner = np.flatnonzero(~on_border[start])
    nodes = np.concatenate([start[inner], start[border], end[border]])
    neighbours = np.concatenate([end[inner], end[border], start[border]])
    degrees = np.bincount(nodes, minlength=count)
    valences = np.maximum(np.arange(degrees.max(initial=0) + 1), 1)
    smooth_pull = 5 / 8 - (3 / 8 + np.cos(2 * np.pi / valences) / 4) ** 2
    pull = np.where(on_border, 1 / 4, smooth_pull[degrees]) * ~sheet.fixed / degrees
    return [row + pull * (np.bincount(nodes, row[neighbours], count) - degrees * row) for row in rows]


def _halve_edges(sheet: Sheet, edges: Ints, rows: list[Floats]) -> list[Floats]:
    """Mix the ends a, b and the far corners c, d of each edge by (3, 3, 1, 1) / 8; on a border, a and b alone."""
    a, b = sheet.ends(edges)
    far, border = sheet.faces[:, [2, 0, 1]].ravel(), sheet.border[edges]
    c, d = np.where(border, a, far[edges]), np.where(border, b, far[sheet.twins[edges]])
    near_sums = [row[a] + row[b] for row in rows]
    return [near / 2 + (row[c] + row[d] - near) / 8 for row, near in zip(rows, near_sums, strict=True)]


def _child_twins(twins: Ints) -> Ints:
    """The first half of a half-edge is the twin of the second half of its twin."""
    lone, face = twins == NONE, twins // 3
    of_first = np.where(lone, NONE, 3 * (following(twins) + face) + 2)
    children = _inherit(of_first, np.where(lone, NONE, 3 * (twins + face)), NONE).reshape(-1, 12)
    starts = 12 * np.arange(len(children))
    for corner, middle in ((1, 11), (4, 9), (7, 10)):
        children[:, corner], children[:, middle] = starts + middle, starts + corner
    return children.ravel()


def _inherit(first: Array, second: Array, inner: int) -> Array:
    """Lay out, for the new half-edges, what the first and the second half of each old one get, and the rest."""
    children = np.full((len(first) // 3, 12), inner, first.dtype)
    for side in range(3):
        children[:, 3 * side], children[:, (3 * side + 5) % 9] = first[side::3], second[side::3]
    return children.ravel()
