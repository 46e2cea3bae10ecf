"""The curvature prior: a drawn curve turns little, and evenly, except at corners, where it may turn as it likes."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.fit.network import Network
from erdlite.fit.solve.sparse import Sparse

STIFFNESS = 70.0  #: the cost of curvature
CORNER = 0.15  #: a turn of this angle has half of that cost
EVENNESS = 300.0  #: the cost of a change in curvature, which a circle does not pay
UNEVEN = 0.05  #: a change of this size has half of that cost
STEADINESS = 50.0  #: the cost of a change in a stroke's width
FLARE = 0.2  #: an angle of this size between its sides has half of that cost
HAIRLINE = 10.0  #: a straight, thin line pays so many times more, since it could wobble and leave its pixels the same


@dataclass(frozen=True, eq=False)
class Bending:
    """Weighted measures to keep small, and their slopes as each link's second end gains leftwards on its first."""

    measures: Floats
    slopes: Sparse


def turns(network: Network) -> Floats:
    """The angle by which each bend turns, coming in by its first arm and leaving by its second."""
    coming, going = network.spans[network.bends.T]
    angles: Floats = np.angle(going * -coming.conj())
    return angles


def measure_bending(network: Network, thin: Mask, facing: tuple[Ints, Ints]) -> Bending:
    """`thin` tells which links are a side of a thin line, and `facing` pairs the arms on its two sides."""
    bends, partners = network.bends, network.partners
    lengths = np.abs(network.spans)
    angles = turns(network)
    arcs = (lengths[bends[:, 0]] + lengths[bends[:, 1]]) / 2 + 0.1
    extra = 1 + HAIRLINE * thin * _straightness(network)
    # A large angle loses its weight, so that one sharp turn costs less than several mild ones.
    firm = np.sqrt(extra[bends // 2].min(axis=1) * STIFFNESS / arcs / (1 + (angles / CORNER) ** 2))
    rows = np.arange(len(bends))
    entries = [(rows, bends[:, 1] // 2, firm), (rows, bends[:, 0] // 2, -firm)]

    # For each arm, the curvature at its origin as seen by someone who leaves by it.
    curvature, arc = np.zeros(len(lengths)), np.ones(len(lengths))
    curvature[bends[:, 1]], curvature[bends[:, 0]] = angles / arcs, -angles / arcs
    arc[bends] = arcs[:, None]
    links = np.flatnonzero((partners[0::2] >= 0) & (partners[1::2] >= 0))
    start, end = 2 * links, 2 * links + 1
    change = -curvature[end] - curvature[start]
    even = np.sqrt(extra[links] * EVENNESS / (lengths[start] + 0.1) / (1 + (change / UNEVEN) ** 2))
    rows = len(bends) + np.arange(len(links))
    entries += [
        (rows, partners[start] // 2, even / arc[start]),
        (rows, partners[end] // 2, even / arc[end]),
        (rows, links, -even / arc[start] - even / arc[end]),
    ]
    # The two sides of a stroke are parallel: the angle between them is the rate at which its width changes.
    one, other = facing
    flare = np.angle(-network.spans[one] * network.spans[other].conj())
    steady = np.sqrt(STEADINESS * lengths[one] / (1 + (flare / FLARE) ** 2))
    rows = len(bends) + len(links) + np.arange(len(one))
    entries += [(rows, one // 2, steady), (rows, other // 2, -steady)]
    measures = np.concatenate([firm * angles, even * change, steady * flare])
    headings = Sparse.of((len(measures), len(network.links)), entries)
    # A link turns to the left as its second end moves left, and to the right as its first end does.
    rates = headings.weights / np.maximum(lengths[::2], 0.2)[headings.columns]
    return Bending(measures, Sparse(headings.rows, headings.columns, rates, headings.shape))


def _straightness(network: Network) -> Floats:
    """For each link, how steady the curve's heading is for several links on each side, from 0 to 1."""
    headings = network.directions[::2] ** 2  # squared, so as to be the same both ways
    behind, ahead = (arms[::2] // 2 for arms in network.next_arms)
    for _ in range(8):
        headings = (headings[behind] + headings + headings[ahead]) / 3
    straightness: Floats = np.clip(5 * np.abs(headings) - 4, 0, 1)
    return straightness
