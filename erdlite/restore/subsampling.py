"""Chroma stored at a lower resolution than luma: how encoders reduce it, and how decoders enlarge it again."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.dct import BLOCK, COSINES, by_blocks, cosines

#: libjpeg-turbo and libwebp interpolate, libjpeg 7 and later draw each block's cosines larger, and others repeat.
Decoder = Literal["linear", "cosine", "repeat"]
DECODERS: tuple[Decoder, ...] = ("linear", "cosine", "repeat")


@dataclass(frozen=True)
class Subsampling:
    """One sample stands for so many pixels across and down. Planes hold a whole number of samples."""

    across: int = 1
    down: int = 1
    decoder: Decoder = "linear"

    def reduce(self, planes: Floats) -> Floats:
        """The encoder's samples: plain means."""
        rows = sum((planes[:, k :: self.down] for k in range(1, self.down)), planes[:, :: self.down])
        sums = sum((rows[..., k :: self.across] for k in range(1, self.across)), rows[..., :: self.across])
        return sums / (self.across * self.down)

    def enlarge(self, samples: Floats) -> Floats:
        """The decoder's pixels."""
        if self.across == self.down == 1:
            return samples
        if not self._interpolates:
            return by_blocks(samples, self._matrix(self.across), self._matrix(self.down))
        for factor in (self.down, self.across):
            samples = (_doubled(samples) if factor == 2 else samples).swapaxes(1, 2)
        return samples

    def recover(self, planes: Floats) -> Floats:
        """The samples that `enlarge` made these pixels from."""
        if self.across == self.down == 1:
            return planes
        if not self._interpolates:
            return by_blocks(planes, self._matrix(self.across).T / self.across, self._matrix(self.down).T / self.down)
        for factor in (self.down, self.across):
            planes = (_undoubled(planes) if factor == 2 else planes).swapaxes(1, 2)
        return planes

    @property
    def _interpolates(self) -> bool:
        return self.decoder == "linear" and max(self.across, self.down) == 2

    def _matrix(self, factor: int) -> Floats:
        if self.decoder == "cosine":
            matrix: Floats = factor**0.5 * cosines(factor * BLOCK)[:BLOCK].T @ COSINES
            return matrix
        return np.ones((factor, 1), np.float32)


FULL = Subsampling()


def _doubled(samples: Floats) -> Floats:
    """Each new row is three parts of the nearest row and one of the next."""
    padded = np.concatenate([samples[:, :1], samples, samples[:, -1:]], axis=1)
    rows: Floats = np.stack([3 * samples + padded[:, :-2], 3 * samples + padded[:, 2:]], axis=2) / 4
    return rows.reshape(len(samples), -1, samples.shape[2])


def _undoubled(planes: Floats) -> Floats:
    """The weights (−1, 3, 3, −1) / 4 cancel what `_doubled` took from the neighbours."""
    padded = np.concatenate([planes[:, :1], planes, planes[:, -1:]], axis=1)
    samples: Floats = (3 * (planes[:, ::2] + planes[:, 1::2]) - padded[:, :-2:2] - padded[:, 3::2]) / 4
    return samples
