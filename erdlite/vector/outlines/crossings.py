"""Finding the segments that cross or touch others, anywhere but at a node which they share."""

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, unroll
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross, dot
from erdlite.vector.outlines.bezier import bernstein, is_line

CLEARANCE = 0.015  #: pixels; more than the rounding of a file, so that no program sees two outlines touch
LEAST_ANGLE = 0.01  #: radians between two segments that leave one node
#: The shares of the control points at the places where a segment is tested. They crowd at the ends, where two meet.
SHARES = bernstein(np.array([0, 1 / 256, 1 / 48, *np.arange(1, 16) / 16, 47 / 48, 255 / 256, 1]))
BATCH = 1024  #: resource limit: the pairs that are tested closely at once


def find_crossings(segments: Array, groups: Ints, suspects: Mask) -> Mask:
    """Which of the (n, 4) segments meet another of their group. Pairs with no suspect are known to be apart."""
    one, other = _overlapping_boxes(segments, groups)
    wanted = suspects[one] | suspects[other]
    one, other = one[wanted], other[wanted]
    apart = _beside(segments[one], segments[other]) | _beside(segments[other], segments[one])
    apart |= _lead_apart(segments[one], segments[other])
    # Only a cubic that doubles back along its chord can cross itself.
    chords = segments[:, 3:] - segments[:, :1]
    looped = np.flatnonzero(suspects & ((dot(np.diff(segments), chords) < 0).any(axis=1) | (chords[:, 0] == 0)))
    one, other = np.append(one[~apart], looped), np.append(other[~apart], looped)

    crossed = np.zeros(len(segments), np.bool_)
    for start in range(0, len(one), BATCH):
        first, second = one[start : start + BATCH], other[start : start + BATCH]
        meet = _meet(segments[first], segments[second], first == second)
        crossed[first[meet]] = crossed[second[meet]] = True
    return crossed


def _overlapping_boxes(segments: Array, groups: Ints) -> tuple[Ints, Ints]:
    """Each pair of one group whose bounding boxes overlap, by a sweep from left to right in each of many strips."""
    left, top = (part.min(axis=1) - part.min() for part in (segments.real, segments.imag))
    right, bottom = (part.max(axis=1) - part.min() + CLEARANCE for part in (segments.real, segments.imag))
    height = 2 * float(np.median(bottom - top)) + 2
    first, last = (top // height).astype(np.intp), (bottom // height).astype(np.intp)
    segment, rank = unroll(last - first + 1)
    strip = first[segment] + rank
    # The strips of all groups are laid end to end, so that one sort orders them all.
    lanes = np.unique(groups[segment].astype(np.int64) * (last.max() + 1) + strip, return_inverse=True)[1]
    offsets = lanes * (right.max() + 1)
    order = np.argsort(offsets + left[segment])
    segment, strip, offsets = segment[order], strip[order], offsets[order]
    stops = np.searchsorted(offsets + left[segment], offsets + right[segment], "right")
    place, rank = unroll(stops - np.arange(len(stops)) - 1)
    one, other = segment[place], segment[place + 1 + rank]
    once = strip[place] == np.maximum(first[one], first[other])
    once &= (top[one] <= bottom[other]) & (top[other] <= bottom[one])
    return one[once], other[once]


def _beside(one: Array, other: Array) -> Mask:
    """Whether `other` is clear of the box round `one` that is aligned with its chord."""
    turn = unit(one[:, 3:] - one[:, :1]).conj()
    clear = np.zeros(len(one), np.bool_)
    for part in (np.real, np.imag):
        own, others = part(one * turn), part(other * turn)
        clear |= (others.min(axis=1) > own.max(axis=1) + CLEARANCE) | (others.max(axis=1) < own.min(axis=1) - CLEARANCE)
    return clear


def _lead_apart(one: Array, other: Array) -> Mask:
    """Whether two segments share a node, and keep to opposite sides of a line through it."""
    one = np.where((one[:, 3:] == other[:, :1]) | (one[:, 3:] == other[:, 3:]), one[:, ::-1], one)
    other = np.where(other[:, 3:] == one[:, :1], other[:, ::-1], other)
    first, second = one[:, 1:] - one[:, :1], other[:, 1:] - one[:, :1]
    across = unit(unit(first[:, 2:]) - unit(second[:, 2:]))
    sided = (dot(first, across) >= LEAST_ANGLE * np.abs(first)) & (dot(second, across) <= -LEAST_ANGLE * np.abs(second))
    apart: Mask = (one[:, 0] == other[:, 0]) & sided.all(axis=1)
    return apart


def _meet(one: Array, other: Array, same: Mask) -> Mask:
    """The close test, on polylines."""
    first: Array = one @ SHARES.T
    second: Array = other @ SHARES.T
    sides, gaps = _sides_and_gaps(first, second)
    other_sides, other_gaps = _sides_and_gaps(second, first)
    straddles, straddled = (each[..., 1:] * each[..., :-1] < -1e-16 for each in (sides, other_sides))
    meet = np.asarray((straddles & straddled.swapaxes(1, 2)).any(axis=(1, 2)))

    shared = one[:, ::3, None] == other[:, None, ::3]
    leaving, other_leaving = (unit(points[:, [1, -2]] - points[:, [0, -1]]) for points in (first, second))
    spike = (shared & (np.abs(leaving[:, :, None] - other_leaving[:, None]) < LEAST_ANGLE)).any(axis=(1, 2))
    # A polyline strays from its cubic by an eighth of the second derivative times the step squared.
    bends = [np.abs(np.diff(each, 2)).max(axis=1) * ~is_line(each) for each in (one, other)]
    clearance = CLEARANCE + 6 / 8 / 16**2 * (bends[0] + bends[1])
    nodes = np.where(shared.any(axis=2), one[:, ::3], np.inf)
    for points, distances in ((second, gaps), (first, other_gaps)):
        from_node = np.abs(points[..., None] - nodes[:, None]).min(axis=2)
        meet |= ~same & (distances < np.minimum(clearance[:, None], LEAST_ANGLE * from_node - 1e-9)).any(axis=1)
    return np.asarray(meet | (~same & spike))


def _sides_and_gaps(polylines: Array, points: Array) -> tuple[Floats, Floats]:
    """The side of each link that each point is on, (pairs, links, points), and its distance from the nearest."""
    links, offsets = np.diff(polylines)[..., None], points[:, None] - polylines[:, :-1, None]
    shares = (dot(links, offsets) / (dot(links, links) + 1e-18)).clip(0, 1)
    return cross(links, offsets), np.abs(offsets - shares * links).min(axis=1)
