"""Making every outline simple, as cutters, embroidery programs and CAD need.

The two sides of a thin shape are fitted one by one, and may cross. But each curve has a guide, the polyline that it was
fitted from, and guides never cross. So a segment that meets another is drawn towards its guide, and if that is not
enough it is split. At worst it becomes the guide itself, so this always ends, and the rest of the outline is untouched.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Mask, sum_by, unroll
from erdlite.curves.simplify import distance_to_segment
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import as_pairs, dot
from erdlite.steps import Step, Steps
from erdlite.vector.outlines.bezier import evaluate, fit_between, is_line, lines, signed_areas
from erdlite.vector.outlines.crossings import find_crossings

DECIMALS = 2  #: of a pixel, as files hold them. Curves are rounded first, so that what is checked is what is written
#: At each try: how near to its guide a segment's replacement keeps, in pixels, and the share of the way that it moves.
TRIES = ((0.4, 0.25), (0.4, 0.4), (0.3, 1.0), (0.15, 1.0), (0.07, 1.0), (0.0, 1.0))
MOST_ROUNDS = 60  #: resource limit; about ten are usual
LEAST_AREA = 0.1  #: square pixels; a loop with less has collapsed


@dataclass(frozen=True)
class Loop:
    """A closed outline, made of curves."""

    curves: list[tuple[int, bool]]  #: each one's number, and whether it is followed backwards
    group: int  #: loops of one group must not cross
    is_hole: bool


@dataclass(eq=False)
class _Curve:
    segments: Array
    guide: Array | None = None  #: None until it is needed
    nodes: list[int] | None = None  #: the place in the guide of each node
    tries: list[int] | None = None  #: for each segment
    fresh: bool = True  #: whether it has changed since it was last checked


class Outlines:
    """Loops of curves, as tables that a few NumPy calls can check."""

    def __init__(self, loops: list[Loop]) -> None:
        uses = [
            (number, loop.group, curve, -1 if backwards != loop.is_hole else 1)
            for number, loop in enumerate(loops)
            for curve, backwards in loop.curves
        ]
        self._loop, self._group, self._curve, self._sense = np.array(uses, np.intp).reshape(-1, 4).T
        # Two cut-outs share a curve, which must not be tested against itself.
        self._once = np.zeros(len(uses), np.bool_)
        self._once[np.unique(np.stack([self._group, self._curve]), axis=1, return_index=True)[1]] = True

    def faults(self, curves: list[Array], fresh: Mask) -> dict[int, Mask]:
        """For each curve that has any, its faulty segments. Curves that are not `fresh` are known to be apart."""
        if not len(self._curve):
            return {}
        sizes = np.array([len(curve) for curve in curves])
        firsts = np.cumsum(sizes) - sizes
        use, rank = unroll(sizes[self._curve])
        index, loop, once = firsts[self._curve[use]] + rank, self._loop[use], self._once[use]
        segments = np.concatenate(curves)[index].round(DECIMALS)

        faulty = (sum_by(loop, self._sense[use] * signed_areas(segments), loop.max() + 1) < LEAST_AREA)[loop]
        faulty[once] |= find_crossings(segments[once], self._group[use[once]], fresh[self._curve[use[once]]])
        # In a loop that does not touch itself, just two segments end at each node.
        nodes = np.unique(segments[:, ::3].ravel(), return_inverse=True)[1].reshape(-1, 2)
        _, node, counts = np.unique(nodes.astype(np.int64) * len(self._loop) + loop[:, None], False, True, True)
        faulty |= (counts[node.reshape(-1, 2)] > 2).any(axis=1)

        marks = np.zeros(sizes.sum(), np.bool_)
        marks[index[faulty]] = True
        return {n: marks[firsts[n] : firsts[n] + sizes[n]] for n in np.unique(self._curve[use[faulty]]).tolist()}


def untangle(
    curves: list[Array], junctions: list[tuple[int, int]], outlines: Outlines, guide_of: Callable[[int], Array]
) -> Steps[list[Array]]:
    """The curves, each (segments, 4), changed where they must be. Ends with the same number in `junctions` are one."""
    work = [_Curve(_rounded(curve)) for curve in curves]
    meeting: dict[int, list[tuple[_Curve, int]]] = defaultdict(list)
    for curve, (first, last) in zip(work, junctions, strict=True):
        meeting[first].append((curve, 0))
        meeting[last].append((curve, -1))

    for number in range(MOST_ROUNDS):
        fresh, moves = np.array([curve.fresh for curve in work], np.bool_), dict[int, complex]()
        if not fresh.any():
            break
        for curve in work:
            curve.fresh = False
        for faulty, marks in outlines.faults([curve.segments for curve in work], fresh).items():
            curve = work[faulty]
            if curve.guide is None:
                marks = _attach_guide(curve, guide_of(faulty).round(DECIMALS), marks)
            moves |= {junctions[faulty][end]: place for end, place in _tighten(curve, marks).items()}
        for junction, place in moves.items():
            for curve, end in meeting[junction]:
                _move_end(curve.segments, end, place)
                curve.fresh = True
        yield Step("Curves", 1 - 0.7**number)
    return [curve.segments for curve in work]


def _rounded(segments: Array) -> Array:
    """Without any segment that rounding leaves with no length."""
    segments = segments.round(DECIMALS)
    kept = (segments != segments[:, :1]).any(axis=1)
    return segments[kept] if kept.any() else segments[:1]


def _attach_guide(curve: _Curve, guide: Array, marks: Mask) -> Mask:
    """Find each node's place along the guide. Returns the marks, for segments that may now be fewer."""
    segments, count = curve.segments, len(curve.segments)
    if (
        guide[0] == guide[-1]
    ):  # a loop may have been started anywhere. Its direction tells the sides of a thin one apart
        heading = unit(evaluate(segments[0], np.array([0.1]))[1])
        start = int((np.abs(guide[:-1] - segments[0, 0]) - 0.3 * dot(unit(np.diff(guide)), heading)).argmin())
        guide = np.concatenate([guide[start:-1], guide[: start + 1]])
    if count >= len(guide):
        curve.segments, count, marks = lines(segments[:1, 0], segments[-1:, 3]), 1, np.ones(1, np.bool_)
    arc = np.append(0, np.cumsum(np.abs(np.diff(guide))))
    lengths = np.abs(np.diff(evaluate(segments[:, None], np.linspace(0, 1, 5))[0])).sum(axis=1)
    nodes = [0]
    for number, length in enumerate(lengths[: count - 1].tolist(), 1):
        first, expected = nodes[-1] + 1, arc[nodes[-1]] + length
        stop = min(max(int(np.searchsorted(arc, expected + length + 3)), first + 1), len(guide) - count + number)
        costs = np.abs(guide[first:stop] - segments[number, 0]) + 0.15 * np.abs(arc[first:stop] - expected)
        nodes.append(first + int(costs.argmin()))
    curve.guide, curve.nodes, curve.tries = guide, [*nodes, len(guide) - 1], [0] * count
    return marks


