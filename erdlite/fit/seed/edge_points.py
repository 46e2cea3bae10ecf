"""Points on the colour edges of a picture, placed to a fraction of a pixel.

The colour gradient is Di Zenzo's (*A Note on the Gradient of a Multi-Image*), and the placing is Devernay's
(*A Non-Maxima Suppression Method for Edge Detection with Sub-Pixel Accuracy*).
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.edges.filters import correlate
from erdlite.fit.plane import Points

CROSS = 0.12  #: smoothing along an edge, which evens out its normals
PROMINENCE = 0.3  #: how far a peak must stand over the gradient on both sides, as a share of the threshold
SOFT = 0.4  #: an edge is soft, and gets no points, if this share of its gradient remains two pixels off on both sides
MARGIN = 2  #: of zeros round the gradient, so that those neighbours always exist


@dataclass(frozen=True, eq=False)
class EdgePoints:
    """At most one point for each pixel."""

    rows: Ints
    columns: Ints
    places: Points
    normals: Points  #: of length 1
    changes: Floats  #: (channels, n), the change of colour for each pixel along the normal, in thresholds

    def strongest(self, count: int) -> "EdgePoints":
        return self.only(np.sort(np.argsort(-(self.changes**2).sum(axis=0), kind="stable")[:count]))

    def outside(self, mask: Mask | None, factor: int = 1) -> "EdgePoints":
        """Those that are not in the given pixels, which are `factor` times as large as their own."""
        if mask is None:
            return self
        return self.only(np.flatnonzero(~mask[self.rows // factor, self.columns // factor]))

    def only(self, keep: Ints) -> "EdgePoints":
        return EdgePoints(
            self.rows[keep], self.columns[keep], self.places[keep], self.normals[keep], self.changes[:, keep]
        )


def find_edge_points(across: Floats, down: Floats, thresholds: Floats, sharpness: float = 0) -> EdgePoints:
    """Find where the colour changes fastest, given the `differences` of a picture and each pixel's threshold.

    `sharpness` asks for narrower peaks: it is the share by which the gradient must fall off on both sides.
    """
    gradient = _gradient(across, down)
    channels, _, stride = gradient.shape
    gradient = gradient.reshape(channels, -1)
    thresholds = np.pad(thresholds, MARGIN, constant_values=1).ravel()
    pixels = np.flatnonzero((gradient.real**2 + gradient.imag**2).mean(axis=0) > thresholds**2)
    threshold = thresholds[pixels]

    # Squaring doubles each channel's angle, so that opposite gradients add up instead of cancelling.
    here = gradient[:, pixels]
    normals = np.exp(0.5j * np.angle((here * here).sum(axis=0)))
    changes = (here * normals.conj()).real
    peak = np.sqrt((changes**2).sum(axis=0)) + 1e-9
    sideways = np.abs(normals.real) > np.abs(normals.imag)
    step = np.where(sideways, 1, stride)

    # A neighbour competes only with the part of its gradient that agrees in direction and in colour. The far side
    # of a thin line has the opposite sign, so it does not suppress the near side.
    probe = normals.conj() * changes / peak
    before, after, earlier, later = (
        np.maximum((gradient[:, pixels + k * step] * probe).real.sum(axis=0), 0) for k in (-1, 1, -2, 2)
    )
    lowest = np.maximum(np.minimum(before, earlier), np.minimum(after, later))
    keep = (
        (peak > before * 1.0001)
        & (peak * 1.0001 >= after)
        & (peak - lowest > PROMINENCE * threshold * channels**0.5 + sharpness * peak)
    )

    keep &= np.minimum(earlier, later) < SOFT * peak

    offset = np.clip((after - before) / np.maximum(2 * (2 * peak - before - after), 1e-9), -0.5, 0.5)
    rows, columns = pixels // stride - MARGIN, pixels % stride - MARGIN
    places = columns + 1j * rows + offset * np.where(sideways, 1, 1j)
    return EdgePoints(rows[keep], columns[keep], places[keep], normals[keep], (changes / threshold)[:, keep])


def _gradient(across: Floats, down: Floats) -> Points:
    """Central differences as (channels, rows, columns), with a margin of zeros all round."""
    channels, height, width = len(across), across.shape[1], down.shape[2]
    gradient = np.zeros((channels, height + 2 * MARGIN, width + 2 * MARGIN), np.complex64)
    inner, taps = gradient[:, MARGIN:-MARGIN, MARGIN:-MARGIN], np.array([CROSS, 1 - 2 * CROSS, CROSS]) / 2
    inner.real = correlate(across[:, :, 1:] + across[:, :, :-1], taps, axis=1)
    inner.imag = correlate(down[:, 1:] + down[:, :-1], taps, axis=2)
    return gradient
