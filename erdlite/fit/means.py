"""The mean of a draft over each pixel, and how it answers to the values and to the tears' positions.

A pixel's mean is the value at its centre, plus jump × shadow for each piece of a tear in it (see
`erdlite.render.coverage`). That is linear in the values. Moving a piece of length l by δ along its normal changes
the mean by jump × l × δ.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.fit.draft import Draft
from erdlite.fit.plane import cross, to_pairs
from erdlite.fit.sparse import Sparse
from erdlite.render.coverage import Pieces, cut_at_pixels
from erdlite.render.spans import faces_under
from erdlite.view import View


@dataclass(frozen=True, eq=False)
class Means:
    """Pixels are counted row by row."""

    owners: Ints  #: (pixels,) the face under each centre
    shares: Floats  #: (3, pixels) the barycentric weights of that face's corners
    pieces: Pieces
    jumps: Floats  #: (channels, pieces), left less right
    shadows: Sparse  #: from values to what each piece adds to its pixel
    picture: Floats  #: (channels, pixels)


def measure_means(draft: Draft) -> Means:
    width, height = draft.size
    view = View.scaled(draft.size, 1)
    points, links = draft.network.points, draft.network.links
    owners = np.maximum(faces_under(to_pairs(points), draft.faces, view).ravel(), 0)

    a, b, c = points[draft.faces.T]
    area = cross(b - a, c - a)
    area[np.abs(area) < 1e-9] = np.inf
    offsets = (np.arange(width) + 1j * np.arange(height)[:, None]).ravel() - a[owners]
    shares = np.empty((3, width * height))
    shares[1] = cross(offsets, ((c - a) / area)[owners])
    shares[2] = cross(((b - a) / area)[owners], offsets)
    np.clip(shares[1:], 0, 1, out=shares[1:])
    shares[0] = 1 - shares[1] - shares[2]
    picture = np.empty((len(draft.values), width * height))
    for plane, values in zip(picture, draft.values, strict=True):
        at_a, at_b, at_c = values[draft.wedges.T]
        plane[:] = at_a[owners] + (at_b - at_a)[owners] * shares[1] + (at_c - at_a)[owners] * shares[2]

    pieces = cut_at_pixels(to_pairs(points[links[:, 0]]), to_pairs(points[links[:, 1]]), view)
    near, far = draft.arm_wedges
    forward, backward = 2 * pieces.segment, 2 * pieces.segment + 1
    middle, rows = (pieces.enter + pieces.leave) / 2, np.arange(len(pieces.pixel))
    steps = Sparse.of(
        (len(rows), draft.values.shape[1]),
        [
            (rows, near[forward], 1 - middle),
            (rows, far[forward], middle),
            (rows, far[backward], middle - 1),
            (rows, near[backward], -middle),
        ],
    )
    jumps = steps @ draft.values
    for plane, jump in zip(picture, jumps, strict=True):
        np.add.at(plane, pieces.pixel, jump * pieces.shadow)
    shadows = Sparse(steps.rows, steps.columns, steps.weights * pieces.shadow[steps.rows], steps.shape)
    return Means(owners, shares, pieces, jumps, shadows, picture)
