"""The thin-line prior: of a wide, pale line and a narrow, strong one with the same means, drawings favour the last."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.mesh.predicates import cross, dot

NARROWEST, WIDEST = 0.35, 2.4  #: lines between these widths, in pixels, are squeezed
IN_ROW = 0.5  #: and one that stays in a row of pixels only to this width
TOUCHING = 0.5  #: two steps nearer than this, in pixels, are one
LEVEL = 0.1  #: a link is level or upright if the sine of twice its angle is under this
PARALLEL = 0.85  #: the least cosine between the sides of a stroke
RUN = 3  #: it must be so for so many links on each side, or it is only a step of a slanted line


def squeeze(estimate: MeshEstimate, *, on_grid: bool) -> Floats:
    """For each link, the prior's push to its left, of about 1 at most. The pixels overrule it where they can tell."""
    network, widths = estimate.network, np.minimum(estimate.clearances, WIDEST)
    directions, middles = network.directions, network.points[network.origins] + network.spans / 2
    behind, ahead = network.next_arms

    # A level line that stays in one row of pixels could be anywhere in it, so it is centred. If the picture
    # was drawn on the grid, the line will have filled the row.
    near, centre, far = (middles + 1j * directions * share * widths for share in (0.25, 0.5, 0.75))
    in_row = (np.abs((directions**2).imag) < LEVEL) & (np.rint(near) == np.rint(far))
    for _ in range(RUN):
        in_row = in_row[behind] & in_row & in_row[ahead]
    for _ in range(RUN):
        in_row = in_row[behind] | in_row | in_row[ahead]
    gradient = np.clip(2 * (widths - np.where(in_row, 1 if on_grid else IN_ROW, NARROWEST)), 0, 1)
    gradient += 4 * in_row * (widths < 1.3) * cross(directions, np.rint(near) - centre)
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
