"""Exact areas along tears.

Stand at a pixel's centre. Each piece of a tear in the pixel casts a shadow, and in the shadow the surface differs
from what you see by the jump across the tear. So the pixel's mean is its centre value plus jump × shadow for each
piece, however many there are and however they meet.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Picture, unroll
from erdlite.mesh.predicates import as_complex, cross
from erdlite.render.placing import handedness, place
from erdlite.view import View

NEGLIGIBLE = 1e-6  #: of a pixel's area. A tear along the border of pixels casts no more, and leaves them untouched


@dataclass(frozen=True, eq=False)
class Pieces:
    """Segments cut at the borders of pixels."""

    segment: Ints
    pixel: Ints  #: row × width + column, in the view
    enter: Floats  #: how far along its segment the piece starts, 0 to 1
    leave: Floats
    #: What to multiply (value on the left − value on the right) by, to add to the pixel's centre value. The face
    #: that has the segment as a half-edge is on its left.
    shadow: Floats


def cut_at_pixels(starts: Floats, ends: Floats, view: View) -> Pieces:
    """Cut the segments between (n, 2) source points, keeping the pieces in the view."""
    return _cut(place(as_complex(starts), view), place(as_complex(ends), view), view)


def add_shadows(picture: Picture, ends: Array, jumps: Floats, view: View) -> None:
    """Turn centre values into means, for tears with (2, n) placed `ends` and (channels, 2, n) `jumps` at them."""
    pieces = _cut(ends[0], ends[1], view)
    cast = np.flatnonzero(np.abs(pieces.shadow) > NEGLIGIBLE)
    tear, pixel, shadow = pieces.segment[cast], pieces.pixel[cast], pieces.shadow[cast].astype(np.float32)
    middle = ((pieces.enter + pieces.leave)[cast] / 2).astype(np.float32)
    for column, (first, last) in zip(picture.reshape(-1, len(jumps)).T, jumps, strict=True):
        np.add.at(column, pixel, shadow * (first[tear] + middle * (last - first)[tear]))


def _cut(starts: Array, ends: Array, view: View) -> Pieces:
    """Cut into rows, and each row's piece into columns."""
    steps = ends - starts
    whole = np.zeros(len(starts)), np.ones(len(starts))
    segment, row, enter, leave = _slice(starts.imag, steps.imag, *whole, view.top, view.height)
    owner, column, enter, leave = _slice(starts.real[segment], steps.real[segment], enter, leave, view.left, view.width)
    segment, row = segment[owner], row[owner]
    start, step = starts[segment] - (column + 1j * row), steps[segment]
    shadow = _shadows(start + enter * step, start + leave * step) * -handedness(view)
    pixel = ((row - view.top) * view.width + (column - view.left)).astype(np.intp)
    return Pieces(segment, pixel, enter, leave, shadow)


def _slice(
    start: Floats, step: Floats, enter: Floats, leave: Floats, first: int, count: int
) -> tuple[Ints, Floats, Floats, Floats]:
    """Cut start + t × step, for t from `enter` to `leave`, into `count` cells one wide, from cell `first` on.

    Returns the owner, the cell and the stretch of t of each part.
    """
    one, other = np.floor(start + enter * step + 0.5), np.floor(start + leave * step + 0.5)
    low, high = np.maximum(np.minimum(one, other), first), np.minimum(np.maximum(one, other) + 1, first + count)
    owner, rank = unroll(np.maximum(high - low, 0).astype(np.intp))
    cell: Floats = low[owner] + rank
    pace = (1 / np.where(one == other, 1e-30, step))[owner]
    offset = cell - start[owner]
    # A part that stays in one cell gets a stretch without end, and so keeps the one that it has.
    offset[(one == other)[owner]] = 0
    one, other, enter, leave = (offset - 0.5) * pace, (offset + 0.5) * pace, enter[owner], leave[owner]
    return owner, cell, np.maximum(np.minimum(one, other), enter), np.minimum(np.maximum(one, other), leave)


def _shadows(p: Array, q: Array) -> Floats:
    """The area of the unit square behind pq as seen from its centre, 0; negative if the centre is on the right."""
    triangle = cross(p, q) / 2
    sector = _swept(q) - _swept(p)
    # Areas swept are known only up to whole turns. The sector is under half a turn, and has the triangle's sign.
    sector -= np.rint(sector - np.sign(triangle) / 4)
    return sector - triangle


def _swept(points: Array) -> Floats:
    """The area of the unit square that a ray from its centre sweeps in turning from (1, 0) to each point."""
    x, y = points.real, points.imag
    flat = np.abs(x) > np.abs(y)
    major, minor = np.where(flat, x, y), np.where(flat, y, -x)
    swept: Floats = minor / (8 * major + (major == 0)) + ~flat / 4 + (major < 0) / 2
    return swept
