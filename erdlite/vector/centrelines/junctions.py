"""Joining branches into strokes as a hand would draw them: straight on through each junction and crossing.

A skeleton bends towards a junction, and splits a crossing into two. So each branch is cut back to where it is
undisturbed, and those that point at each other are joined across the gap.
"""

import cmath
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Array
from erdlite.edges.neighbours import label_graph
from erdlite.vector.centrelines.skeleton import Branch
from erdlite.vector.outlines.bezier import evaluate

#: A branch's number, and 0 for its start or 1 for its end.
End: TypeAlias = tuple[int, int]

# All are tuned on drawn junctions and crossings, and by eye on handwriting.
SPUR_LENGTH = 1.0  #: line radii; a dead end that reaches less far out of its junction is a corner or a bump
DISTURBED_RADII = 2.0  #: how far from a junction its branches are bent, in radii of the junction
FREE_END_RADII = 1.0  #: how far from a free end a branch may be bent, in radii of the line
CORNER_SCALES = 2.0, 5.0  #: line radii; the two reaches over which a corner's turn is measured
CORNER_TURN = 0.9  #: radians; the least turn of a corner, over the longer reach
CORNER_SHARE = 0.62  #: of that turn that it makes within the shorter reach
STRAIGHT_ON = 0.75  #: radians; two branches that turn by less are one stroke
CROSSING_TURN = 1.0  #: radians; the same for a crossing, whose lines may curve while they overlap
CROSSING_LENGTH = 14.0  #: line radii; the longest overlap of two lines that cross


@dataclass(frozen=True)
class _Arm:
    """A branch as it comes to a junction."""

    end: End
    cut: int  #: how many of its points are dropped
    tip: complex  #: the last that is kept
    heading: complex  #: towards the junction


def join_branches(branches: list[Branch]) -> list[Branch]:
    """The strokes. A closed one ends on its first point."""
    branches = _pruned(branches)
    forks = {place for place, ends in _meetings(branches).items() if len(ends) > 2}
    branches = [part for branch in branches for part in _split_at_corners(branch, forks)]
    junctions, inner = _junctions(branches)
    cuts: dict[End, int] = {}
    onward: dict[End, tuple[End | None, Array]] = {}  # the end that each leads to, and the points between
    for ends in junctions:
        arms = [_arm(branches, end) for end in ends]
        cuts |= {arm.end: arm.cut for arm in arms}
        middle = np.mean([_from(branches, end).points[0] for end in ends])
        onward |= _connect(arms, middle, max(float(_from(branches, end).radii[0]) for end in ends))
    for place, ends in _meetings(branches).items():
        if len(ends) == 1:  # thinning may leave a hook at a free end, so the line is carried straight on
            arm = _arm(branches, ends[0], FREE_END_RADII)
            reach = max(((place - arm.tip) * arm.heading.conjugate()).real, 0)
            cuts[arm.end], onward[arm.end] = (
                arm.cut,
                (None, arm.tip + arm.heading * np.linspace(0, reach, arm.cut + 1)[1:]),
            )

    def walk(end: End | None) -> Iterator[Branch]:
        while end and end[0] not in done:
            done.add(end[0])
            branch, far = _from(branches, end), (end[0], 1 - end[1])
            kept = np.s_[cuts.get(end, 0) : len(branch.points) - cuts.get(far, 0)]
            end, between = onward.get(far, (None, np.empty(0)))
            yield Branch(branch.points[kept], branch.radii[kept])
            yield Branch(between, np.full(len(between), np.nan))

    done, strokes = set(inner), []
    ends = [(number, side) for number in range(len(branches)) for side in (0, 1)]
    for end in sorted(ends, key=lambda end: onward.get(end, (None,))[0] is not None):  # loops are what is left at last
        if end[0] not in done:
            other, lead = onward.get(end, (None, np.empty(0)))
            lead = lead[:0] if other else lead[::-1]
            parts = [Branch(lead, np.full(len(lead), np.nan)), *walk(end)]
            parts += [Branch(parts[1].points[:1], parts[1].radii[:1])] * (other is not None)
            strokes.append(Branch(*(np.concatenate([getattr(p, name) for p in parts]) for name in ("points", "radii"))))
    return strokes


