"""Cutting surfaces to rectangles and laying them side by side, so that a large image can be fitted in tiles.

Tiles are not sewn together: along a seam each keeps its own vertices, and its edges have no twins.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.mesh.halfedges import edge_keys
from erdlite.mesh.surface import Surface

TOUCHING = 1e-9  #: a vertex as near as this to a cut is put on it, since a thinner face would be all rounding error


def clip(surface: Surface, rectangle: tuple[float, float, float, float]) -> Surface:
    """The part of a surface inside (left, top, right, bottom), in the same coordinates and with the same size."""
    left, top, right, bottom = rectangle
    for axis, place, inward in ((0, left, 1), (0, right, -1), (1, top, 1), (1, bottom, -1)):
        surface = _cut(surface, axis, place, inward)
    return _without_unused(surface)


def join(tiles: Sequence[tuple[Surface, tuple[float, float]]], size: tuple[int, int]) -> Surface:
    """One surface over a source of `size`, from tiles that are each moved by an (x, y) and then do not overlap."""
    surfaces = [surface for surface, _ in tiles]
    first_vertices = np.cumsum([0] + [len(surface.vertices) for surface in surfaces[:-1]]).tolist()
    first_wedges = np.cumsum([0] + [len(surface.values) for surface in surfaces[:-1]]).tolist()
    return Surface(
        size,
        np.concatenate([surface.vertices + offset for surface, offset in tiles]),
        np.concatenate([surface.faces + first for surface, first in zip(surfaces, first_vertices, strict=True)]),
        np.concatenate([surface.wedges + first for surface, first in zip(surfaces, first_wedges, strict=True)]),
        np.concatenate([surface.values for surface in surfaces]),
        np.concatenate([surface.tears + first for surface, first in zip(surfaces, first_vertices, strict=True)]),
        np.concatenate([_pinned(surface) for surface in surfaces]),
    )


def _cut(surface: Surface, axis: int, place: float, inward: int) -> Surface:
    """Keep what is on the `inward` side of a line. Vertices and wedges that are cut away stay, unused."""
    vertices = surface.vertices.copy()
    vertices[np.abs(vertices[:, axis] - place) < TOUCHING, axis] = place
    depth = (vertices[:, axis] - place) * inward
    inside, outside = (depth > 0)[surface.faces].any(axis=1), (depth < 0)[surface.faces].any(axis=1)
    faces, wedges = surface.faces[inside & outside], surface.wedges[inside & outside]

    # The sides that cross the line, each from its inner end, so that the faces on both sides find the same place.
    starts, ends = np.stack([faces, wedges], axis=2), np.stack([faces, wedges], axis=2)[:, [1, 2, 0]]
    crosses = depth[faces] * depth[ends[..., 0]] < 0
    sides = np.where(depth[faces][..., None] > 0, np.dstack([starts, ends]), np.dstack([ends, starts]))[crosses]
    sides, new_wedge = np.unique(sides, axis=0, return_inverse=True)
    inner, inner_wedge, outer, outer_wedge = sides.T
    keys, first, new_vertex = np.unique(edge_keys(inner, outer), return_index=True, return_inverse=True)
    share = (depth[inner] / (depth[inner] - depth[outer]))[:, None]
    places = (vertices[inner] + share * (vertices[outer] - vertices[inner]))[first]
    places[:, axis] = place
    values = surface.values[inner_wedge] + share * (surface.values[outer_wedge] - surface.values[inner_wedge])

    # Round a face come corner, side, corner, side, corner, side. Three or four of them outline what is kept.
    middles = np.zeros_like(starts)
    new_wedge = new_wedge.ravel()
    middles[crosses] = np.column_stack([len(vertices) + new_vertex[new_wedge], len(surface.values) + new_wedge])
    kept = np.stack([depth[faces] >= 0, crosses], axis=2).reshape(-1, 6)
    order = np.argsort(~kept, axis=1, kind="stable")[..., None]
    outlines = np.take_along_axis(np.stack([starts, middles], axis=2).reshape(-1, 6, 2), order, axis=1)
    pieces = np.concatenate([outlines[:, :3], outlines[kept.sum(axis=1) == 4][:, [0, 2, 3]]])

    tears = surface.tears.copy()
    cut = np.flatnonzero(depth[tears].prod(axis=1) < 0)
    tears[cut, depth[tears[cut]].argmin(axis=1)] = len(vertices) + np.searchsorted(keys, edge_keys(*tears[cut].T))
    return Surface(
        surface.size,
        np.concatenate([vertices, places]),
        np.concatenate([surface.faces[inside & ~outside], pieces[..., 0]]),
        np.concatenate([surface.wedges[inside & ~outside], pieces[..., 1]]),
        np.concatenate([surface.values, values], dtype=np.float32),
        tears[(np.append(depth, np.zeros(len(places)))[tears] >= 0).all(axis=1)],
        np.append(_pinned(surface), np.zeros(len(places), bool)),
    )


def _without_unused(surface: Surface) -> Surface:
    vertices, new_vertex = _used(surface.faces, len(surface.vertices))
    wedges, new_wedge = _used(surface.wedges, len(surface.values))
    return replace(
        surface,
        vertices=surface.vertices[vertices],
        faces=new_vertex[surface.faces],
        wedges=new_wedge[surface.wedges],
        values=surface.values[wedges],
        tears=new_vertex[surface.tears[vertices[surface.tears].all(axis=1)]],
        pinned=_pinned(surface)[vertices],
    )


def _used(numbers: Ints, count: int) -> tuple[Mask, Ints]:
    """Which of `count` rows are named, and the number of each once the others are gone."""
    used = np.zeros(count, bool)
    used[numbers] = True
    return used, np.cumsum(used, dtype=np.intp) - 1


def _pinned(surface: Surface) -> Mask:
    return np.zeros(len(surface.vertices), bool) if surface.pinned is None else surface.pinned
