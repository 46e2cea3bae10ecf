"""The pixels whose centres lie in triangles."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, unroll

SLACK = 1e-9  #: a pixel this near a side is on it
CHUNK_PIXELS = 1 << 16


@dataclass(frozen=True, eq=False)
class Pixels:
    """Pixels listed face by face. One that lies on a side is listed for both of its faces."""

    face: Ints
    x: Ints
    y: Ints
    blend: Floats  #: (3, n), the share of each of the face's corners in the pixel: its barycentric coordinates

    @cached_property
    def sides(self) -> Ints:
        """How many of its face's sides each pixel is on: 0 inside, 1 on a side, 2 at a vertex."""
        count: Ints = (self.blend < SLACK).sum(axis=0, dtype=np.int8)
        return count


def list_pixels(triangles: Floats) -> Iterator[Pixels]:
    """The pixels of (F, 3, 2) triangles, in chunks that bound the memory however large a triangle is."""
    x, y = triangles.T
    # Each corner's share is a plane, a x + b y + c, which is 1 at the corner and 0 along the side opposite.
    x1, x2, y1, y2 = x[[1, 2, 0]], x[[2, 0, 1]], y[[1, 2, 0]], y[[2, 0, 1]]
    planes = np.stack([y1 - y2, x2 - x1, x1 * y2 - x2 * y1])
    a, b, c = planes / planes[2].sum(axis=0)

    top, bottom = np.ceil(y.min(axis=0)).astype(np.intp), np.floor(y.max(axis=0)).astype(np.intp)
    face, rank = unroll(bottom - top + 1)
    row = top[face] + rank
    # Along a row, a share that rises gives the left end of the span where it passes 0, and one that falls the right.
    slope, level = a[:, face], b[:, face] * row + c[:, face]
    zero = -level / np.where(slope == 0, 1, slope)
    left = np.ceil(np.where(slope > 0, zero, -np.inf).max(axis=0) - SLACK).astype(np.intp)
    right = np.floor(np.where(slope < 0, zero, np.inf).min(axis=0) + SLACK).astype(np.intp)
    lengths = np.maximum(right - left + 1, 0)

    chunk = np.cumsum(lengths, dtype=np.int64) // CHUNK_PIXELS
    for spans in np.split(np.arange(len(row)), np.flatnonzero(np.diff(chunk)) + 1):
        owner, rank = unroll(lengths[spans])
        span = spans[owner]
        column = left[span] + rank
        blend = np.stack([rise[span] * column + base[span] for rise, base in zip(slope, level, strict=True)])
        yield Pixels(face[span], column, row[span], blend)
