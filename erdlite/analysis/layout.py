"""Cutting a picture into rectangles: along its empty gutters, or round the places where a test comes out otherwise."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Array, Floats, Mask, Picture

Box: TypeAlias = tuple[slice, slice]  #: rows and columns

MOST_PANELS = 4  #: a resource limit, since each is diagnosed by itself
MOST_LINES = 600  #: a larger picture is thinned to this many rows and columns, to find its gutters
# Tuned on collages of logos and captions:
EDGE_STEP = 24.0  #: in levels: a gutter holds no greater step
LEAST_SAVING = 0.2  #: a cut must take this share off the area of the boxes round the edges
SHORTEST_PANEL = 20  #: in pixels, from gutter to gutter. A smaller part has too little to diagnose


def find_panels(picture: Picture) -> list[Box]:
    """Boxes that cover the picture and hold separate things, such as a logo and its caption."""
    height, width, _ = picture.shape
    stride = max(height, width) // MOST_LINES + 1
    thinned = picture[::stride, ::stride]
    edges = np.zeros(thinned.shape[:2], np.bool_)
    for marked, lines in ((edges, thinned), (edges.T, thinned.swapaxes(0, 1))):
        steps = np.max(np.abs(np.diff(lines, axis=0)).T, axis=0).T > EDGE_STEP
        marked[1:] |= steps
        marked[:-1] |= steps
    panels, waiting = list[Box](), [box_of(edges)]
    while waiting:
        box = waiting.pop(0)
        halves = _halves(edges, box, SHORTEST_PANEL // stride) if len(panels) + len(waiting) + 1 < MOST_PANELS else []
        waiting += halves
        panels += [] if halves else [box]
    return [enlarged(box, stride, (height, width)) for box in panels]


def split_by_votes(votes: Floats, price: float, inside: bool = False, margin: int = 0) -> list[tuple[Box, bool]]:
    """Boxes that cover a raster, each with whether it is for what the votes above 0 stand for.

    All of it starts as `inside`. A box changes sides if its votes for the other side add up to more than the `price`,
    and it takes a `margin` with it.
    """
    found, waiting = [], [(box_of(votes), inside)]
    while waiting:
        box, side = waiting.pop()
        best, gain = _best_box(-votes[box] if side else votes[box])
        if gain <= price:
            found.append((box, side))
            continue
        rows, columns = (
            slice(max(span.start - margin, 0), min(span.stop + margin, length))
            for span, length in zip(best, votes[box].shape, strict=True)
        )
        best = moved((rows, columns), box)
        found.append((best, not side))
        waiting += [(rest, side) for rest in _around(best, box)]
    return found


def box_of(raster: Array) -> Box:
    return slice(0, raster.shape[0]), slice(0, raster.shape[1])


def moved(box: Box, frame: Box) -> Box:
    """A box that is counted from the corner of a frame, in the coordinates that the frame has."""
    rows, columns = (slice(a.start + b.start, a.stop + b.start) for a, b in zip(box, frame, strict=True))
    return rows, columns


def enlarged(box: Box, factor: int, shape: tuple[int, ...]) -> Box:
    """A box of a raster with an entry for every `factor` pixels, in the pixels of a picture of `shape`."""
    rows, columns = (
        slice(factor * span.start, min(factor * span.stop, length)) for span, length in zip(box, shape, strict=False)
    )
    return rows, columns


def _halves(edges: Mask, box: Box, shortest: int) -> list[Box]:
    """The cut along a gutter that leaves the least area in the boxes round the edges on its two sides, if any."""
    best, least = list[Box](), 1 - LEAST_SAVING
    for axis in (0, 1):
        lines = edges[box].swapaxes(0, axis)
        used = np.flatnonzero(lines.any(axis=1))
        if len(used) < 2:
            break
        first, last = lines[used].argmax(axis=1), lines.shape[1] - lines[used, ::-1].argmax(axis=1)
        before, after = (
            (np.maximum.accumulate(last[::way]) - np.minimum.accumulate(first[::way]))[::way] for way in (1, -1)
        )
        behind, ahead = used[:-1] + 1 - used[0], used[-1] + 1 - used[1:]
        shares = (before[:-1] * behind + after[1:] * ahead) / (before[-1] * (used[-1] + 1 - used[0]))
        tall_enough = np.minimum(np.maximum(behind, before[:-1]), np.maximum(ahead, after[1:])) >= shortest
        shares[(np.diff(used) < 2) | ~tall_enough] = np.inf
        if shares.min() < least:
            at, span, least = shares.argmin(), box[axis], shares.min()
            middle = span.start + int(used[at] + used[at + 1] + 1) // 2
            parts = slice(span.start, middle), slice(middle, span.stop)
            best = [(box[0], part) if axis else (part, box[1]) for part in parts]
    return best


def _best_box(votes: Floats) -> tuple[Box, float]:
    """A box with about the greatest sum, found by choosing its rows and its columns in turn, from the best vote."""
    start = np.unravel_index(votes.argmax(), votes.shape)
    options = []
    for box in ([slice(int(at), int(at) + 1) for at in start], [slice(0, length) for length in votes.shape]):
        for axis in (0, 1, 0, 1):
            box[axis] = _best_run((votes[:, box[1]].sum(axis=1), votes[box[0]].sum(axis=0))[axis])
        options.append(((box[0], box[1]), float(votes[box[0], box[1]].sum())))
    return max(options, key=lambda option: option[1])


def _best_run(votes: Floats) -> slice:
    """The run with the greatest sum (Kadane's problem).

    It takes in half of the zeros between it and the next vote on each side, or all of them if there is none.
    """
    totals = np.concatenate([[0], np.cumsum(votes)])
    stop = int((totals[1:] - np.minimum.accumulate(totals[:-1])).argmax()) + 1
    start = stop - 1 - int(totals[stop - 1 :: -1].argmin())
    before, after = np.flatnonzero(votes[:start]), np.flatnonzero(votes[stop:])
    return slice(
        int(before[-1] + 1 + start) // 2 if len(before) else 0, stop + int(after[0]) // 2 if len(after) else len(votes)
    )


def _around(inner: Box, outer: Box) -> list[Box]:
    """Up to four boxes that fill the outer one with the inner."""
    above, level, below = (
        slice(*ends) for ends in pairwise((outer[0].start, inner[0].start, inner[0].stop, outer[0].stop))
    )
    left, _, right = (slice(*ends) for ends in pairwise((outer[1].start, inner[1].start, inner[1].stop, outer[1].stop)))
    boxes = [(above, outer[1]), (below, outer[1]), (level, left), (level, right)]
    return [box for box in boxes if all(span.stop > span.start for span in box)]
