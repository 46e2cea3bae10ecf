"""Rasterising by spans: the run of pixel centres that a face covers in one row.

All spans are found at once and laid end to end, so the work for each pixel is a copy, a product and a sum.
Whatever is looked up together is kept in one row of a table, since in Pyodide a look-up costs the same at any width.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, Picture, unroll
from erdlite.mesh.predicates import as_complex, cross
from erdlite.render.placing import NUDGE, handedness, place
from erdlite.view import View

GAP = -1  #: in place of a face or a span, where there is none
CHUNK = 1 << 15  #: pixels filled at once: few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Spans:
    """Some are empty. The last is, and stands for GAP."""

    face: Ints
    first: Array  #: complex, the first centre in the whole output, which may be left of the view
    start: Ints  #: the first pixel in the view, counting row by row
    stop: Ints  #: one past the last


def faces_under(vertices: Floats, faces: Ints, view: View) -> Ints:
    """The face under each pixel centre, (height, width), or -1. The faces must not overlap."""
    spans = find_spans(place(as_complex(vertices), view)[faces.T], view)
    runs, cuts = _lay_end_to_end(spans, spans.stop > spans.start, view)
    return np.repeat(spans.face[runs], np.diff(cuts)).reshape(view.height, view.width)


def shade_centres(points: Array, values: Floats, faces: Ints, view: View) -> Picture:
    """The value at each pixel centre, or 0, of faces between placed `points` that have (channels, N) `values`.

    Where subdivision has folded the surface, a centre lies under three faces, the middle one upside down. Adding
    the two and taking away the one hides the fold, and keeps every tear where it is.
    """
    nodes = np.ascontiguousarray(faces.T)
    corners = points[nodes]
    spans = find_spans(corners, view)
    planes, areas = _find_planes(corners, np.ascontiguousarray(values.T).take(nodes, axis=0))
    upright = np.append(areas * handedness(view) > 0, False)
    runs, cuts = _lay_end_to_end(spans, upright[spans.face] & (spans.stop > spans.start), view)

    pixels = np.empty((view.width * view.height, len(values)), np.float32)
    rows = min(max(1, CHUNK // view.width), view.height)
    columns = np.tile(np.arange(view.width, dtype=np.float32), rows)
    row_starts = np.append(np.arange(0, view.height, rows), view.height) * view.width
    for first, last in pairwise(np.searchsorted(cuts, row_starts)):
        ramps = _find_ramps(planes, spans, runs[first:last], view)
        ramps = ramps.repeat(np.diff(cuts[first : last + 1]), axis=0)
        _climb(ramps, columns[: len(ramps)], pixels[cuts[first] : cuts[last]])

    drawn = spans.start.copy()
    drawn[runs] = cuts[1:]
    folded = np.flatnonzero(drawn < spans.stop)
    if len(folded):
        owner, rank = unroll(spans.stop[folded] - drawn[folded])
        span = folded[owner]
        pixel, extra = drawn[span] + rank, np.empty((len(span), len(values)), np.float32)
        _climb(_find_ramps(planes, spans, span, view), columns[pixel % view.width], extra)
        np.add.at(pixels, pixel, np.where(upright[spans.face[span], None], extra, -extra))
    return pixels.reshape(view.height, view.width, -1)


def find_spans(corners: Array, view: View) -> Spans:
    """The spans in the view of faces whose placed corners are (3, F)."""
    top, middle, bottom = corners
    top, middle = _by_height(top, middle)
    middle, bottom = _by_height(middle, bottom)
    top, middle = _by_height(top, middle)
    first, last = (_clip(np.ceil(end.imag).astype(np.int64), view.top, view.height) for end in (top, bottom))
    face, rank = unroll((last - first).astype(np.intp))
    table = np.column_stack([first, middle.imag, *_line(top, bottom), *_line(top, middle), *_line(middle, bottom)])
    first_row, bend, *lines = table.take(face, axis=0).T

    # A row crosses the long edge and one of the two short ones.
    y = first_row + rank
    long, upper, lower = (lines[n] + lines[n + 1] * y for n in (0, 2, 4))
    one, other = np.ceil(long).astype(np.int64), np.ceil(np.where(y < bend, upper, lower)).astype(np.int64)
    left, right = np.minimum(one, other), np.maximum(one, other)
    row = (y.astype(np.int64) - view.top) * view.width - view.left
    start, stop = (np.append(row + _clip(x, view.left, view.width), 0).astype(np.intp) for x in (left, right))
    centres = np.zeros(len(face) + 1, complex)
    centres.real[:-1], centres.imag[:-1] = left, y
    return Spans(np.append(face, np.intp(GAP)), centres, start, stop)


def _by_height(one: Array, other: Array) -> tuple[Array, Array]:
    swap = one.imag > other.imag
    return np.where(swap, other, one), np.where(swap, one, other)


def _clip(places: Ints, first: int, count: int) -> Ints:
    return np.minimum(np.maximum(places, first), first + count)


def _line(top: Array, bottom: Array) -> tuple[Floats, Floats]:
    """Each edge as x = offset + slope × y. Both faces of an edge do the same sums, so they leave no gap."""
    height = bottom.imag - top.imag
    slope = (bottom.real - top.real) / (height + (height == 0))
    return top.real - slope * top.imag, slope


def _lay_end_to_end(spans: Spans, wanted: Mask, view: View) -> tuple[Ints, Ints]:
    """Cut the view's pixels into runs at each new row, and wherever a wanted span starts or stops.

    Returns the span that starts each run, or GAP, and the cuts, which are one more.
    """
    numbers = np.flatnonzero(wanted)
    span_at = np.full(view.width * view.height + 1, GAP - 1, np.int32)
    span_at[:: view.width] = span_at[spans.stop[numbers]] = GAP
    span_at[spans.start[numbers]] = numbers
    cuts = np.flatnonzero(span_at >= GAP)
    return span_at[cuts[:-1]].astype(np.intp), cuts


def _find_planes(corners: Array, values: Floats) -> tuple[Floats, Floats]:
    """From (3, F) corners and (3, F, channels) values, each face's planes and twice its signed area.

    A row has, for each channel, the value at (0, 0) and the slopes along x and y. The last, for GAP, is zero.
    """
    ab, ac, a = corners[1] - corners[0], corners[2] - corners[0], corners[0] + NUDGE
    areas = cross(ab, ac)
    inverse = 1 / (areas + (areas == 0))
    bx, by, cx, cy = ab.real * inverse, ab.imag * inverse, ac.real * inverse, ac.imag * inverse
    planes = np.empty((len(areas) + 1, values.shape[2], 3))
    planes[-1] = 0
    for channel, plane in zip(values.transpose(2, 0, 1), planes[:-1].transpose(1, 2, 0), strict=True):
        at_a, at_b, at_c = channel.astype(np.float64)
        rise_b, rise_c = at_b - at_a, at_c - at_a
        along_x, along_y = rise_b * cy - rise_c * by, rise_c * bx - rise_b * cx
        plane[0], plane[1], plane[2] = at_a - along_x * a.real - along_y * a.imag, along_x, along_y
    return planes, areas


def _find_ramps(planes: Floats, spans: Spans, which: Ints, view: View) -> Floats:
    """For these spans, rows of: the column of the first centre, then each channel's value there and its slope."""
    first, planes = spans.first[which], planes.take(spans.face[which], axis=0)
    ramps = np.empty((len(which), 1 + 2 * planes.shape[1]), np.float32)
    ramps[:, 0] = first.real - view.left
    for channel, (at_zero, along_x, along_y) in enumerate(planes.transpose(1, 2, 0)):
        ramps[:, 2 * channel + 1] = at_zero + along_x * first.real + along_y * first.imag
        ramps[:, 2 * channel + 2] = along_x
    return ramps


def _climb(ramps: Floats, columns: Floats, pixels: Floats) -> None:
    """Fill (n, channels) pixels, each from its own ramp at its column."""
    along = columns - ramps[:, 0]
    for channel in range(pixels.shape[1]):
        np.add(ramps[:, 2 * channel + 2] * along, ramps[:, 2 * channel + 1], out=pixels[:, channel])
