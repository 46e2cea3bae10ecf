"""The grid: lines and boxes that were drawn on whole pixels, as in icons, charts and screenshots.

A straight edge that falls within a pixel makes two steps the same way, into that pixel and out of it. One that was
drawn on the grid makes a single step. A hairline can do that by chance, so the picture as a whole must show the habit.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, Picture
from erdlite.fit.capture.noise_estimation import channel_mean
from erdlite.fit.observation import Observation

LEAST_STEP = 5.0  #: in levels
EVEN = 0.15  #: along a straight edge, the step changes by less than this share
SECOND_STEP = 0.1  #: a step is single if those beside it go on by less than this share of it
LONG, SHORT = 6, 3  #: edges of so many pixels show the habit, and are then taken to be on the grid
HABIT = 0.45  #: the share of long edges, by length and strength, that must be single steps
EVIDENCE = 1000.0  #: and by how much more, in pixels times levels
STACKED = 3  #: beside a line on the grid, so many more steps are taken to be on it: a highlight, or a shadow
RULE = 13  #: an edge of so many pixels is part of a rule or a box, and not of a letter


@dataclass(frozen=True, eq=False)
class Grid:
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

    def outside(self, mask: Mask) -> "Grid":
        """Without the borders that touch the given pixels."""
        upright, level = self.upright.copy(), self.level.copy()
        upright[:, 1:-1] &= ~(mask[:, 1:] | mask[:, :-1])
        level[1:-1] &= ~(mask[1:] | mask[:-1])
        return Grid(upright, level)


def find_grid(observation: Observation) -> Grid | None:
    planes = np.ascontiguousarray(observation.picture.transpose(2, 0, 1))
    borders, singles, total = [], 0.0, 0.0
    for lines, noise in ((planes, observation.noise), (planes.swapaxes(1, 2), observation.noise.T)):
        steps = np.pad(np.diff(lines, axis=2), ((0, 0), (0, 0), (1, 1)))
        squares, overlaps = _dot(steps, steps), np.pad(_dot(steps[..., 1:], steps[..., :-1]), ((0, 0), (1, 1)))
        single = np.maximum(overlaps[:, 1:], overlaps[:, :-1]) < SECOND_STEP * squares
        changes = np.diff(steps, axis=1)
        even = (_dot(changes, changes) < EVEN**2 * squares[1:]) & (squares[1:] > (LEAST_STEP + 3 * noise.mean()) ** 2)
        long = np.sqrt(squares) * _in_runs(even, LONG)
        singles, total = singles + float(long[single].sum()), total + float(long.sum())
        straight, found = _in_runs(even, SHORT), _in_runs(even & single[1:] & single[:-1], SHORT)
        for _ in range(STACKED):
            beside = np.pad(found, ((0, 0), (1, 1)))
            found |= straight & (beside[:, 2:] | beside[:, :-2])
        borders.append(found)
    return Grid(borders[0], borders[1].T) if singles > HABIT * total + EVIDENCE else None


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