def _from(branches: list[Branch], end: End) -> Branch:
    """A branch, starting from this end."""
    branch = branches[end[0]]
    return Branch(branch.points[::-1], branch.radii[::-1]) if end[1] else branch


def _meetings(branches: list[Branch]) -> dict[complex, list[End]]:
    meetings = defaultdict(list)
    for number, branch in enumerate(branches):
        for side in (0, 1) if len(branch.points) > 1 else ():
            meetings[complex(branch.points[-side])].append((number, side))
    return meetings


def _pruned(branches: list[Branch]) -> list[Branch]:
    """Without spurs. Each junction keeps two branches at least, so that no stroke is shortened."""
    meetings, spurs = _meetings(branches), set[int]()
    for ends in meetings.values():
        reaches = []
        for end in ends if len(ends) > 2 else ():
            branch = _from(branches, end)
            if len(meetings[complex(branch.points[-1])]) == 1:
                reaches.append(((branch.length + branch.radii[-1] - 0.5) / branch.radii[0] - 1, end[0]))
        short = [number for reach, number in sorted(reaches) if reach < SPUR_LENGTH]
        # Two spurs at the end of a line are the corners of a square cap.
        spurs.update(short if len(short) == len(ends) - 1 else short[: len(ends) - 2])
    return [branch for number, branch in enumerate(branches) if number not in spurs]


def _split_at_corners(branch: Branch, attached: set[complex]) -> list[Branch]:
    """A skeleton rounds a corner off. Cut there, it is rebuilt as a junction of two branches is.

    A loop that starts at one of the `attached` places keeps its ends there.
    """
    points, closed = (
        branch.points,
        bool(branch.points[0] == branch.points[-1]) and complex(branch.points[0]) not in attached,
    )
    near, far = (round(radii * float(np.median(branch.radii)) + 1) for radii in CORNER_SCALES)
    if len(points) <= 2 * far + 1:
        return [branch]
    places = np.arange(len(points) - 1) if closed else np.arange(far, len(points) - far)
    count = len(points) - closed

    def turns(reach: int) -> Array:
        before, here, after = (points[(places + step) % count] for step in (-reach, 0, reach))
        return np.asarray(np.abs(np.angle((after - here) * (here - before).conj())))

    # Along an arc the turn grows in proportion to the reach. At a corner it is nearly the same at both.
    sharpness = turns(near) * ((turns(far) > CORNER_TURN) & (turns(near) > CORNER_SHARE * turns(far)))
    corners: list[int] = []
    for place in places[np.argsort(-sharpness)][: np.count_nonzero(sharpness)].tolist():
        if all(far < abs(place - other) < count - far * closed for other in corners):
            corners.append(place)
    stops = [0, *sorted(set(corners) - {0}), len(points) - 1]
    if closed and corners:  # from corner to corner, all the way round
        stops = [*sorted(corners), min(corners) + count]
    return [Branch(*(part[np.arange(a, b + 1) % count] for part in (points, branch.radii))) for a, b in pairwise(stops)]


def _junctions(branches: list[Branch]) -> tuple[list[list[End]], set[int]]:
    """The ends that meet at each junction, and the short branches that lie within one."""
    meetings = [ends for ends in _meetings(branches).values() if len(ends) > 1]
    place = {end: number for number, ends in enumerate(meetings) for end in ends}
    inner = set()
    for number, branch in enumerate(branches):
        if (number, 0) not in place or (number, 1) not in place or place[number, 0] == place[number, 1]:
            continue
        sides = [[end for end in meetings[place[number, side]] if end[0] != number] for side in (0, 1)]
        if min(map(len, sides)) > 1 and (
            branch.length < branch.radii[0] + branch.radii[-1] or _is_crossing(branches, branch, sides)
        ):
            inner.add(number)
    links = np.array([[place[number, 0], place[number, 1]] for number in inner], np.intp).reshape(-1, 2)
    junctions: dict[int, list[End]] = defaultdict(list)
    for ends, leader in zip(meetings, label_graph(len(meetings), *links.T).tolist(), strict=True):
        junctions[leader] += [end for end in ends if end[0] not in inner]
    return [ends for ends in junctions.values() if ends], inner


