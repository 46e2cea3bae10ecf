"""Kriging: the best linear guess at what lies within a pixel, for a picture that is smooth along its edges.

Take the scene for a Gaussian process. Given the means y of 5×5 pixels, its expected value on the samples of the
middle one is K Dᵀ (D K Dᵀ)⁻¹ y, where K is the covariance and D takes means. K is Matérn's, stretched along the edge,
so there is a filter for each direction and each stretch. They are solved for, not trained.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats
from erdlite.edges.filters import extend, separable

SIDE = 5  #: of a filter, in pixels
DIRECTIONS, STRETCHES, STRETCH_STEP = 24, 6, 1.6  #: each stretch is so many times the last, from 1
LENGTH = 0.9  #: of the covariance across an edge, in pixels
ROUGH, NUGGET = 0.3, 1e-3  #: the shares of a rougher, wider covariance, and of noise
STEERING = (0.17, 0.33, 0.33, 0.17)  #: directions are averaged with these weights
CALM = 20.0  #: squared gradients under this show no direction
BATCH = 1000  #: the patches of so many pixels stay in the processor's cache
SHARPNESS = 0.6  #: the stretch is the ratio of the structure tensor's eigenvalues to this power


@dataclass(frozen=True, eq=False)
class Kriging:
    """A filter for each pixel of one picture. It enlarges any (channels, rows, columns) of that size."""

    weights: Floats  #: (rows, columns, 25, samples in a pixel)
    factor: int

    @staticmethod
    def steered_by(planes: Floats, factor: int, calm: float = CALM) -> "Kriging":
        padded = extend(planes, 2, 1, 2)
        across, down = np.diff(padded, axis=2), np.diff(padded, axis=1)
        x, y = across[:, 1:] + across[:, :-1], down[:, :, 1:] + down[:, :, :-1]  # at the corners of the pixels
        tensor = np.stack([(x * x).sum(axis=0), (x * y).sum(axis=0), (y * y).sum(axis=0)], axis=2)
        xx, xy, yy = 4 * separable(tensor, (0, *STEERING), (0, *STEERING))[1:-2, 1:-2].transpose(2, 0, 1)
        total, difference = xx + yy + calm, np.hypot(xx - yy, 2 * xy)
        stretch = SHARPNESS * np.log((total + difference) / np.maximum(total - difference, 1)) / np.log(STRETCH_STEP)
        direction = np.rint(np.arctan2(2 * xy, xx - yy) * (DIRECTIONS / 2 / np.pi)) % DIRECTIONS
        choice = np.minimum(np.rint(stretch), STRETCHES - 1) * DIRECTIONS + direction
        return Kriging(filter_bank(factor)[choice.astype(np.intp)], factor)

    def enlarge(self, planes: Floats) -> Floats:
        channels, height, width = planes.shape
        rows = extend(planes.transpose(1, 2, 0), SIDE // 2, 0, 1).reshape(height + SIDE - 1, -1)
        patches = sliding_window_view(rows, (SIDE, SIDE * channels))[:, ::channels]
        samples, step = np.empty((height, width, channels, self.factor**2), np.float32), BATCH // width + 1
        for band in (slice(top, top + step) for top in range(0, height, step)):
            some = patches[band].reshape(-1, width, SIDE**2, channels)
            np.matmul(some.swapaxes(2, 3), self.weights[band], out=samples[band])
        # Each row of a pixel's samples is moved as one item, which is many times quicker.
        runs = samples.view(f"c{samples.itemsize * self.factor}")
        return runs.transpose(2, 0, 3, 1).copy().view(samples.dtype).reshape(channels, height * self.factor, -1)


@cache
def filter_bank(factor: int) -> Floats:
    """(stretches × directions, 25, factor²), for a factor that divides 4. The direction is that across the edge."""
    fine = 4  # the integrals over pixels are sums over so many samples a side
    offsets = np.arange(1 - SIDE * fine, SIDE * fine) / fine
    angles = np.arange(DIRECTIONS)[:, None, None] * np.pi / DIRECTIONS
    turned = (offsets + 1j * offsets[:, None]) * np.exp(-1j * angles)
    stretches = STRETCH_STEP ** np.arange(STRETCHES)[:, None, None, None]
    distances = (np.sqrt(turned.real**2 + (turned.imag / stretches) ** 2) / LENGTH).reshape(-1, *turned.shape[1:])
    # The large constant says that the mean is unknown, and makes each filter's weights add up to 1.
    covariances = (1 + distances) * np.exp(-distances) + ROUGH * np.exp(-distances / 4) + 1e4

    def between(first: Floats, second: Floats) -> Floats:
        """The covariances of two sets of squares, each given along one axis as (squares, samples) of places."""
        lags = np.rint((first[:, None, :, None] - second[None, :, None]) + SIDE * fine - 1)
        shares = (lags[..., None] == np.arange(len(offsets))).mean(axis=(2, 3)).reshape(-1, len(offsets))
        paired = (shares @ covariances @ shares.T).reshape(-1, *2 * (len(first), len(second)))
        return np.reshape(paired.transpose(0, 1, 3, 2, 4), (-1, len(first) ** 2, len(second) ** 2))

    pixels = np.arange(SIDE * fine, dtype=np.float64).reshape(SIDE, fine)
    among, towards = between(pixels, pixels), between(pixels, pixels[SIDE // 2].reshape(factor, -1))
    weights = np.linalg.solve(among + NUGGET * np.eye(SIDE**2), towards)
    # The nugget lets a pixel's samples miss its mean by a little. Put that back.
    weights += (np.arange(SIDE**2) == SIDE**2 // 2)[:, None] - weights.mean(axis=2, keepdims=True)
    return np.asarray(weights, np.float32)
