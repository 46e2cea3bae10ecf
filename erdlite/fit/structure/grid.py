"""The grid: lines and boxes that were drawn on whole pixels, as in icons, charts and screenshots.

A straight edge that falls within a pixel makes two steps the same way, into that pixel and out of it. One that was
drawn on the grid makes a single step. A hairline can do that by chance, so the picture as a whole must show the habit.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.edges.filters import channel_mean, extreme
from erdlite.fit.observation import Observation

LEAST_STEP, UNLIKE = 5.0, 3.0  #: in levels: of an edge, and between two colours
EVEN = 0.15  #: along a straight edge, the step changes by less than this share
EXACT = 0.03  #: and by less than this along one that shows the habit, which rules out the top of a wide curve
SECOND_STEP = 0.1  #: a step is single if those beside it go on by less than this share of it
LONG, SHORT = 6, 3  #: edges of so many pixels show the habit, and are then taken to be on the grid
HABIT = 0.45  #: the share of long edges, by length and strength, that must be single steps
EVIDENCE = 400.0  #: and by how much more, in pixels times levels
FEWEST = 3  #: and there must be so many of them
NEAR = 16  #: short edges count within so many pixels of a long one
STACKED = 3  #: beside a line on the grid, so many more steps are taken to be on it: a highlight, or a shadow
RULE = 13  #: an edge of so many pixels is part of a rule or a box, and not of a letter


@dataclass(frozen=True, eq=False)
class PixelGrid:
    """The borders between pixels that edges lie on. Border `i` comes just before pixel `i`."""

    upright: Mask  #: (height, width + 1)
    level: Mask  #: (height + 1, width)

    def ruled(self, picture: Picture) -> Mask:
        """The pixels beside long edges, and ticks of the same colour on them. Like a plateau, each holds one colour."""
        upright, level = (_in_runs(borders[1:] & borders[:-1], RULE) for borders in (self.upright, self.level.T))
        ruled = upright[:, 1:] | upright[:, :-1] | level.T[1:] | level.T[:-1]
        across, down = (channel_mean(np.diff(picture, axis=axis) ** 2) < LEAST_STEP**2 for axis in (1, 0))
        for _ in range(RULE // 2):
            for joined, before, after in ((across, ruled[:, :-1], ruled[:, 1:]), (down, ruled[:-1], ruled[1:])):
                before |= after & joined
                after |= before & joined
        return ruled

    @property
    def polylines(self) -> list[Floats]:
        """Each border as a line to draw."""
        upright, level = (np.argwhere(borders)[:, None, ::-1] - 0.5 for borders in (self.upright, self.level))
        return [*(upright + np.array([(0, 0), (0, 1)])), *(level + np.array([(0, 0), (1, 0)]))]

    def outside(self, mask: Mask) -> "PixelGrid":
        """Without the borders that touch the given pixels."""
        upright, level = self.upright.copy(), self.level.copy()
        upright[:, 1:-1] &= ~(mask[:, 1:] | mask[:, :-1])
        level[1:-1] &= ~(mask[1:] | mask[:-1])
        return PixelGrid(upright, level)


def find_grid(observation: Observation) -> PixelGrid | None:
    planes = np.ascontiguousarray(observation.picture.transpose(2, 0, 1))
    noise = float(observation.noise.mean())
    upright, level = _Steps.of(planes, noise), _Steps.of(planes.swapaxes(1, 2), noise)
    singles = sum(float(steps.heights[steps.long & steps.telling].sum()) for steps in (upright, level))
    total = sum(float(steps.heights[steps.long & (steps.telling | ~steps.single)].sum()) for steps in (upright, level))
    rules = [steps.long & steps.telling for steps in (upright, level)]
    if singles <= HABIT * total + EVIDENCE or sum(np.count_nonzero(rule[1:] & ~rule[:-1]) for rule in rules) < FEWEST:
        return None
    near = extreme(rules[0][:, 1:] | rules[1].T[1:], NEAR, np.maximum)
    return PixelGrid(upright.borders(), level.borders().T).outside(~near)


@dataclass(frozen=True, eq=False)
class _Steps:
    """The steps from each column of pixels to the next."""

    heights: Floats
    single: Mask
    even: Mask  #: whether each is like the one below it
    long: Mask  #: whether it is part of a long edge that is quite straight
    telling: Mask  #: whether it is single, and is no side of two like columns, which a hairline might leave too

    @staticmethod
    def of(planes: Floats, noise: float) -> "_Steps":
        steps = np.pad(np.diff(planes, axis=2), ((0, 0), (0, 0), (1, 1)))
        squares, overlaps = _dot(steps, steps), np.pad(_dot(steps[..., 1:], steps[..., :-1]), ((0, 0), (1, 1)))
        single = np.maximum(overlaps[:, 1:], overlaps[:, :-1]) < SECOND_STEP * squares
        telling = single & ~_straddling(steps, squares, -1)
        single &= ~_straddling(steps, squares, UNLIKE**2)
        changes = np.diff(steps, axis=1)
        change, strong = _dot(changes, changes), squares[1:] > (LEAST_STEP + 3 * noise) ** 2
        even, exact = (strong & (change < share**2 * squares[1:]) for share in (EVEN, EXACT))
        return _Steps(np.sqrt(squares), single, even, _in_runs(exact, LONG), telling)

    def borders(self) -> Mask:
        straight, found = _in_runs(self.even, SHORT), _in_runs(self.even & self.single[1:] & self.single[:-1], SHORT)
        for _ in range(STACKED):
            beside = np.pad(found, ((0, 0), (1, 1)))
            found |= straight & (beside[:, 2:] | beside[:, :-2])
        return found


def _straddling(steps: Floats, squares: Floats, unlike: float) -> Mask:
    """The outer steps of two columns on flat ground that differ by a square of over `unlike`, as under a hairline."""
    total, beyond = steps[..., :-2] + steps[..., 1:-1] + steps[..., 2:], np.pad(squares, ((0, 0), (1, 1)))
    uneven = np.maximum(_dot(total, total), np.maximum(beyond[:, :-4], beyond[:, 4:]))
    lines = (uneven < EVEN**2 * np.minimum(squares[:, :-2], squares[:, 2:])) & (squares[:, 1:-1] > unlike)
    outer: Mask = np.pad(lines, ((0, 0), (0, 2))) | np.pad(lines, ((0, 0), (2, 0)))
    return outer


def _dot(one: Floats, other: Floats) -> Floats:
    products: Floats = (one * other).sum(axis=0) / len(one)
    return products


def _in_runs(joined: Mask, length: int) -> Mask:
    """Given whether each row is joined to the next, which rows are in a run of `length` or more."""
    rows = len(joined) + 1
    found = np.zeros((rows, joined.shape[1]), np.bool_)
    if (count := rows - length + 1) > 0:
        starts = np.logical_and.reduce([joined[shift : shift + count] for shift in range(length - 1)])
        for shift in range(length):
            found[shift : shift + count] |= starts
    return found
