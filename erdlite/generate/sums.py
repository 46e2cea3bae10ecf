"""Sums over each face's pixels, from which its error follows for any values at its corners.

With corner values z, a pixel of value v and blend b has the error (b·z - v)². Summed over a face, that is
z·(Σ b bᵀ) z - 2 z·(Σ b v) + Σ v². So a face's pixels are read once, when it is made, however its values change.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask
from erdlite.generate.pixels import Pixels


@dataclass(eq=False)
class FaceSums:
    """The face is the last axis of each array."""

    overlap: Floats  #: (3, 3, F), Σ b bᵀ
    pull: Floats  #: (3, channels, F), Σ b v
    energy: Floats  #: (F,), Σ v²
    has_room: Mask  #: (F,), whether any pixel could take a point

    @staticmethod
    def empty(channels: int) -> "FaceSums":
        return FaceSums(np.zeros((3, 3, 0)), np.zeros((3, channels, 0)), np.zeros(0), np.zeros(0, np.bool_))

    @property
    def pixels(self) -> Floats:
        """The number of pixels in each face. A pixel's blend sums to 1, and so does its b bᵀ."""
        count: Floats = self.overlap.sum(axis=(0, 1))
        return count

    def clear(self, faces: Ints, total: int) -> None:
        """Make room for so many faces in all, and forget the sums of some."""

        def cleared(old: Array) -> Array:
            new = np.zeros((*old.shape[:-1], total), old.dtype)
            new[..., : old.shape[-1]] = old
            new[..., faces] = 0
            return new

        self.overlap, self.pull = cleared(self.overlap), cleared(self.pull)
        self.energy, self.has_room = cleared(self.energy), cleared(self.has_room)

    def add(self, faces: Ints, pixels: Pixels, values: Floats, weight: Floats, free: Mask) -> None:
        """Count in pixels of these faces, with their (channels, n) values."""
        starts = np.flatnonzero(np.diff(pixels.face, prepend=-1))
        rows, weighted = faces[pixels.face[starts]], pixels.blend * weight
        for i, j in combinations_with_replacement(range(3), 2):
            self.overlap[i, j, rows] += np.add.reduceat(weighted[i] * pixels.blend[j], starts)
            self.overlap[j, i, rows] = self.overlap[i, j, rows]
        self.pull[..., rows] += np.add.reduceat(weighted[:, None] * values, starts, axis=-1)
        self.energy[rows] += np.add.reduceat((values * values).sum(axis=0) * weight, starts)
        self.has_room[rows] |= np.logical_or.reduceat(free, starts)

    def errors(self, corners: Floats) -> Floats:
        """The squared error of each face (equation 2.3), given (3, channels, F) values at its corners."""
        spread = sum(self.overlap[:, j, None] * corners[j] for j in range(3))
        errors: Floats = (corners * (spread - 2 * self.pull)).sum(axis=(0, 1)) + self.energy
        return errors
