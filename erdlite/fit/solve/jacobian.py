"""The Jacobian of the pixel means, as sparse factors.

Pixel means are linear in the values. They are nearly so in the positions: moving a piece of tear of length l by δ
to its left changes the pixel under it by −jump × l × δ.
"""

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, unit
from erdlite.fit.solve.packed import as_lanes
from erdlite.fit.solve.pixel_means import PixelMeans
from erdlite.fit.solve.sparse import Sparse
from erdlite.mesh.predicates import cross

# How much a point sample changes as a tear in its pixel moves, beside a plain mean. Tuned on logos without smoothing.
FAR_RESPONSE = 0.2  #: wherever the tear is
NEAR_RESPONSE = 1.5  #: and this much more if it passes through the centre
NEAR_DISTANCE = 0.15  #: in pixels: from the centre, at which that is halved


def means_by_values(estimate: MeshEstimate, means: PixelMeans, torn: Ints, piece_rows: Ints) -> Sparse:
    """From the values to the means of the torn pixels."""
    rows, steps = np.arange(len(torn)), means.steps
    corners = estimate.wedges[means.owners[torn]].T
    centres = zip((rows,) * 3, corners, means.shares[:, torn], strict=True)
    entries = [*centres, (piece_rows[steps.rows], steps.columns, steps.weights * means.pieces.shadow[steps.rows])]
    return Sparse.of((len(torn), estimate.values.shape[1]), entries).merged()


def links_by_points(network: Network, axes: Points) -> Sparse:
    """From the points' shifts along their two axes to how far each end of each link moves to the link's left."""
    arms, directions, count = np.arange(network.links.size), network.directions[::2].repeat(2), len(network.points)
    entries = [(arms, network.origins + k * count, cross(directions, axes[k][network.origins])) for k in range(2)]
    return Sparse.of((len(arms), 2 * count), entries)


def means_by_links(
    network: Network, means: PixelMeans, piece_rows: Ints, factors: Floats, jagged: bool = False
) -> Sparse:
    """From those moves to the means of the torn pixels, each times its factor. An entry has a weight for each lane."""
    pieces, along = means.pieces, (means.pieces.enter + means.pieces.leave) / 2
    jumps = means.jumps * (np.abs(means.spans) * factors[piece_rows])
    if jagged:  # A tear far from the centre hardly moves the sample, so the priors are free to straighten it.
        distances = np.abs(cross(unit(means.spans), means.middles))
        jumps = jumps * (FAR_RESPONSE + NEAR_RESPONSE / (1 + (distances / NEAR_DISTANCE) ** 2))
    entries = [
        (piece_rows, 2 * pieces.segment, as_lanes(jumps * (along - 1))),
        (piece_rows, 2 * pieces.segment + 1, as_lanes(jumps * -along)),
    ]
    return Sparse.of((len(factors), network.links.size), entries)
