"""Spending a budget of points: which curves to keep, where to add a point, and which to take away."""

import numpy as np

from erdlite.arrays import sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.refine.remesh import bypass
from erdlite.fit.refine.removal_cost import chain_costs, removal_costs, shape_costs
from erdlite.fit.solve.residual import Residual
from erdlite.mesh.predicates import cross, dot

MOST = 0.9  #: the share of the budget that curves may take
CHAIN = 2.0  #: a chain must earn this many times the price of its points, since free points could do part of its work


def afford_curves(network: Network, budget: int, price: float) -> Network:
    """Keep the points of curves that save more squared error than `price`, raising it until they are few enough."""
    network, price = network.without(network.degrees == 0), max(price, 1.0)
    while True:
        count = len(network.points)
        bends = network.plain_bends
        costs = shape_costs(network)[network.origins[bends[:, 0]]]
        network = bypass(network, bends[costs < price], costs[costs < price])
        if len(network.points) == count:
            network = network.with_links(chain_costs(network) > CHAIN * price)
            if len(network.points) < MOST * budget:
                return network
            price *= 1.6


def add_points(network: Network, residual: Residual, count: int) -> Network:
    """Add a point to each of the faces that fit worst, at the middle of its error."""
    estimate, owners, errors = residual.estimate, residual.means.owners, residual.error.ravel()
    corners = estimate.network.points[estimate.faces]
    sides = corners[:, [1, 2, 0]] - corners
    totals = sum_by(owners, errors, len(corners)) + 1e-3 * cross(sides[:, 0], sides[:, 1])
    worst = np.argsort(-totals, kind="stable")[:count]
    shares = sum_by(owners, (residual.means.shares * errors**2).T, len(corners))[worst] + 1e-3
    corners, sides = corners[worst], sides[worst]
    points = (corners * (0.85 * shares / shares.sum(axis=1, keepdims=True) + 0.05)).sum(axis=1)

    # A face whose longest side is on the frame is better split there.
    longest = np.arange(len(worst)), np.abs(sides).argmax(axis=1)
    start, side = corners[longest], sides[longest]
    foot = start + side * dot(points - start, side) / dot(side, side)
    return network.adding(np.where(estimate.twins[3 * worst + longest[1]] < 0, foot, points))


def remove_points(estimate: MeshEstimate, count: int, *, bridge: bool) -> Network:
    """Take away at most `count` points of little worth, no two of them neighbours, and `bridge` the gaps in curves."""
    network, costs = estimate.network, removal_costs(estimate)
    order = np.argsort(costs, kind="stable")
    ranks = np.argsort(order)
    lowest = ranks.copy()
    np.minimum.at(lowest, estimate.faces.ravel(), ranks[estimate.faces].min(axis=1).repeat(3))
    # The frame's corners have no end of worth, and stand in nobody's way.
    candidates = order[: 3 * count + 4]
    dropped = np.zeros(len(costs), np.bool_)
    dropped[candidates[((lowest == ranks) & np.isfinite(costs))[candidates]][:count]] = True

    bends, origins = network.bends[dropped[network.origins[network.bends[:, 0]]] & bridge], network.origins.copy()
    origins[bends[:, 0]] = network.targets[bends[:, 1]]
    links = origins.reshape(-1, 2)
    keep = ~dropped[links].any(axis=1)
    return Network(network.points, links[keep], network.sides[keep]).without(dropped)