def _is_crossing(branches: list[Branch], bridge: Branch, sides: list[list[End]]) -> bool:
    """Whether a branch between two forks is the overlap of two lines that cross at a shallow angle."""
    if list(map(len, sides)) != [2, 2]:
        return False
    radius = min(float(np.median(branches[end[0]].radii)) for ends in sides for end in ends)
    if bridge.length > CROSSING_LENGTH * radius:
        return False
    (a, b), (c, d) = ([_arm(branches, end, 1.5 * DISTURBED_RADII) for end in ends] for ends in sides)
    return min(max(_turn(a, c), _turn(b, d)), max(_turn(a, d), _turn(b, c))) < CROSSING_TURN


def _arm(branches: list[Branch], end: End, radii: float = DISTURBED_RADII) -> _Arm:
    branch = _from(branches, end)
    arc = np.append(0, np.cumsum(np.abs(np.diff(branch.points))))
    cut = min(
        int(np.searchsorted(arc, radii * max(branch.radii[0], np.median(branch.radii)) + 1)), (len(arc) - 1) * 2 // 5
    )
    behind = min(int(np.searchsorted(arc, arc[cut] + 3 * branch.radii[cut] + 2)), len(arc) - 1)
    if branch.points[0] == branch.points[-1]:
        behind = max(min(behind, len(arc) // 2), cut + 1)
    heading = complex(branch.points[cut] - branch.points[behind])
    return _Arm(end, cut, complex(branch.points[cut]), heading / (abs(heading) + 1e-12))


def _turn(one: _Arm, other: _Arm) -> float:
    """The angle through which a pen turns on the way from one arm into the other."""
    chord = other.tip - one.tip or one.heading
    return abs(cmath.phase(chord * one.heading.conjugate())) + abs(cmath.phase(-other.heading * chord.conjugate()))


def _connect(arms: list[_Arm], middle: complex, radius: float) -> dict[End, tuple[End | None, Array]]:
    """Pair off the arms, the straightest first. The others end on a stroke that passes, or else where they meet."""
    onward: dict[End, tuple[End | None, Array]] = {}
    passing, most_turn = [], CROSSING_TURN if len(arms) == 4 else STRAIGHT_ON
    for one, other in sorted(combinations(arms, 2), key=lambda pair: _turn(*pair)):
        if one.end not in onward and other.end not in onward and _turn(one, other) < most_turn:
            third = abs(other.tip - one.tip) / 3
            controls = np.array([one.tip, one.tip + third * one.heading, other.tip + third * other.heading, other.tip])
            passing.append(evaluate(controls, np.linspace(0, 1, int(3 * third) + 3))[0])
            onward[one.end], onward[other.end] = (other.end, passing[-1][1:-1]), (one.end, passing[-1][-2:0:-1])

    left, meeting = [arm for arm in arms if arm.end not in onward], _meeting_point(arms, middle, radius)
    for arm in left:
        goal = meeting
        if passing:
            ahead = np.concatenate(passing)
            local = (ahead - arm.tip) * arm.heading.conjugate()
            goal = ahead[(np.abs(local.imag) + 0.2 * np.abs(ahead - meeting)).argmin()]
        onward[arm.end] = None, np.linspace(arm.tip, goal, int(abs(goal - arm.tip)) + 2)[1:]
    if not passing and len(left) > 1:  # a corner, which needs no lift of the pen
        one, other = min(combinations(left, 2), key=lambda pair: _turn(*pair))
        between = np.append(onward[one.end][1], onward[other.end][1][-2::-1])
        onward[one.end], onward[other.end] = (other.end, between), (one.end, between[::-1])
    return onward


def _meeting_point(arms: list[_Arm], middle: complex, radius: float) -> complex:
    """The point nearest to all the arms' lines, by least squares, within a radius of the skeleton's own junction."""
    normals = np.array([(-arm.heading.imag, arm.heading.real) for arm in arms])
    offsets = np.array([((arm.tip - middle) * arm.heading.conjugate()).imag for arm in arms])
    shift = complex(*np.linalg.solve(normals.T @ normals + 0.02 * np.eye(2), normals.T @ offsets))
    return middle + shift * min(1, radius / (abs(shift) + 1e-9))
