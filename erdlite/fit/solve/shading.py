"""The terms of the fit that involve the values alone: pixels that no tear crosses, and the flatness prior."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.fit.solve.priors.flatness import stiffness
from erdlite.fit.solve.sparse import Sparse

HOLD = 1e-4  #: keeps a value that nothing else bears on where it is


@dataclass(frozen=True, eq=False)
class Shading:
    """Normal equations, the same for each channel: (diagonal + ties) × change = right_side."""

    diagonal: Floats
    ties: Sparse
    right_side: Floats  #: (channels, wedges)

    def with_springs(self, springs: Floats, offsets: Floats) -> "Shading":
        """With each value drawn to where it would be after its offset."""
        return Shading(self.diagonal + springs, self.ties, self.right_side + springs * offsets)


def sum_faces(
    estimate: MeshEstimate, means: PixelMeans, residual: Floats, weights: Floats
) -> tuple[Floats, Floats, Floats]:
    """Weighted sums over each face's pixels, for each corner: of its share, of its share times the next corner's,
    and of its share times the residual. The shapes are (3F,), (3F,) and (channels, 3F).
    """
    # Pixels of one face come in runs, which can be summed at once. The runs are far fewer than the pixels.
    runs = np.flatnonzero(np.diff(means.owners, prepend=-1))
    owners = means.owners[runs]

    def by_corner(terms: Floats) -> Floats:
        return sum_by(owners, np.add.reduceat(terms, runs, axis=1).T, len(estimate.faces)).ravel()

    weighted = means.shares * weights
    right_sides = np.stack([by_corner(weighted * plane) for plane in residual])
    return by_corner(weighted), by_corner(weighted * means.shares[[1, 2, 0]]), right_sides


def shading_terms(
    estimate: MeshEstimate, means: PixelMeans, residual: Floats, weights: Floats, flatness: float
) -> Shading:
    masses, couplings, right_sides = sum_faces(estimate, means, residual, weights)
    count = estimate.values.shape[1]
    starts, ends = estimate.wedges.ravel(), estimate.wedges[:, [1, 2, 0]].ravel()
    diagonal, right_side = sum_by(starts, masses, count) + HOLD, sum_by(starts, right_sides.T, count).T

    edges, shared = _distinct_edges(estimate)
    couplings = couplings[edges] + np.where(shared, couplings[estimate.twins[edges]], 0)
    starts, ends, points = starts[edges], ends[edges], estimate.network.points
    lengths = np.abs(points[estimate.faces.ravel()[edges]] - points[estimate.faces[:, [1, 2, 0]].ravel()[edges]])
    rises = estimate.values[:, ends] - estimate.values[:, starts]
    springs = stiffness(rises, lengths, flatness)
    right_side += sum_by(starts, (springs * rises).T, count).T - sum_by(ends, (springs * rises).T, count).T

    # A face's three shares add up to 1, so its pixels act as a mass at each corner less a spring along each side.
    springs = springs - couplings
    diagonal += sum_by(starts, springs, count) + sum_by(ends, springs, count)
    return Shading(
        diagonal, Sparse.of((count, count), [(starts, ends, -springs), (ends, starts, -springs)]), right_side
    )


def _distinct_edges(estimate: MeshEstimate) -> tuple[Ints, Mask]:
    """One half-edge of each pair that joins the same two wedges, with all the others, and which are of such pairs."""
    shared = estimate.twins >= 0
    shared[estimate.arm_edges] = False
    edges = np.flatnonzero(~shared | (estimate.twins > np.arange(len(shared))))
    return edges, shared[edges]
