"""One Gauss-Newton step on the values and the positions together.

The cost is Σ w r² over the pixels, plus the priors. With J the Jacobian, and P and g the priors' Hessian and
gradient, the step δ solves the normal equations (Jᵀ W J + P + damping) δ = Jᵀ W r − g, by conjugate gradients.
Solving for both kinds of unknown at once lets a thin line trade its width for its colour, which taking turns would
do only slowly.
"""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Floats, gather, sum_by
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import sample
from erdlite.fit.seed.structure import Structure
from erdlite.fit.solve.jacobian import areas_by_links, links_by_points, means_by_values
from erdlite.fit.solve.motion import axes_of, move_points
from erdlite.fit.solve.priors.curvature import measure_bending
from erdlite.fit.solve.priors.grid import pull_to_grid
from erdlite.fit.solve.priors.inks import pull_to_inks
from erdlite.fit.solve.priors.thin_lines import WIDEST, facing_arms, squeeze
from erdlite.fit.solve.residual import Residual
from erdlite.fit.solve.shading import shading_terms
from erdlite.fit.solve.sparse import conjugate_gradients

#: Damping across the curves and along them: a fixed part, and a share of how firmly the pixels hold the point.
DAMP, DAMP_SHARE = 2.0, 0.0005
SLIDE, SLIDE_SHARE = 10.0, 0.005
SQUEEZE = 0.0012  #: the squeeze on thin lines, as the distance in pixels by which it moves an edge that is well held
STEPS = 20  #: of conjugate gradients. Each round starts from the last, so none need finish the job
NOTHING_KNOWN = Structure()


def improve(
    residual: Residual, *, move: bool = True, flatness: float = 1.0, structure: Structure = NOTHING_KNOWN
) -> MeshEstimate:
    """An estimate with the same triangles that fits better. If its points `move`, it needs triangulating again."""
    estimate, means, planes, weights = residual.estimate, residual.means, residual.planes, residual.weights
    network, values, jumps = estimate.network, estimate.values, means.jumps

    # Pixels that a tear crosses are kept as rows of a matrix. The rest are summed up face by face.
    torn, piece_rows = np.unique(means.pieces.pixel, return_inverse=True)
    untorn_weights, weights = weights.copy(), weights[torn].astype(np.float64)
    untorn_weights[torn] = 0
    shading = shading_terms(estimate, means, planes, untorn_weights, flatness)
    if structure.inks:
        springs, offsets = pull_to_inks(estimate, structure.inks, residual.weights)
        shading = replace(
            shading, diagonal=shading.diagonal + springs, right_side=shading.right_side + springs * offsets
        )
    cover = means_by_values(estimate, means, torn, piece_rows)

    on_values = cover.transposed @ (planes[:, torn] * weights) + shading.right_side
    # A value that is pressed against one of its limits sits this round out.
    low, high = residual.observation.limits_at(network.points[estimate.wedge_points])
    free = ~((values <= low) & (on_values <= 0)) & ~((values >= high) & (on_values >= 0))
    value_scales = free / (shading.diagonal + cover.squared.transposed @ weights)

    def on_value_rows(value_step: Floats, errors: Floats) -> Floats:
        """The values' rows of the normal matrix times a step, given the weighted errors that it makes."""
        return cover.transposed @ errors + shading.ties @ value_step + shading.diagonal * value_step

    if not move:
        value_step = conjugate_gradients(
            lambda x: on_value_rows(x, (cover @ x) * weights), on_values, value_scales, STEPS
        )
        return estimate.updated(network.points, np.clip(values + value_step, low, high))

    # The diagonal of Jᵀ W J says how firmly the pixels hold each position.
    axes = axes_of(network, estimate.size)
    lift, sweep = links_by_points(network, axes), areas_by_links(network, means)
    bending = measure_bending(network, estimate.clearances.reshape(-1, 2).min(axis=1) < WIDEST, facing_arms(estimate))
    arm_diagonal = sweep.squared.transposed @ (weights[piece_rows] * (jumps**2).sum(axis=0))
    springs, pushes = _position_priors(estimate, structure)
    springs *= arm_diagonal
    hessian_diagonal = lift.squared.transposed @ arm_diagonal
    held = hessian_diagonal.reshape(2, -1).sum(axis=0)
    damping = np.concatenate([DAMP + DAMP_SHARE * held, SLIDE + SLIDE_SHARE * held])
    stiffness = 2 * (lift.squared.transposed @ (bending.slopes.squared.transposed @ np.ones(len(bending.measures))))

    def transpose(errors: Floats, bent: Floats) -> Floats:
        """Jᵀ: share out the weighted errors of the torn pixels, and of the bends, among the links' ends."""
        on_pieces = (gather(errors, piece_rows) * jumps).sum(axis=0)
        on_arms: Floats = sweep.transposed @ on_pieces + bending.slopes.transposed @ bent
        return on_arms

    def multiply(change: Floats) -> Floats:
        value_step, shifts = change[: values.size].reshape(values.shape), change[values.size :]
        lifted = lift @ shifts
        swept = sweep @ lifted
        errors = (
            cover @ value_step + np.stack([sum_by(piece_rows, swept * jump, len(torn)) for jump in jumps])
        ) * weights
        on_points = lift.transposed @ (transpose(errors, bending.slopes @ lifted) + springs * lifted) + damping * shifts
        return np.concatenate([on_value_rows(value_step, errors).ravel(), on_points])

    on_arms = transpose(planes[:, torn] * weights, -bending.measures) + arm_diagonal * pushes
    right_side = np.concatenate([on_values.ravel(), lift.transposed @ on_arms])
    scales = np.concatenate(
        [value_scales.ravel(), 1 / (1.5 * hessian_diagonal + damping + stiffness + lift.squared.transposed @ springs)]
    )
    change = conjugate_gradients(multiply, right_side, scales, STEPS)
    value_step, shifts = change[: values.size].reshape(values.shape), change[values.size :].reshape(2, -1)
    return estimate.updated(move_points(estimate, (shifts * axes).sum(axis=0)), np.clip(values + value_step, low, high))


def _position_priors(estimate: MeshEstimate, structure: Structure) -> tuple[Floats, Floats]:
    """A spring and a push to the left for each end of each link, in units of how firmly the pixels hold it."""
    network = estimate.network
    pushes = SQUEEZE * squeeze(estimate, on_grid=structure.grid is not None).repeat(2)
    if structure.inks:  # With its ink known, a line's width is no longer in doubt.
        pushes *= ~sample(structure.inks.known, network.points[network.origins])
    if not structure.grid:
        return np.zeros(len(pushes)), pushes
    springs, offsets = pull_to_grid(network, structure.grid)
    return springs, np.where(springs > 0, springs * offsets, pushes)
