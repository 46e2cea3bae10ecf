"""Moving the free points of a mesh to where they serve best."""

import numpy as np

from erdlite.arrays import Floats, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import on_frame
from erdlite.fit.solve.motion import within_frame
from erdlite.fit.solve.residual import Residual
from erdlite.fit.solve.shading import sum_faces
from erdlite.fit.solve.sparse import conjugate_gradients
from erdlite.mesh.halfedges import following
from erdlite.mesh.predicates import cross

DAMPING = 0.15  #: as a share of how firmly the pixels hold each point
STRIDE = 0.4  #: the longest move, as a share of the height of the point's thinnest face
STEPS = 12


def relocate_vertices(residual: Residual) -> MeshEstimate:
    """One Gauss-Newton step on the values and the free points.

    Moving a corner by δ does to a face what lowering its value by slope · δ does. So both kinds of change come down
    to a rise at each corner of each face, and the pixels need summing only once.
    """
    estimate, network, values = residual.estimate, residual.estimate.network, residual.estimate.values
    masses, couplings, right_sides = sum_faces(estimate, residual.means, residual.planes, residual.weights)
    vertices, wedges, count = estimate.faces.ravel(), estimate.wedges.ravel(), len(network.points)
    after = following(np.arange(len(vertices)))
    before = following(after)
    own = masses - couplings - couplings[before]

    corners = network.points[vertices]
    opposite = corners[before] - corners[after]
    areas = np.maximum(cross(opposite, corners - corners[after]), 1e-6)
    slopes = estimate.slopes.repeat(3, axis=1)
    free = [((network.degrees == 0) & ~fixed)[vertices] for fixed in on_frame(network.points, estimate.size)]
    slopes_x, slopes_y = slopes.real * free[0], slopes.imag * free[1]

    def share_out(on_values: Floats, on_x: Floats, on_y: Floats) -> Floats:
        """Add up (channels, corners) terms for each unknown: the values, then x and y of the points."""
        on_points = (sum_by(vertices, part.sum(axis=0), count) for part in (on_x, on_y))
        return np.concatenate([sum_by(wedges, on_values.T, values.shape[1]).T.ravel(), *on_points])

    def transpose(forces: Floats) -> Floats:
        return share_out(forces, -forces * slopes_x, -forces * slopes_y)

    diagonal = share_out(np.broadcast_to(own, right_sides.shape), own * slopes_x**2, own * slopes_y**2)
    held = diagonal[values.size :].reshape(2, -1).mean(axis=0)
    damping = np.concatenate([np.full(values.size, 0.02 * residual.weights.mean()), np.tile(DAMPING * held + 1e-6, 2)])

    def multiply(change: Floats) -> Floats:
        x, y = change[values.size :].reshape(2, -1)[:, vertices]
        rises = change[: values.size].reshape(values.shape)[:, wedges] - slopes_x * x - slopes_y * y
        forces = own * rises + couplings * rises[:, after] + couplings[before] * rises[:, before]
        product: Floats = transpose(forces) + damping * change
        return product

    change = conjugate_gradients(multiply, transpose(right_sides), 1 / (diagonal + damping), STEPS)
    x, y = change[values.size :].reshape(2, -1)
    room = np.full(count, np.inf)
    np.minimum.at(room, vertices, STRIDE * areas / np.abs(opposite))
    shifts = (x + 1j * y) * np.minimum(room / np.maximum(np.hypot(x, y), 1e-9), 1)
    values = np.clip(
        values + change[: values.size].reshape(values.shape),
        *residual.observation.limits_at(network.points[estimate.wedge_points]),
    )
    return estimate.updated(within_frame(network.points, network.points + shifts, estimate.size), values)
