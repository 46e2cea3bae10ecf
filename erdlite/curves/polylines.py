"""Many polylines in one array, so that a single NumPy call works on all of them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Floats, Ints, Mask, unroll


@dataclass(frozen=True, eq=False)
class Polylines:
    """Polylines laid end to end. Each has two points or more, and a closed one ends on its first point.

    >>> [line.tolist() for line in Polylines.of([[(0, 0), (2, 1)]])]
    [[[0.0, 0.0], [2.0, 1.0]]]
    """

    points: Floats  #: (n, 2) float64, x and y
    sizes: Ints  #: the number of points in each polyline

    @staticmethod
    def of(lines: Iterable[ArrayLike]) -> "Polylines":
        arrays = [np.asarray(line, np.float64) for line in lines]
        return Polylines(np.concatenate([np.empty((0, 2)), *arrays]), np.array([len(a) for a in arrays], np.intp))

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[Floats]:
        return (self.points[start:stop] for start, stop in pairwise([0, *(self.last + 1)]))

    @property
    def last(self) -> Ints:
        """Where each polyline ends in `points`."""
        return np.cumsum(self.sizes, dtype=np.intp) - 1

    @property
    def first(self) -> Ints:
        """Where each polyline starts in `points`."""
        return self.last - self.sizes + 1

    @property
    def owner(self) -> Ints:
        """The polyline of each point."""
        return unroll(self.sizes)[0]

    @property
    def ends(self) -> Mask:
        """Whether each point is the first or the last of its polyline."""
        ends = np.zeros(len(self.points), np.bool_)
        ends[self.first] = ends[self.last] = True
        return ends

    def neighbours(self) -> tuple[Ints, Ints]:
        """The point before and the point after each one. A loop wraps round; an open end is its own neighbour."""
        first, last = self.first, self.last
        closed = (self.points[first] == self.points[last]).all(axis=1)
        before, after = np.arange(len(self.points)) - 1, np.arange(len(self.points)) + 1
        before[first], after[last] = np.where(closed, last - 1, first), np.where(closed, first + 1, last)
        return before, after

    def with_points(self, keep: Mask) -> "Polylines":
        """The same polylines through only some of their points, which must include the ends."""
        return Polylines(self.points[keep], np.bincount(self.owner[keep], minlength=len(self)))

    def with_lines(self, keep: Mask) -> "Polylines":
        """Only some of the polylines."""
        return Polylines(self.points[keep[self.owner]], self.sizes[keep])

    def segments(self) -> Ints:
        """Every segment, as two rows of `points`."""
        starts = np.delete(np.arange(len(self.points)), self.last)
        return np.stack([starts, starts + 1], axis=1)
