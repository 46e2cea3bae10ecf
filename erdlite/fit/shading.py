"""The terms of the fit that involve the values alone: pixels that no tear crosses, and the wish for flat colour."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.fit.draft import Draft
from erdlite.fit.means import Means
from erdlite.fit.sparse import Sparse

FLAT = 0.15  #: the stiffness of the spring between two values a pixel apart
GIVE = 2.0  #: a spring gives way when its values differ by more levels than this
YIELDING = 0.8  #: and how fast: 0.5 would make the cost grow as the difference, and 1 as its logarithm
HOLD = 1e-4  #: keeps a value that nothing else bears on where it is


@dataclass(frozen=True, eq=False)
class Shading:
    """Normal equations, the same for each channel: (diagonal + ties) × change = pull."""

    diagonal: Floats
    ties: Sparse
    pull: Floats  #: (channels, wedges)


def sum_faces(draft: Draft, means: Means, residual: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """Weighted sums over each face's pixels, for each corner: of its share, of its share times the next corner's,
    and of its share times the residual. The shapes are (3F,), (3F,) and (channels, 3F).
    """
    # Pixels of one face come in runs, which can be summed at once. The runs are far fewer than the pixels.
    runs = np.flatnonzero(np.diff(means.owners, prepend=-1))
    owners = means.owners[runs]

    def by_corner(terms: Floats) -> Floats:
        return sum_by(owners, np.add.reduceat(terms, runs, axis=1).T, len(draft.faces)).ravel()

    weighted = means.shares * weights
    pulls = np.stack([by_corner(weighted * plane) for plane in residual])
    return by_corner(weighted), by_corner(weighted * means.shares[[1, 2, 0]]), pulls


def shading_terms(draft: Draft, means: Means, residual: Floats, weights: Floats, flatness: float) -> Shading:
    masses, couplings, pulls = sum_faces(draft, means, residual, weights)
    count = draft.values.shape[1]
    starts, ends = draft.wedges.ravel(), draft.wedges[:, [1, 2, 0]].ravel()
    diagonal, pull = sum_by(starts, masses, count) + HOLD, sum_by(starts, pulls.T, count).T

    edges, shared = _distinct_edges(draft)
    couplings = couplings[edges] + np.where(shared, couplings[draft.twins[edges]], 0)
    starts, ends, points = starts[edges], ends[edges], draft.network.points
    lengths = np.abs(points[draft.faces.ravel()[edges]] - points[draft.faces[:, [1, 2, 0]].ravel()[edges]])
    rises = draft.values[:, ends] - draft.values[:, starts]
    springs = flatness * FLAT / (lengths + 0.5) / (1 + (rises**2).mean(axis=0) / GIVE**2) ** YIELDING
    pull += sum_by(starts, (springs * rises).T, count).T - sum_by(ends, (springs * rises).T, count).T

    # A face's three shares add up to 1, so its pixels act as a mass at each corner less a spring along each side.
    springs = springs - couplings
    diagonal += sum_by(starts, springs, count) + sum_by(ends, springs, count)
    return Shading(diagonal, Sparse.of((count, count), [(starts, ends, -springs), (ends, starts, -springs)]), pull)


def _distinct_edges(draft: Draft) -> tuple[Ints, Mask]:
    """One half-edge of each pair that joins the same two wedges, with all the others, and which are of such pairs."""
    shared = draft.twins >= 0
    shared[draft.arm_edges] = False
    edges = np.flatnonzero(~shared | (draft.twins > np.arange(len(shared))))
    return edges, shared[edges]
