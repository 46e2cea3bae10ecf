"""One Gauss-Newton step on the values and the positions together."""

import numpy as np

from erdlite.arrays import Floats, sum_by
from erdlite.fit.bending import measure_bending
from erdlite.fit.draft import Draft
from erdlite.fit.means import Means
from erdlite.fit.plane import Points, cross, dot, unit
from erdlite.fit.sparse import Sparse, conjugate_gradients
from erdlite.mesh.halfedges import following

FLAT = 1.0
FLAT_EPS = 2.0
FLAT_POWER = 0.5
FLAT_LEN = 0.5
DAMP = 2.0
DAMP_REL = 0.01
SLIDE = 10.0
SLIDE_REL = 0.02
HOLD = 1e-4
STEP = 0.5
GAP = 0.12
SQUEEZE = 0.003
WIDEST = 2.4
NARROWEST = 0.5
RAMP = 0.5
RIDGE = -0.3


def improve(draft: Draft, means: Means, residual: Floats, weights: Floats, steps: int, move: bool = True) -> Draft:
    network, values, pieces = draft.network, draft.values, means.pieces
    channels, wedge_count = values.shape
    point_count = len(network.points)

    # Pixels that a tear crosses are kept as rows.
    is_torn = np.zeros(len(weights), np.bool_)
    is_torn[pieces.pixel] = True
    torn = np.flatnonzero(is_torn)
    piece_rows = (np.cumsum(is_torn) - 1)[pieces.pixel]
    rows = np.arange(len(torn))
    shadows = means.shadows
    corners = draft.wedges[means.owners[torn]].T
    entries = [(rows, corner, share) for corner, share in zip(corners, means.shares[:, torn], strict=True)]
    entries.append((piece_rows[shadows.rows], shadows.columns, shadows.weights))
    cover = Sparse.of((len(torn), wedge_count), entries).merged()
    torn_weights = weights[torn]

    # The rest are summed up face by face.
    face_count = len(draft.faces)
    plain = np.where(is_torn, 0, weights) * means.shares
    mass = np.stack([np.bincount(means.owners, share, face_count) for share in plain], axis=1)
    coupling = np.stack(
        [np.bincount(means.owners, plain[k] * means.shares[(k + 1) % 3], face_count) for k in range(3)], axis=1
    ).ravel()
    start, end = draft.wedges.ravel(), draft.wedges[:, [1, 2, 0]].ravel()
    pull = np.stack(
        [
            np.bincount(draft.wedges.T.ravel(), np.concatenate([np.bincount(means.owners, share * plane, face_count) for share in plain]), wedge_count)
            for plane in residual
        ]
    )
    mass = np.bincount(start, mass.ravel(), wedge_count) + HOLD
    twins = draft.twins
    shared = (twins >= 0) & (start == end[twins])
    shared[draft.arm_edges] = False
    edges = np.flatnonzero(~shared | (twins > np.arange(len(twins))))
    coupling = coupling[edges] + np.where(shared[edges], coupling[twins[edges]], 0)
    start, end = start[edges], end[edges]
    vertices = draft.faces.ravel()
    lengths = np.abs(network.points[vertices[edges]] - network.points[vertices[following(edges)]])
    differences = values[:, end] - values[:, start]
    springs = FLAT / (lengths + FLAT_LEN) / FLAT_EPS / (1 + (differences**2).mean(axis=0) / FLAT_EPS**2) ** FLAT_POWER
    pull += np.stack([np.bincount(start, springs * d, wedge_count) - np.bincount(end, springs * d, wedge_count) for d in differences])
    springs = springs - coupling
    mass += np.bincount(start, springs, wedge_count) + np.bincount(end, springs, wedge_count)
    ties = Sparse.of((wedge_count, wedge_count), [(start, end, -springs), (end, start, -springs)])

    # Each point moves across its curve and along it.
    links, spans = network.links, network.spans[::2]
    directions = unit(spans)
    doubled = np.zeros(point_count, np.complex128)
    np.add.at(doubled, network.origins, np.repeat(-(directions**2), 2))
    across = np.exp(0.5j * np.angle(doubled))
    x, y = network.points.real, network.points.imag
    fixed_x, fixed_y = (x <= -0.5) | (x >= draft.size[0] - 0.5), (y <= -0.5) | (y >= draft.size[1] - 0.5)
    across = np.where(fixed_x, 1j, np.where(fixed_y, 1, across))
    axes = np.stack([across * ~(fixed_x & fixed_y), 1j * across * ~(fixed_x | fixed_y)]) * (network.degrees > 0) * move
    arms = np.arange(links.size)
    normal = np.repeat(directions, 2)
    lift = Sparse.of(
        (links.size, 2 * point_count),
        [(arms, network.origins + k * point_count, cross(normal, axes[k][network.origins])) for k in range(2)],
    )
    middle = (pieces.enter + pieces.leave) / 2
    stretch = (pieces.leave - pieces.enter) * np.abs(spans)[pieces.segment]
    numbers = np.arange(len(middle))
    sweep = Sparse.of(
        (len(middle), links.size),
        [(numbers, 2 * pieces.segment, -stretch * (1 - middle)), (numbers, 2 * pieces.segment + 1, -stretch * middle)],
    )
    bending = measure_bending(network)
    slopes = bending.slopes
    rate = slopes.weights / np.maximum(np.abs(spans), 0.2)[slopes.columns]
    bend = Sparse.of(
        (slopes.shape[0], links.size),
        [(slopes.rows, 2 * slopes.columns + 1, rate), (slopes.rows, 2 * slopes.columns, -rate)],
    )
    jumps = means.jumps
    grip = lift.squared.transposed @ (sweep.squared.transposed @ (torn_weights[piece_rows] * (jumps**2).sum(axis=0)))
    total = grip.reshape(2, -1).sum(axis=0)
    damping = np.concatenate([DAMP + DAMP_REL * total, SLIDE + SLIDE_REL * total])
    bend_diagonal = Sparse.of((slopes.shape[0], 2 * point_count), [
        (bend.rows, network.origins[bend.columns] + k * point_count, bend.weights * lift.weights[bend.columns + k * links.size]) for k in range(2)]).merged()
    split = values.size

    def back(misfit: Floats, bent: Floats) -> tuple[Floats, Floats]:
        misfit = misfit * torn_weights
        push = sweep.transposed @ (misfit[:, piece_rows] * jumps).sum(axis=0) + bend.transposed @ bent
        return cover.transposed @ misfit, lift.transposed @ push

    def multiply(change: Floats) -> Floats:
        shade, shift = change[:split].reshape(channels, -1), change[split:]
        lifted = lift @ shift
        swept = sweep @ lifted
        misfit = cover @ shade + np.stack([np.bincount(piece_rows, swept * jump, len(torn)) for jump in jumps])
        on_values, on_points = back(misfit, bend @ lifted)
        return np.concatenate([(on_values + ties @ shade + mass * shade).ravel(), on_points + damping * shift])

    on_values, on_points = back(residual[:, torn], -bending.measures)
    on_values += pull
    on_points += lift.transposed @ (squeeze(draft) * (sweep.squared.transposed @ (torn_weights[piece_rows] * (jumps**2).sum(axis=0))))
    free = ~(((values <= 0) & (on_values <= 0)) | ((values >= 255) & (on_values >= 0)))
    scale = np.concatenate(
        [
            (free / (mass + cover.squared.transposed @ torn_weights)).ravel(),
            1 / (1.5 * grip + damping + bend_diagonal.squared.transposed @ np.ones(slopes.shape[0])),
        ]
    )
    change = conjugate_gradients(multiply, np.concatenate([on_values.ravel(), on_points]), lambda r: r * scale, steps)
    shift = (change[split:].reshape(2, -1) * axes).sum(axis=0)
    shift *= STEP / np.maximum(np.abs(shift), STEP)
    values = np.clip(values + change[:split].reshape(channels, -1), 0, 255)
    return draft.updated(keep_apart(draft, network.points + shift), values)


