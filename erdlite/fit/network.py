"""The curves of a drawing as one planar graph, in which curves that meet share a point."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, stable_order, unroll
from erdlite.fit.plane import Points, unit
from erdlite.fit.selection import winners
from erdlite.mesh.predicates import as_pairs, dot


@dataclass(frozen=True, eq=False)
class Network:
    """Points and the links between them. A point with no link is a free vertex of the mesh.

    Link `e` has two arms: arm `2e` leaves its first point, and arm `2e + 1` leaves its second.
    """

    points: Points
    links: Ints  #: (E, 2)
    sides: Floats  #: (E, 2, channels), the colour beside each arm, on the side of `1j * direction`

    @staticmethod
    def empty(channels: int) -> "Network":
        return Network(np.empty(0, np.complex128), np.empty((0, 2), np.intp), np.empty((0, 2, channels)))

    @cached_property
    def origins(self) -> Ints:
        """The point that each arm leaves."""
        return self.links.ravel()

    @cached_property
    def targets(self) -> Ints:
        """The point that each arm reaches."""
        return self.links[:, ::-1].ravel()

    @cached_property
    def spans(self) -> Points:
        """Each arm as a vector."""
        return self.points[self.targets] - self.points[self.origins]

    @cached_property
    def directions(self) -> Points:
        return unit(self.spans)

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.origins, minlength=len(self.points))

    @property
    def contrasts(self) -> Floats:
        """The root mean square jump in colour across each link."""
        contrasts: Floats = np.sqrt(((self.sides[:, 0] - self.sides[:, 1]) ** 2).mean(axis=1))
        return contrasts

    @cached_property
    def bends(self) -> Ints:
        """(B, 2) pairs of arms along which a curve runs through a point. At a junction, the straightest pair."""
        arms = np.flatnonzero(self.degrees[self.origins] > 2)
        arms = arms[stable_order(self.origins[arms])]
        later = np.searchsorted(self.origins[arms], self.origins[arms], "right") - np.arange(len(arms)) - 1
        first, rank = unroll(later)
        pairs = np.stack([first, first + rank + 1], axis=1)
        straightest = winners(pairs, dot(*unit(self.spans[arms])[pairs.T]), len(arms))
        return np.concatenate([self.plain_bends, arms[pairs[straightest]]])

    @cached_property
    def plain_bends(self) -> Ints:
        """The bends that are not at junctions."""
        arms = np.flatnonzero(self.degrees[self.origins] == 2)
        return arms[stable_order(self.origins[arms])].reshape(-1, 2)

    @cached_property
    def partners(self) -> Ints:
        """For each arm, the other arm of its bend, or -1."""
        partners = np.full(self.links.size, -1, np.intp)
        partners[self.bends] = self.bends[:, ::-1]
        return partners

    @cached_property
    def next_arms(self) -> tuple[Ints, Ints]:
        """The arms before and after each one on the same side of its curve. Where the curve ends, the arm itself."""
        arms, partners = np.arange(self.links.size), self.partners
        return np.where(partners >= 0, partners ^ 1, arms), np.where(partners >= 0, partners, arms ^ 1)[arms ^ 1]

    def with_points(self, points: Points) -> "Network":
        return Network(points, self.links, self.sides)

    def with_links(self, keep: Mask) -> "Network":
        """Keep some links, and drop the points that the others leave bare."""
        thinned = Network(self.points, self.links[keep], self.sides[keep])
        return thinned.without((thinned.degrees == 0) & (self.degrees > 0))

    def without(self, dropped: Mask) -> "Network":
        """Drop some points, which no link uses."""
        return Network(self.points[~dropped], (np.cumsum(~dropped) - 1)[self.links], self.sides)

    def adding(self, points: Points) -> "Network":
        return self.with_points(np.concatenate([self.points, points]))

    def joined(self, other: "Network") -> "Network":
        links = np.concatenate([self.links, other.links + len(self.points)])
        return Network(np.concatenate([self.points, other.points]), links, np.concatenate([self.sides, other.sides]))

    @property
    def polylines(self) -> list[Floats]:
        """Each link as a line to draw."""
        return list(as_pairs(self.points[self.links]))

    @property
    def junctions(self) -> Floats:
        return as_pairs(self.points[self.degrees > 2])
