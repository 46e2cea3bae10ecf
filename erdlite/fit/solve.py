"""One Gauss-Newton step on the values and the positions together.

Pixel means are linear in the values. They are nearly so in the positions: moving a piece of tear of length l by δ
to its left changes the pixel under it by -jump × l × δ. Solving for both at once lets a thin line trade its width
for its colour, which taking turns would do only slowly.
"""

import numpy as np

from erdlite.arrays import Floats, Ints, gather, sum_by
from erdlite.fit.bending import measure_bending
from erdlite.fit.draft import Draft
from erdlite.fit.lines import WIDEST, squeeze
from erdlite.fit.means import Means
from erdlite.fit.motion import axes_of, move_points
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, unit
from erdlite.fit.shading import shading_terms
from erdlite.fit.sparse import Sparse, conjugate_gradients
from erdlite.fit.subject import Misfit
from erdlite.mesh.predicates import cross

#: Damping across the curves and along them: a fixed part, and a share of how firmly the pixels hold the point.
DAMP, DAMP_SHARE = 2.0, 0.0005
SLIDE, SLIDE_SHARE = 10.0, 0.005
SQUEEZE = 0.003  #: the squeeze on thin lines, as the distance in pixels by which it moves an edge that is well held
STEPS = 20  #: of conjugate gradients. Each round starts from the last, so none need finish the job


def improve(misfit: Misfit, *, move: bool = True, flatness: float = 1.0) -> Draft:
    """A draft with the same triangles that fits better. If its points `move`, it needs triangulating again."""
    draft, means, residual, weights = misfit.draft, misfit.means, misfit.residual, misfit.weights
    network, values, jumps = draft.network, draft.values, means.jumps

    # Pixels that a tear crosses are kept as rows of a matrix. The rest are summed up face by face.
    torn, piece_rows = np.unique(means.pieces.pixel, return_inverse=True)
    untorn_weights, weights = weights.copy(), weights[torn].astype(np.float64)
    untorn_weights[torn] = 0
    shading = shading_terms(draft, means, residual, untorn_weights, flatness)
    cover = _cover(draft, means, torn, piece_rows)

    on_values = cover.transposed @ (residual[:, torn] * weights) + shading.pull
    # A value that is pressed against one of its limits sits this round out.
    low, high = misfit.subject.limits_at(network.points[draft.wedge_points])
    free = ~((values <= low) & (on_values <= 0)) & ~((values >= high) & (on_values >= 0))
    value_scales = free / (shading.diagonal + cover.squared.transposed @ weights)

    def resist(tints: Floats, errors: Floats) -> Floats:
        """The force against a change of the values, given the weighted errors that it makes in the torn pixels."""
        return cover.transposed @ errors + shading.ties @ tints + shading.diagonal * tints

    if not move:
        tints = conjugate_gradients(lambda x: resist(x, (cover @ x) * weights), on_values, value_scales, STEPS)
        return draft.updated(network.points, np.clip(values + tints, low, high))

    # `grip` is how firmly the pixels hold each unknown position: the diagonal of their part of the matrix.
    axes = axes_of(network, draft.size)
    lift, sweep = _lift(network, axes), _sweep(network, means)
    bending = measure_bending(network, draft.clearances.reshape(-1, 2).min(axis=1) < WIDEST)
    arm_grip = sweep.squared.transposed @ (weights[piece_rows] * (jumps**2).sum(axis=0))
    grip = lift.squared.transposed @ arm_grip
    held = grip.reshape(2, -1).sum(axis=0)
    damping = np.concatenate([DAMP + DAMP_SHARE * held, SLIDE + SLIDE_SHARE * held])
    stiffness = 2 * (lift.squared.transposed @ (bending.slopes.squared.transposed @ np.ones(len(bending.measures))))

    def blame(errors: Floats, bent: Floats) -> Floats:
        """Share out the weighted errors of the torn pixels, and those of the bends, among the ends of the links."""
        on_pieces = (gather(errors, piece_rows) * jumps).sum(axis=0)
        on_arms: Floats = sweep.transposed @ on_pieces + bending.slopes.transposed @ bent
        return on_arms

    def multiply(change: Floats) -> Floats:
        tints, shifts = change[: values.size].reshape(values.shape), change[values.size :]
        lifted = lift @ shifts
        swept = sweep @ lifted
        errors = (cover @ tints + np.stack([sum_by(piece_rows, swept * jump, len(torn)) for jump in jumps])) * weights
        on_points = lift.transposed @ blame(errors, bending.slopes @ lifted) + damping * shifts
        return np.concatenate([resist(tints, errors).ravel(), on_points])

    urges = squeeze(draft, on_grid=misfit.subject.on_grid).repeat(2)
    on_arms = blame(residual[:, torn] * weights, -bending.measures) + SQUEEZE * arm_grip * urges
    pull = np.concatenate([on_values.ravel(), lift.transposed @ on_arms])
    scales = np.concatenate([value_scales.ravel(), 1 / (1.5 * grip + damping + stiffness)])
    change = conjugate_gradients(multiply, pull, scales, STEPS)
    tints, shifts = change[: values.size].reshape(values.shape), change[values.size :].reshape(2, -1)
    return draft.updated(move_points(draft, (shifts * axes).sum(axis=0)), np.clip(values + tints, low, high))


def _cover(draft: Draft, means: Means, torn: Ints, piece_rows: Ints) -> Sparse:
    """From the values to the means of the torn pixels."""
    rows, steps = np.arange(len(torn)), means.steps
    corners = draft.wedges[means.owners[torn]].T
    centres = zip((rows,) * 3, corners, means.shares[:, torn], strict=True)
    entries = [*centres, (piece_rows[steps.rows], steps.columns, steps.weights * means.pieces.shadow[steps.rows])]
    return Sparse.of((len(torn), draft.values.shape[1]), entries).merged()


def _lift(network: Network, axes: Points) -> Sparse:
    """From the points' shifts along their two axes to how far each end of each link moves to the link's left."""
    arms, directions, count = np.arange(network.links.size), unit(network.spans[::2]).repeat(2), len(network.points)
    entries = [(arms, network.origins + k * count, cross(directions, axes[k][network.origins])) for k in range(2)]
    return Sparse.of((len(arms), 2 * count), entries)


def _sweep(network: Network, means: Means) -> Sparse:
    """From those moves to the area that each piece adds to its left side."""
    pieces, lengths = means.pieces, np.abs(means.spans)
    rows, along = np.arange(len(lengths)), (pieces.enter + pieces.leave) / 2
    entries = [(rows, 2 * pieces.segment, lengths * (along - 1)), (rows, 2 * pieces.segment + 1, -lengths * along)]
    return Sparse.of((len(rows), network.links.size), entries)
