"""Rasterising by spans: the run of pixel centres that a face covers in one row.

All spans are found at once and laid end to end, so the work for each pixel is a copy, a product and a sum.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, Picture, unroll
from erdlite.mesh.predicates import as_complex, cross
from erdlite.render.placing import NUDGE, handedness, place
from erdlite.view import View

GAP = -1  #: in place of a face or a span, where there is none


@dataclass(frozen=True, eq=False)
class Spans:
    face: Ints
    first: Array  #: complex, the first centre in the whole output, which may be left of the view
    start: Ints  #: the first pixel in the view, counting row by row
    stop: Ints  #: one past the last


def faces_under(vertices: Floats, faces: Ints, view: View) -> Ints:
    """The face under each pixel centre, (height, width), or -1. The faces must not overlap."""
    spans = find_spans(place(as_complex(vertices), view)[faces.T], view)
    runs, _, lengths = _lay_end_to_end(spans, np.ones(len(spans.face), bool), view)
    return np.repeat(np.append(spans.face, GAP)[runs], lengths).reshape(view.height, view.width)


def shade_centres(points: Array, values: Floats, faces: Ints, view: View) -> Picture:
    """The value at each pixel centre, or 0, of faces between placed `points` that have (channels, N) `values`.

    Where subdivision has folded the surface, a centre lies under three faces, the middle one upside down. Adding
    the two and taking away the one hides the fold, and keeps every tear where it is.
    """
    nodes = np.ascontiguousarray(faces.T)
    corners = points[nodes]
    spans = find_spans(corners, view)
    a = corners[0][spans.face]
    ab, ac = corners[1][spans.face] - a, corners[2][spans.face] - a
    area = cross(ab, ac)
    area[area == 0] = np.inf
    # The shares of corners b and c at the span's first centre, and how they change from pixel to pixel.
    offset = spans.first - NUDGE - a
    share_b, share_c, step_b, step_c = (
        (part / area).astype(np.float32) for part in (cross(offset, ac), cross(ab, offset), ac.imag, -ab.imag)
    )
    bases, slopes = np.zeros((2, len(area) + 1, len(values)), np.float32)
    at_a, at_b, at_c = (row[spans.face] for row in nodes)
    for channel, row in enumerate(values):
        value = row[at_a]
        rise_b, rise_c = row[at_b] - value, row[at_c] - value
        bases[:-1, channel] = value + share_b * rise_b + share_c * rise_c
        slopes[:-1, channel] = step_b * rise_b + step_c * rise_c

    upright = area * handedness(view) > 0
    runs, starts, lengths = _lay_end_to_end(spans, upright, view)
    origins = np.append(spans.first.real - view.left, 0).astype(np.float32)
    along = np.repeat(origins[runs], lengths).reshape(view.height, view.width)
    np.subtract(np.arange(view.width, dtype=np.float32), along, out=along)
    pixels = np.repeat(slopes.take(runs, axis=0), lengths, axis=0)
    for column in pixels.T:
        column *= along.ravel()
    pixels += np.repeat(bases.take(runs, axis=0), lengths, axis=0)

    drawn = np.append(spans.start, 0)
    drawn[runs] = starts + lengths
    folded = np.flatnonzero(drawn[:-1] < spans.stop)
    if len(folded):
        owner, rank = unroll(spans.stop[folded] - drawn[folded])
        span = folded[owner]
        pixel = drawn[span] + rank
        extra = slopes[span] * ((pixel % view.width).astype(np.float32) - origins[span])[:, None] + bases[span]
        extra[~upright[span]] *= -1
        for column, amounts in zip(pixels.T, extra.T, strict=True):
            np.add.at(column, pixel, amounts)
    return pixels.reshape(view.height, view.width, -1)


def find_spans(corners: Array, view: View) -> Spans:
    """The spans in the view of faces whose placed corners are (3, F)."""
    top, middle, bottom = corners
    top, middle = _by_height(top, middle)
    middle, bottom = _by_height(middle, bottom)
    top, middle = _by_height(top, middle)
    first, bend, last = (_next_centre(c.imag, view.top, view.height) for c in (top, middle, bottom))
    # A face is two trapezoids, above and below its middle corner, that share the long edge.
    upper, lower = np.flatnonzero(bend > first), np.flatnonzero(last > bend)
    face = np.concatenate([upper, lower])
    first, last = np.concatenate([first[upper], bend[lower]]), np.concatenate([bend[upper], last[lower]])
    short = np.concatenate([top[upper], middle[lower]]), np.concatenate([middle[upper], bottom[lower]])

    owner, rank = unroll((last - first).astype(np.intp))
    y = first[owner] + rank
    one, other = _crossings(top[face], bottom[face], owner, y), _crossings(*short, owner, y)
    left, right = np.minimum(one, other), np.maximum(one, other)
    start, stop = np.maximum(left, view.left), np.minimum(right, view.left + view.width)
    seen = np.flatnonzero(stop > start)
    y = y[seen]
    row = (y - view.top) * view.width - view.left
    start, stop = (row + start[seen]).astype(np.intp), (row + stop[seen]).astype(np.intp)
    return Spans(face[owner[seen]], left[seen] + 1j * y, start, stop)


def _by_height(one: Array, other: Array) -> tuple[Array, Array]:
    swap = one.imag > other.imag
    return np.where(swap, other, one), np.where(swap, one, other)


def _next_centre(places: Floats, first: int, count: int) -> Floats:
    return np.clip(np.ceil(places), first, first + count)


def _crossings(top: Array, bottom: Array, owner: Ints, y: Floats) -> Floats:
    """The first centre right of each edge in its rows. Both faces of an edge do the same sums, so they agree."""
    side = bottom - top
    slope = side.real / side.imag
    columns: Floats = np.ceil((top.real - slope * top.imag)[owner] + slope[owner] * y)
    return columns


def _lay_end_to_end(spans: Spans, wanted: Mask, view: View) -> tuple[Ints, Ints, Ints]:
    """Cut the view's pixels into runs wherever a wanted span starts or stops.

    Returns the span that starts each run, or GAP, with the run's first pixel and its length.
    """
    count = view.width * view.height
    numbers = np.flatnonzero(wanted)
    starts, stops = spans.start[numbers], spans.stop[numbers]
    is_cut, span_at = np.zeros(count + 1, bool), np.empty(count + 1, np.int32)
    is_cut[[0, count]] = is_cut[stops] = is_cut[starts] = True
    span_at[0] = span_at[stops] = GAP
    span_at[starts] = numbers
    cuts = np.flatnonzero(is_cut)
    return span_at[cuts[:-1]].astype(np.intp), cuts[:-1], np.diff(cuts)
