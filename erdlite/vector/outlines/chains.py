"""The polylines that are to become curves, laid end to end so that one NumPy call works on them all."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, unroll


@dataclass(frozen=True, eq=False)
class Chains:
    points: Array  #: complex. A loop ends on its first point
    sizes: Ints  #: the number of points in each chain
    loops: Mask  #: the chains that have no ends
    #: For the link that leaves each point, the squared contrast across it: moving a length l of it by d adds
    #: weight × l × d² to the picture's squared error.
    weights: Floats
    noise: float = 0.0  #: how far the points may be from the true curve, in pixels

    @cached_property
    def last(self) -> Ints:
        return np.cumsum(self.sizes, dtype=np.intp) - 1

    @cached_property
    def first(self) -> Ints:
        return self.last - self.sizes + 1

    @cached_property
    def owner(self) -> Ints:
        return unroll(self.sizes)[0]

    @cached_property
    def lengths(self) -> Floats:
        """Of the link that leaves each point. The last point of a chain has none."""
        lengths = np.abs(np.diff(self.points, append=0))
        lengths[self.last] = 0
        return lengths + 1e-6

    @cached_property
    def arc(self) -> Floats:
        """The length of all the links before each point."""
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def _own(self) -> tuple[Ints, Ints, Mask]:
        """For each point, its chain's first point and number of links, and whether that is a loop."""
        return self.first[self.owner], self.sizes[self.owner] - 1, self.loops[self.owner]

    def part(self, first: int, stop: int) -> "Chains":
        points, chains = np.s_[self.first[first] : self.last[stop - 1] + 1], np.s_[first:stop]
        return Chains(self.points[points], self.sizes[chains], self.loops[chains], self.weights[points], self.noise)

    def shifted(self, steps: int | Ints) -> Ints:
        """The point so many steps on from each: round a loop, and otherwise no further than the end."""
        first, links, in_loop = self._own
        place = np.arange(len(self.points)) - first + steps
        return first + np.where(in_loop, place % links, np.minimum(np.maximum(place, 0), links))

    def turns(self, steps: int) -> Floats:
        """The angle by which each chain turns at each point, between chords of so many links."""
        before, after = self.points[self.shifted(-steps)], self.points[self.shifted(steps)]
        angles: Floats = np.angle((after - self.points) * (self.points - before).conj() + 1e-12)
        return angles
