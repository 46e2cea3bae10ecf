"""The thin-line prior: of a wide, pale line and a narrow, strong one with the same means, drawings favour the last."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.mesh.predicates import dot

NARROWEST, WIDEST = 0.35, 2.4  #: lines between these widths, in pixels, are squeezed
USUAL_WIDTH = 1.1
TOUCHING = 0.5  #: two steps nearer than this, in pixels, are one
LEVEL = 0.1  #: a link is level or upright if the sine of twice its angle is under this
PARALLEL = 0.85  #: the least cosine between the sides of a stroke
RUN = 3  #: it must be so for so many links on each side, or it is only a step of a slanted line


def squeeze(estimate: MeshEstimate, *, on_grid: bool = False) -> Floats:
    """For each link, the prior's push to its left, of about 1 at most. The pixels overrule it where they can tell."""
    network, widths = estimate.network, np.minimum(estimate.clearances, WIDEST)
    directions = network.directions
    behind, ahead = network.next_arms

    # The pixels say nothing of the width of a level or upright line, so it is left at the usual one.
    level = np.abs((directions**2).imag) < LEVEL
    for _ in range(RUN):
        level = level[behind] & level & level[ahead]
    for _ in range(RUN):
        level = level[behind] | level | level[ahead]
    gradient = np.clip(2 * (widths - np.where(level, USUAL_WIDTH, NARROWEST)), 0, 1)
    gradient *= (widths < WIDEST) & (_neighbours(estimate)[0] > 0.5)

    # Evening the gradient out along each side of a curve keeps a straight line straight.
    for _ in range(4):
        gradient = (gradient[behind] + gradient + gradient[ahead]) / 3
    gradients: Floats = gradient[0::2] - gradient[1::2]
    return gradients


def facing_arms(estimate: MeshEstimate) -> tuple[Ints, Ints]:
    """Pairs of arms that are the two sides of a stroke: near each other, and running in opposite directions."""
    network = estimate.network
    arms = np.flatnonzero(estimate.clearances < WIDEST)
    # Of the two arms at the apex, the one that has the stroke on its left runs against this one.
    leaving = np.zeros(len(network.points), np.intp)
    leaving[network.origins] = np.arange(network.links.size)
    one = leaving[estimate.apexes[arms]]
    either = np.stack([one, np.where(network.partners[one] >= 0, network.partners[one], one)])
    cosines = dot(network.directions[either], network.directions[arms])
    opposite = cosines.min(axis=0) < -PARALLEL
    return arms[opposite], either[cosines.argmin(axis=0), np.arange(len(arms))][opposite]


def needless(estimate: MeshEstimate) -> Mask:
    """Which links are the smaller of two steps, too close for the pixels to tell from one."""
    alike, smaller = _neighbours(estimate)
    either = (estimate.clearances < TOUCHING) & (alike < -0.9) & smaller
    spare: Mask = either[0::2] | either[1::2]
    return spare


def _neighbours(estimate: MeshEstimate) -> tuple[Floats, Mask]:
    """Compare how the colour beside each arm differs from that across the arm, and from that beyond the next curve.

    Returns the cosine between the two, which is 1 for a line and -1 for a stair, and whether the first is smaller.
    """
    network = estimate.network
    inside, outside = (sides.reshape(-1, len(estimate.values)) for sides in (network.sides, network.sides[:, ::-1]))
    totals = sum_by(network.origins, inside + outside, len(network.points))
    around = totals / np.maximum(2 * network.degrees, 1)[:, None]
    near, far = inside - outside, 2 * (inside - around[estimate.apexes])
    near_squares, far_squares = (near**2).sum(axis=1), (far**2).sum(axis=1)
    return (near * far).sum(axis=1) / np.sqrt(near_squares * far_squares + 1e-9), near_squares < far_squares
