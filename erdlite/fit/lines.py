"""Thin lines. A wide, pale line and a narrow, strong one can have the same pixel means; drawings favour the second."""

import numpy as np

from erdlite.arrays import Floats, Mask, sum_by
from erdlite.fit.draft import Draft
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross

NARROWEST, WIDEST = 0.5, 2.4  #: lines between these widths, in pixels, are squeezed
LEVEL = 0.1  #: a link is level or upright if the sine of twice its angle is under this


def squeeze(draft: Draft) -> Floats:
    """For each link, the urge to move to its left, of about 1 at most. The pixels overrule it where they can tell."""
    network, widths = draft.network, np.minimum(draft.clearances, WIDEST)
    directions, middles = unit(network.spans), network.points[network.origins] + network.spans / 2

    # A level line that stays in one row of pixels could be anywhere in it, so it had best fill the row.
    near, centre, far = (middles + 1j * directions * share * widths for share in (0.25, 0.5, 0.75))
    in_row = (np.abs((directions**2).imag) < LEVEL) & (np.rint(near) == np.rint(far))
    urge = np.where(in_row, np.clip(2 * (widths - 1), 0, 1), np.clip(2 * (widths - NARROWEST), -1, 1))
    urge += 4 * in_row * (widths < 1.3) * cross(directions, np.rint(near) - centre)
    urge *= (widths < WIDEST) & _stands_out(draft)

    # Evening the urge out along each side of a curve keeps a straight line straight.
    arms, partners = np.arange(len(urge)), network.partners
    behind = np.where(partners >= 0, partners ^ 1, arms)
    ahead = np.where(partners >= 0, partners, arms ^ 1)[arms ^ 1]
    for _ in range(4):
        urge = (urge[behind] + urge + urge[ahead]) / 3
    return urge[0::2] - urge[1::2]


def _stands_out(draft: Draft) -> Mask:
    """Whether the colour beside each arm differs from both its neighbours in much the same way, unlike a stair's."""
    network = draft.network
    inside, outside = (sides.reshape(-1, len(draft.values)) for sides in (network.sides, network.sides[:, ::-1]))
    around = (
        sum_by(network.origins, inside + outside, len(network.points)) / np.maximum(2 * network.degrees, 1)[:, None]
    )
    near, far = inside - outside, inside - around[draft.apexes]
    alike: Mask = (near * far).sum(axis=1) > 0.5 * np.sqrt((near**2).sum(axis=1) * (far**2).sum(axis=1))
    return alike