def _tighten(curve: _Curve, marks: Mask) -> dict[int, complex]:
    """Bring each marked segment nearer to the guide. Returns the new places of the curve's own ends, 0 and -1."""
    guide, nodes, tries = curve.guide, curve.nodes, curve.tries
    assert guide is not None and nodes is not None and tries is not None
    pieces, moved = list(curve.segments[:, None]), dict[int, complex]()
    for place in np.flatnonzero(marks)[::-1].tolist():
        old, points = pieces[place][0], guide[nodes[place] : nodes[place + 1] + 1]
        tolerance, pull = TRIES[min(tries[place], len(TRIES) - 1)]
        cuts, new = _follow(points, tolerance)
        if len(new) == 1 and np.abs(new[0, ::3] - old[::3]).max() < 1 and pull < 1:
            # A line stays one, and a cubic's handles are not drawn onto its ends.
            shifts = (new[0] - old)[[0, 0, 3, 3]] if is_line(old) or is_line(new[0]) else new[0] - old
            new = (old + pull * shifts)[None]
        new = new.round(DECIMALS)
        if len(new) == 1 and (new == old).all() and tries[place] >= len(TRIES):
            continue
        for end, beside in ((0, place - 1), (-1, place + 1)):
            if 0 <= beside < len(pieces):
                _move_end(pieces[beside], -1 - end, new[end, end])
            elif new[end, end] != old[end]:
                moved[end] = new[end, end]
        pieces[place], curve.fresh = new, True
        nodes[place : place + 1] = [nodes[place] + cut for cut in cuts[:-1]]
        tries[place : place + 1] = [tries[place] + 1] * len(new)
    curve.segments = np.concatenate(pieces)
    return moved


def _follow(points: Array, tolerance: float) -> tuple[list[int], Array]:
    """Segments that keep within `tolerance` of a polyline, and the points where they meet.

    The scheme is Schneider's: try a line and then a cubic, and split at the furthest point if neither will do.
    """
    pairs = as_pairs(points)
    misses = distance_to_segment(pairs, pairs[0], pairs[-1])
    if len(points) == 2 or (misses.max() < tolerance / 2 and points[0] != points[-1]):
        return [0, len(points) - 1], lines(points[:1], points[-1:])
    if len(points) > 4 and tolerance and points[0] != points[-1]:
        arc = np.append(0, np.cumsum(np.abs(np.diff(points)) + 1e-9))
        cubic, t = fit_between(points[:1], points[-1:], np.zeros(len(points), np.intp), points, arc / arc[-1])
        if np.abs(evaluate(cubic, t)[0] - points).max() < tolerance and np.abs(np.diff(cubic)).sum() < 1.5 * arc[-1]:
            return [0, len(points) - 1], cubic
    cut = 1 + int(misses[1:-1].argmax()) if misses.max() else len(points) // 2
    (before, first), (after, second) = _follow(points[: cut + 1], tolerance), _follow(points[cut:], tolerance)
    return before + [cut + place for place in after[1:]], np.concatenate([first, second])


def _move_end(segments: Array, end: int, place: complex) -> None:
    """Put the start of some segments (`end` is 0) or their end (-1) at a place. The handle goes with it."""
    handle = 1 if end == 0 else 2
    segments[end, handle] = np.round(segments[end, handle] - segments[end, end] + place, DECIMALS)
    segments[end, end] = place
