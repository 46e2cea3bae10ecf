"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from itertools import pairwise

import numpy as np

from erdlite.arrays import Array


def point_at(controls: Array, t: float) -> Array:
    points = list(controls)
    while len(points) > 1:
        points = [p + t * (q - p) for p, q in pairwise(points)]
    return points[0]


def weights(t: Array) -> Array:
    """A row of four for each t. The curve is weights(t) @ controls."""
    s = 1 - t
    return np.column_stack([s**3, 3 * s**2 * t, 3 * s * t**2, t**3])


def fit_cubic(points: Array, t: Array) -> Array:
    W, ends = weights(t), points[[0, -1]]
    left_over = points - W[:, [0, 3]] @ ends  # for the handles to explain
    A = W[:, [1, 2]]
    handles = np.linalg.solve(A.T @ A, A.T @ left_over)  # x and y at once
    return np.array([ends[0], handles[0], handles[1], ends[1]])


def nearest_t(controls: Array, points: Array) -> Array:
    trials = np.linspace(0, 1, 500)
    curve = weights(trials) @ controls
    return np.array([trials[np.hypot(*(curve - p).T).argmin()] for p in points])


def best_nodes(errors: Array, price: float) -> list[int]:
    """errors[i, j] is that of the best piece from point i to point j."""
    cost, nodes = [0.0], [[0]]  # of the best way to reach each point
    for j in range(1, len(errors)):
        offers = [cost[i] + errors[i, j] + price for i in range(j)]
        i = int(np.argmin(offers))
        cost.append(offers[i])
        nodes.append([*nodes[i], j])
    return nodes[-1]


def over(page: Array, colour: Array, share: Array) -> Array:
    """Draw one shape, which covers this share of each pixel."""
    return share * colour + (1 - share) * page
