"""Working on a piece of a source in place of the whole."""

import math
from dataclasses import replace
from typing import TypeAlias
from weakref import WeakKeyDictionary

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.mesh.surface import Surface
from erdlite.render.scene import Scene
from erdlite.view import View

Box: TypeAlias = tuple[slice, slice]  #: rows and columns

REACH = 16  #: no source pixel further than this from an output pixel bears on it
CHUNK = 1 << 16  #: faces looked at together

_bounds: WeakKeyDictionary[Surface, Floats] = WeakKeyDictionary()


def piece_under(view: View, size: tuple[int, int], margin: float = 0) -> tuple[slice, slice, View]:
    """The rows and columns that an upright view covers in a source of `size`, and the same view of those alone."""
    spans = []
    for centres, factor, side in zip(view.source_axes(), view.factors, size, strict=True):
        reach = 0.5 / factor + margin
        spans.append(slice(max(math.floor(centres[0] - reach), 0), min(math.ceil(centres[-1] + reach) + 1, side)))
    columns, rows = spans
    return rows, columns, view.from_corner(columns.start, rows.start)


def pixels_over(view: View, box: Box, margin: float = 0) -> Box:
    """The rows and columns of an upright view that look at a box of the source, or within `margin` of it."""
    rows, columns = (
        slice(*np.searchsorted(centres, [span.start - 0.5 - margin, span.stop - 0.5 + margin]).tolist())
        for centres, span in zip(view.source_axes()[::-1], box, strict=True)
    )
    return rows, columns


def area(box: Box) -> int:
    return math.prod(span.stop - span.start for span in box)


def cut_scene(scene: Scene, view: View) -> tuple[Scene, View]:
    """As much of a fitted scene as a view needs, and the same view of that alone.

    Drawing a surface begins by working out which faces meet. For millions of faces that would take more memory than a
    page has. A piece is also small enough to be sent to another worker.
    """
    assert scene.detail is not None
    rows, columns, inner = piece_under(view, scene.size, REACH / min(*view.factors, 1))
    rasters = {name: part[rows, columns] for name, part in vars(scene.detail).items() if isinstance(part, np.ndarray)}
    detail = replace(scene.detail, **rasters)  # type: ignore[arg-type]
    return replace(scene, surface=_faces_over(scene.surface, rows, columns), detail=detail), inner


def _faces_over(surface: Surface, rows: slice, columns: slice) -> Surface:
    """The faces that reach into a box, whole, with the box's corner for their origin."""
    if surface not in _bounds:
        _bounds[surface] = _face_bounds(surface)
    left, top, right, bottom = _bounds[surface]
    near = np.flatnonzero(
        (top < rows.stop) & (bottom > rows.start - 1) & (left < columns.stop) & (right > columns.start - 1)
    )
    vertices, faces, new_vertex = _renumbered(surface.faces[near], len(surface.vertices))
    values, wedges, _ = _renumbered(surface.wedges[near], len(surface.values))
    tears = new_vertex[surface.tears]
    return Surface(
        (columns.stop - columns.start, rows.stop - rows.start),
        surface.vertices[vertices] - (columns.start, rows.start),
        faces,
        wedges,
        surface.values[values],
        tears[(tears[:, 0] >= 0) & (tears[:, 1] >= 0)],
    )


def _face_bounds(surface: Surface) -> Floats:
    """(4, faces): left, top, right and bottom."""
    bounds = np.empty((4, len(surface.faces)), np.float32)
    for axis in (0, 1):
        places = surface.vertices[:, axis].astype(np.float32)
        for start in range(0, len(surface.faces), CHUNK):
            part = slice(start, start + CHUNK)
            a, b, c = places[surface.faces[part].T]
            bounds[axis, part], bounds[2 + axis, part] = (
                np.minimum(np.minimum(a, b), c),
                np.maximum(np.maximum(a, b), c),
            )
    return bounds


def _renumbered(numbers: Ints, count: int) -> tuple[Ints, Ints, Ints]:
    """Which of `count` rows are named; `numbers` once the others are gone; and each row's new number, or -1."""
    new = np.full(count, -1, np.intp)
    new[numbers] = 0
    used = np.flatnonzero(new == 0)
    new[used] = np.arange(len(used))
    return used, new[numbers], new
