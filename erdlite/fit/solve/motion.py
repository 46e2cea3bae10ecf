"""How the points of a network may move."""

import numpy as np

from erdlite.arrays import sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, on_frame, unit

STEP = 0.8  #: the furthest that a point moves in a round, in pixels
GAP = 0.12  #: the nearest that it comes to another curve


def axes_of(network: Network, size: tuple[int, int]) -> Points:
    """(2, points): the direction across the curve at each point, and along it. 0 where the point may not go."""
    # Squaring a direction makes it the same both ways along a link, so the arms of a point can be averaged.
    squares = -(network.directions**2)
    count = len(network.points)
    across = np.exp(
        0.5j * np.arctan2(sum_by(network.origins, squares.imag, count), sum_by(network.origins, squares.real, count))
    )
    fixed_x, fixed_y = on_frame(network.points, size)
    across = np.where(fixed_x, 1j, np.where(fixed_y, 1, across))
    axes: Points = np.stack([across * ~(fixed_x & fixed_y), 1j * across * ~(fixed_x | fixed_y)]) * (network.degrees > 0)
    return axes


def move_points(estimate: MeshEstimate, shifts: Points) -> Points:
    """Where the points end up: at most a step away, and short of the frame and of the tears that they would cross."""
    network = estimate.network
    goals = network.points + shifts * STEP / np.maximum(np.abs(shifts), STEP)
    heights = estimate.apex_offsets.imag
    near = np.flatnonzero(heights < 2 * STEP + GAP)
    a, b, c = network.origins[near], network.targets[near], estimate.apexes[near]
    least = np.minimum(heights[near] + 0.02, GAP)
    for _ in range(4):
        # Each apex c that has come too near its arm ab is pushed back, and the arm is pushed the other way.
        span = goals[b] - goals[a]
        offset = (goals[c] - goals[a]) * unit(span).conj()
        along = offset.real / np.maximum(np.abs(span), 1e-6)
        close = np.flatnonzero((np.abs(along - 0.5) < 0.52) & (offset.imag < least))
        along = along[close]
        push = 1j * unit(span[close]) * (least - offset.imag)[close] / (1 + along**2 + (1 - along) ** 2)
        moves, votes = np.zeros_like(goals), np.zeros(len(goals))
        for corner, share in ((c, np.ones(len(close))), (a, along - 1), (b, -along)):
            np.add.at(moves, corner[close], push * share)
            np.add.at(votes, corner[close], np.abs(share))
        goals += moves / np.maximum(votes, 1)
    return within_frame(network.points, goals, estimate.size)


def within_frame(points: Points, goals: Points, size: tuple[int, int]) -> Points:
    """Points on the frame slide along it, and the rest stay inside."""
    fixed_x, fixed_y = on_frame(points, size)
    x = np.where(fixed_x, points.real, np.clip(goals.real, -0.45, size[0] - 0.55))
    return x + 1j * np.where(fixed_y, points.imag, np.clip(goals.imag, -0.45, size[1] - 0.55))
