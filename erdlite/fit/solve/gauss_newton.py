"""One Gauss-Newton step on the values and the positions together.

The cost is Σ w r² over the pixels, plus the priors. With J the Jacobian, and P and g the priors' Hessian and
gradient, the step δ solves the normal equations (Jᵀ W J + P + damping) δ = Jᵀ W r − g, by conjugate gradients.
Solving for both kinds of unknown at once lets a thin line trade its width for its colour, which taking turns would
do only slowly.
"""

import numpy as np

from erdlite.arrays import Floats
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import sample
from erdlite.fit.solve.jacobian import links_by_points, means_by_links, means_by_values
from erdlite.fit.solve.motion import axes_of, move_points
from erdlite.fit.solve.normal_equations import PositionTerms, ValueTerms, solve_together, solve_values
from erdlite.fit.solve.priors.curvature import measure_bending
from erdlite.fit.solve.priors.grid import pull_to_grid
from erdlite.fit.solve.priors.inks import pull_to_shared_inks
from erdlite.fit.solve.priors.thin_lines import WIDEST, facing_arms, squeeze
from erdlite.fit.solve.residual import Residual
from erdlite.fit.solve.shading import shading_terms
from erdlite.fit.structure.finding import Structure

SQUEEZE = 0.0015  #: the squeeze on thin lines, as the distance in pixels by which it moves an edge that is well held
STEPS = 24  #: of conjugate gradients. Each round starts from the last, so none need finish the job
NOTHING_KNOWN = Structure()


def improve(
    residual: Residual, *, move: bool = True, flatness: float = 1.0, structure: Structure = NOTHING_KNOWN
) -> MeshEstimate:
    """An estimate with the same triangles that fits better. If its points `move`, it needs triangulating again."""
    estimate, means, network = residual.estimate, residual.means, residual.estimate.network
    # Pixels that a tear crosses are kept as rows of J. The rest are summed up face by face.
    is_torn = np.zeros(len(residual.weights), np.bool_)
    is_torn[means.pieces.pixel] = True
    torn, rows = np.flatnonzero(is_torn), np.empty(len(is_torn), np.intp)
    rows[torn] = np.arange(len(torn))
    piece_rows, roots = rows[means.pieces.pixel], np.sqrt(residual.weights[torn])
    shading = shading_terms(estimate, means, residual.planes, residual.weights * ~is_torn, flatness)
    shared = None
    if structure.inks:
        springs, offsets, shared = pull_to_shared_inks(estimate, structure.inks, residual.weights)
        shading = shading.with_springs(springs, offsets)
    cover = means_by_values(estimate, means, torn, piece_rows).scaled(roots)
    values, (low, high) = estimate.values, residual.observation.limits_at(network.points[estimate.wedge_points])
    on_values = ValueTerms(cover, residual.planes[:, torn] * roots, shading, values <= low, values >= high, shared)
    if not move:
        return estimate.updated(network.points, np.clip(values + solve_values(on_values, STEPS // 2), low, high))

    axes, is_thin = axes_of(network, estimate.size), np.minimum(*estimate.clearances.reshape(-1, 2).T) < WIDEST
    on_positions = PositionTerms(
        links_by_points(network, axes),
        means_by_links(network, means, piece_rows, roots, residual.observation.forward.jagged),
        measure_bending(network, is_thin, facing_arms(estimate)),
        *_position_priors(estimate, structure),
    )
    value_step, shifts = solve_together(on_values, on_positions, STEPS)
    return estimate.updated(move_points(estimate, (shifts * axes).sum(axis=0)), np.clip(values + value_step, low, high))


def _position_priors(estimate: MeshEstimate, structure: Structure) -> tuple[Floats, Floats]:
    """A spring and a push to the left for each end of each link, in units of how firmly the pixels hold it."""
    network = estimate.network
    pushes = SQUEEZE * squeeze(estimate).repeat(2)
    if structure.inks:  # With its ink known, a line's width is no longer in doubt.
        pushes *= ~sample(structure.inks.known, network.points[network.origins])
    if not structure.grid:
        return np.zeros(len(pushes)), pushes
    springs, offsets = pull_to_grid(network, structure.grid)
    return springs, np.where(springs > 0, springs * offsets, pushes)
