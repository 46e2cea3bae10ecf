"""The forward model: the mean of a mesh over each pixel.

A pixel's mean is the value at its centre, plus jump × shadow for each piece of a tear in it (see
`erdlite.render.coverage`).
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.plane import Points
from erdlite.fit.solve.sparse import Sparse
from erdlite.mesh.predicates import as_pairs, cross
from erdlite.render.coverage import Pieces, cut_at_pixels
from erdlite.render.spans import faces_under
from erdlite.view import View


@dataclass(frozen=True, eq=False)
class PixelMeans:
    """The means, and the parts that they were summed from. Pixels are counted row by row."""

    planes: Floats  #: (channels, pixels)
    owners: Ints  #: (pixels,) the face under each centre
    shares: Floats  #: (3, pixels) the barycentric weights of that face's corners
    pieces: Pieces
    middles: Points  #: of the pieces, from the centres of their pixels
    spans: Points  #: the pieces as vectors
    steps: Sparse  #: from the values to the jump across each piece, left less right
    jumps: Floats  #: (channels, pieces)


def measure_means(estimate: MeshEstimate) -> PixelMeans:
    width, view, network = estimate.size[0], View.scaled(estimate.size, 1), estimate.network
    owners = np.maximum(faces_under(as_pairs(network.points), estimate.faces, view), 0)
    shares = _shares(estimate, owners)
    owners = owners.ravel()
    planes = np.empty((len(estimate.values), len(owners)), np.float32)
    for plane, values in zip(planes, estimate.values.astype(np.float32), strict=True):
        a, b, c = values[estimate.wedges.T]
        plane[:] = a[owners] + (b - a)[owners] * shares[1] + (c - a)[owners] * shares[2]

    starts, ends = network.points[network.links.T]
    pieces = cut_at_pixels(as_pairs(starts), as_pairs(ends), view)
    along, rows = (pieces.enter + pieces.leave) / 2, np.arange(len(pieces.pixel))
    near, far = estimate.arm_wedges
    left, right = 2 * pieces.segment, 2 * pieces.segment + 1
    steps = Sparse.of(
        (len(rows), estimate.values.shape[1]),
        [
            (rows, near[left], 1 - along),
            (rows, far[left], along),
            (rows, far[right], along - 1),
            (rows, near[right], -along),
        ],
    )
    jumps = steps @ estimate.values
    for plane, jump in zip(planes, jumps, strict=True):
        np.add.at(plane, pieces.pixel, (jump * pieces.shadow).astype(np.float32))

    spans = (ends - starts)[pieces.segment]
    middles = starts[pieces.segment] + along * spans - (pieces.pixel % width + 1j * (pieces.pixel // width))
    return PixelMeans(planes, owners, shares, pieces, middles, spans * (pieces.leave - pieces.enter), steps, jumps)


def _shares(estimate: MeshEstimate, owners: Ints) -> Floats:
    """The barycentric weights of each pixel's centre in the face that owns it."""
    height, width = owners.shape
    a, b, c = estimate.network.points[estimate.faces.T]
    area = cross(b - a, c - a)
    area[np.abs(area) < 1e-9] = np.inf
    centres = (np.arange(width) + 1j * np.arange(height)[:, None]).astype(np.complex64)
    offsets = (centres - a.astype(np.complex64)[owners]).ravel()
    shares = np.empty((3, owners.size), np.float32)
    shares[1] = cross(offsets, ((c - a) / area).astype(np.complex64)[owners.ravel()])
    shares[2] = cross(((b - a) / area).astype(np.complex64)[owners.ravel()], offsets)
    shares[0] = 1 - shares[1] - shares[2]
    return shares
