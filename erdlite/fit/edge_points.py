"""Points on the colour edges of a picture, placed to a fraction of a pixel.

The colour gradient is Di Zenzo's (*A Note on the Gradient of a Multi-Image*), and the placing is Devernay's
(*A Non-Maxima Suppression Method for Edge Detection with Sub-Pixel Accuracy*).
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Picture
from erdlite.fit.plane import Points

CROSS = 0.12  #: smoothing along an edge, which evens out its normals
PROMINENCE = 0.3  #: how far a peak must stand over the gradient two pixels away, as a share of the threshold
MARGIN = 2


@dataclass(frozen=True, eq=False)
class EdgePoints:
    """At most one point for each pixel."""

    rows: Ints
    columns: Ints
    places: Points
    normals: Points  #: of length 1
    changes: Floats  #: (channels, n), the change of colour for each pixel along the normal


def find_edge_points(picture: Picture, threshold: float) -> EdgePoints:
    """Find where the colour changes fastest, and by at least `threshold` levels a pixel."""
    height, width, channels = picture.shape
    gradient = _gradient(picture)
    stride = width + 2 * MARGIN
    strong = np.zeros(gradient.shape[1:], np.bool_)
    inner = np.s_[MARGIN : MARGIN + height, MARGIN : MARGIN + width]
    strong[inner] = ((gradient.real**2 + gradient.imag**2).mean(axis=0) > threshold**2)[inner]
    gradient = gradient.reshape(channels, -1)
    pixels = np.flatnonzero(strong)

    # Squaring doubles each channel's angle, so that opposite gradients add up instead of cancelling.
    here = gradient[:, pixels]
    normals = np.exp(0.5j * np.angle((here * here).sum(axis=0)))
    changes = (here * normals.conj()).real
    peak = np.sqrt((changes**2).sum(axis=0)) + 1e-9
    across = np.abs(normals.real) > np.abs(normals.imag)
    step = np.where(across, 1, stride)

    # A neighbour competes only with the part of its gradient that agrees in direction and in colour. The far side
    # of a thin line has the opposite sign, so it does not suppress the near side.
    probe = normals.conj() * changes / peak
    before, after, earlier, later = (
        np.maximum((gradient[:, pixels + k * step] * probe).real.sum(axis=0), 0) for k in (-1, 1, -2, 2)
    )
    lowest = np.maximum(np.minimum(before, earlier), np.minimum(after, later))
    keep = (peak > before * 1.0001) & (peak * 1.0001 >= after) & (peak - lowest > PROMINENCE * threshold * channels**0.5)

    offset = np.clip((after - before) / np.maximum(2 * (2 * peak - before - after), 1e-9), -0.5, 0.5)
    rows, columns = pixels // stride - MARGIN, pixels % stride - MARGIN
    places = columns + 1j * rows + offset * np.where(across, 1, 1j)
    return EdgePoints(rows[keep], columns[keep], places[keep], normals[keep], changes[:, keep])


def _gradient(picture: Picture) -> Points:
    """Central differences as (channels, rows, columns), with a margin all round."""
    planes = np.pad(picture.transpose(2, 0, 1), ((0, 0), (MARGIN + 1,) * 2, (MARGIN + 1,) * 2), "edge")
    planes = np.ascontiguousarray(planes)
    across = (planes[:, :, 2:] - planes[:, :, :-2]) / 2
    down = (planes[:, 2:] - planes[:, :-2]) / 2
    gradient = np.empty((len(planes), down.shape[1], across.shape[2]), np.complex64)
    gradient.real = (1 - 2 * CROSS) * across[:, 1:-1] + CROSS * (across[:, 2:] + across[:, :-2])
    gradient.imag = (1 - 2 * CROSS) * down[:, :, 1:-1] + CROSS * (down[:, :, 2:] + down[:, :, :-2])
    return gradient
