"""The ink prior: where a drawing's parts are too fine to show their colours, each value is one of the two inks.

A stroke that fills no pixel does not show its ink, so that is an unknown too, shared by the whole stroke. The cost is

    Σ w (value − m)² + v (m − first guess)²

for the stroke's ink m. It is least at m = (Σ w value + v first guess) / (Σ w + v). With that put in, each value is
drawn to a weighted mean of them all, and the solver needs no further unknown.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, stable_order, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import pixels_of
from erdlite.fit.structure.inks import Inks

STIFFNESS = 0.1  #: w, as a multiple of the weight of the pixel there. Tuned on lettering
HALF_STIFFNESS_AT = 30.0  #: levels of stretch at which w is halved, so that a third colour can escape. Tuned
GUESS_SHARE = 0.002  #: v, as a share of Σ w. Tuned on lettering


@dataclass(frozen=True, eq=False)
class SharedInks:
    """The part of the prior's Hessian that couples the values of a stroke: −w wᵀ / (Σ w + v)."""

    members: Ints  #: the wedges that share an ink, stroke by stroke
    starts: Ints  #: where each stroke starts among them
    strokes: Ints  #: the stroke of each member
    weights: Floats  #: (members, 1): w / √(Σ w + v)

    def add_product(self, step: Floats, product: Floats) -> None:
        """Add this matrix times a (wedges, lanes) step to `product`."""
        totals = np.add.reduceat(step.take(self.members, axis=0) * self.weights, self.starts)
        product[self.members] -= totals.take(self.strokes, axis=0) * self.weights


def pull_to_inks(estimate: MeshEstimate, inks: Inks, weights: Floats) -> tuple[Floats, Floats]:
    """For each wedge, the weight w, and the (channels, wedges) of first guess − value."""
    return pull_to_shared_inks(estimate, inks, weights)[:2]


def pull_to_shared_inks(
    estimate: MeshEstimate, inks: Inks, weights: Floats
) -> tuple[Floats, Floats, SharedInks | None]:
    """For each wedge, the weight w, and the (channels, wedges) of m − value; and what couples the wedges."""
    pixels = pixels_of(estimate.network.points[estimate.wedge_points], estimate.size)
    to_dark, to_light = inks.dark[pixels].T - estimate.values, inks.light[pixels].T - estimate.values
    is_dark = (to_dark**2).sum(axis=0) < (to_light**2).sum(axis=0)
    offsets, labels = np.where(is_dark, to_dark, to_light), inks.strokes[(~is_dark).astype(np.intp), *pixels]
    firm = STIFFNESS * (inks.fine * weights.reshape(inks.known.shape))[pixels]
    springs = firm / (1 + (offsets**2).mean(axis=0) / HALF_STIFFNESS_AT**2)
    members = np.flatnonzero((labels > 0) & (springs > 0))
    if not len(members):
        return springs, offsets, None
    members = members[stable_order(labels[members])]
    _, starts, strokes = np.unique(labels[members], return_index=True, return_inverse=True)
    totals = (1 + GUESS_SHARE) * sum_by(strokes, springs[members], len(starts))
    offsets[:, members] -= (sum_by(strokes, (springs * offsets).T[members], len(starts)).T / totals)[:, strokes]
    coupling = (springs[members] / np.sqrt(totals[strokes])).astype(np.float32)
    return springs, offsets, SharedInks(members, starts, strokes, coupling[:, None])