def squeeze(draft: Draft) -> Floats:
    network, widths = draft.network, draft.clearances
    sides = network.sides.reshape(len(widths), -1 if len(widths) else 1)
    contrast = sides - network.sides[:, ::-1].reshape(sides.shape)
    around = sum_by(network.origins, sides + network.sides[:, ::-1].reshape(sides.shape), len(network.points)) / np.maximum(2 * network.degrees, 1)[:, None]
    other = sides - around[draft.apexes]
    ridge = (contrast * other).sum(axis=1) > RIDGE * np.sqrt((contrast**2).sum(axis=1) * (other**2).sum(axis=1))
    force = SQUEEZE * ridge * (widths < WIDEST) * np.clip((widths - NARROWEST) / RAMP, -1, 1)
    return np.repeat(force[0::2] - force[1::2], 2)


def keep_apart(draft: Draft, goals: Points) -> Points:
    """Stop points short of the tears that they would cross, and of the frame."""
    network = draft.network
    points = network.points
    a, b = network.origins, network.targets
    c = draft.faces.ravel()[following(following(draft.arm_edges))]
    heights = cross(unit(network.spans), points[c] - points[a])
    near = np.flatnonzero(heights < 2 * STEP + GAP)
    a, b, c, least = a[near], b[near], c[near], np.minimum(heights[near] + 0.02, GAP)
    goals = goals.copy()
    for _ in range(4):
        span = goals[b] - goals[a]
        offset = (goals[c] - goals[a]) * span.conj() / np.maximum(np.abs(span), 1e-6)
        along = offset.real / np.maximum(np.abs(span), 1e-6)
        lack = np.where((along > -0.02) & (along < 1.02), np.maximum(least - offset.imag, 0), 0)
        push = 1j * unit(span) * lack / (1 + along**2 + (1 - along) ** 2)
        moves, votes = np.zeros_like(goals), np.zeros(len(goals))
        for corner, share in ((c, 1), (a, along - 1), (b, -along)):
            np.add.at(moves, corner, push * share)
            np.add.at(votes, corner, (lack > 0) * np.abs(share))
        goals += moves / np.maximum(votes, 1)
    for now, goal, length in ((points.real, goals.real, draft.size[0]), (points.imag, goals.imag, draft.size[1])):
        goal[:] = np.where((now <= -0.5) | (now >= length - 0.5), now, np.clip(goal, -0.45, length - 0.55))
    return goals
