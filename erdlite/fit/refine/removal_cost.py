"""The removal cost of each point of a mesh: about how much squared error its loss would add."""

import numpy as np

from erdlite.arrays import Floats, sum_by
from erdlite.edges.neighbours import label_graph
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.plane import on_frame
from erdlite.mesh.predicates import cross

TENT = 0.08  #: the squared error of a lost tent of height 1, for each pixel under it, once its neighbours have adapted
SMEAR = 0.3  #: the squared error along an edge of contrast 1 that has lost its tear, for each pixel of its length
CUT = 0.6  #: the squared error of a deep sliver on the wrong side of such an edge, for each pixel of its area


def removal_costs(estimate: MeshEstimate) -> Floats:
    """Infinite for the points that must stay: the corners of the frame."""
    network = estimate.network
    costs = _shading_costs(estimate)
    costs += shape_costs(network)
    fixed_x, fixed_y = on_frame(network.points, estimate.size)
    costs[fixed_x & fixed_y] = np.inf
    return costs


def _shading_costs(estimate: MeshEstimate) -> Floats:
    """How far each wedge's value stands from the plane that best fits its neighbours, over the area of its faces."""
    points, count = estimate.network.points, estimate.values.shape[1]
    wedges = estimate.wedges.ravel()
    owners, others = (
        np.tile(wedges, 2),
        np.concatenate([estimate.wedges[:, turn].ravel() for turn in ([1, 2, 0], [2, 0, 1])]),
    )
    places = points[estimate.wedge_points]
    offsets = places[others] - places[owners]
    weights = 1 / (np.abs(offsets) + 0.1)
    basis = np.stack([np.ones(len(offsets)), offsets.real, offsets.imag], axis=1)
    products = (weights[:, None, None] * basis[:, :, None] * basis[:, None]).reshape(-1, 9)
    first, second, third = (sum_by(owners, products, count).reshape(-1, 3, 3) + np.diag([0, 0.01, 0.01])).transpose(
        1, 0, 2
    )
    # Cramer's rule gives the first row of the inverse, which is all that the plane's height at the wedge needs.
    row = np.cross(second, third)
    row /= (row * first).sum(axis=1, keepdims=True)
    shares = weights * (row[owners] * basis).sum(axis=1)
    heights = estimate.values.T - sum_by(owners, shares[:, None] * estimate.values.T[others], count)
    a, b, c = points[estimate.faces.T]
    areas = sum_by(wedges, (cross(b - a, c - a) / 2).repeat(3), count)
    return sum_by(estimate.wedge_points, TENT * areas * (heights**2).mean(axis=1), len(points))


def shape_costs(network: Network) -> Floats:
    """The error of cutting a curve's corner, or of shortening it."""
    squares, lengths = network.contrasts.repeat(2) ** 2, np.abs(network.spans)
    costs = sum_by(network.origins, SMEAR * squares * lengths, len(network.points))
    first, second = network.plain_bends.T
    area = np.abs(cross(network.spans[first], network.spans[second])) / 2
    depth = 2 * area / (np.abs(network.spans[second] - network.spans[first]) + 1e-9)
    costs[network.origins[first]] = CUT * area * depth / (depth + 1.5) * (squares[first] + squares[second]) / 2
    return costs


def chain_costs(network: Network) -> Floats:
    """For each link, the worth of the whole chain from junction to junction that it is in, for each of its links."""
    bends = network.plain_bends
    chains = label_graph(len(network.links), *(bends // 2).T)
    totals = np.bincount(chains, SMEAR * network.contrasts**2 * np.abs(network.spans[::2]))
    return (totals / (np.bincount(chains) + 1))[chains]
