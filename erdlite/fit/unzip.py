"""Opening a tear into two, where one edge turns out to be a thin line between two colours."""

import numpy as np

from erdlite.arrays import Mask
from erdlite.fit.network import Network
from erdlite.fit.plane import dot, unit

OPENING = 0.3  #: how far each copy of a tear starts from the original, in pixels
NARROW = 0.5  #: two arms are the sides of one line if the cosine between them is over this


def unzip(network: Network, chosen: Mask) -> Network:
    """Replace each chosen link by two, side by side. Where a run of them ends, the two meet.

    Walking round a point, each arm has a right bank and then a left bank. The chosen arms cut that ring of banks
    into sectors, and each sector gets its own copy of the point.
    """
    directions, degrees = unit(network.spans), network.degrees
    arms = np.lexsort((np.angle(directions), network.origins))
    owners = network.origins[arms]
    firsts = (np.cumsum(degrees) - degrees)[owners]
    opened = chosen[arms // 2]

    # A run that ends where a line's two sides meet opens into that line: the cut goes on between the sides.
    one, other = (arms[firsts + (np.arange(len(arms)) - firsts + k) % degrees[owners]] for k in (1, -1))
    into_line = (degrees[owners] == 3) & chosen[other // 2] & ~opened & ~chosen[one // 2]
    into_line &= dot(directions[arms], directions[one]) > NARROW

    cuts = np.stack([opened, into_line], axis=1).ravel().astype(np.intp)  # after the right bank, after the left
    passed = np.cumsum(cuts) - cuts
    bank_owners = np.stack([owners, owners], axis=1).ravel()
    copies = np.maximum(np.bincount(bank_owners, cuts, len(degrees)), 1).astype(np.intp)
    sector = (passed - passed[2 * firsts].repeat(2)) % copies[bank_owners]
    banks = np.empty((len(arms), 2), np.intp)
    banks[arms] = ((np.cumsum(copies) - copies)[bank_owners] + sector).reshape(-1, 2)
    right, left = banks.T

    outward = np.zeros(int(copies.sum()), np.complex128)
    normals = 1j * directions * chosen.repeat(2)
    np.add.at(outward, left, normals)
    np.add.at(outward, right, -normals)
    points = network.points.repeat(copies) + OPENING * unit(outward) * (copies > 1).repeat(copies)

    between = network.sides.mean(axis=1)
    sides, other_sides = network.sides.copy(), network.sides[chosen]
    sides[chosen, 1] = other_sides[:, 0] = between[chosen]
    links = np.stack([left[0::2], right[1::2]], axis=1)
    other_links = np.stack([right[0::2], left[1::2]], axis=1)[chosen]
    return Network(points, np.concatenate([links, other_links]), np.concatenate([sides, other_sides]))
