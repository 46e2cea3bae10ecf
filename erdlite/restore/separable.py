"""A separable filter on small square blocks, as a product of matrices."""

import sys

import numpy as np

from erdlite.arrays import Floats

#: Pyodide's NumPy has no BLAS, so there it pays to skip a matrix's zeros. With BLAS, one whole product is quicker.
SKIP_ZEROS = sys.platform == "emscripten"
STRIP = 4  #: rows of the matrix that are multiplied together
NEGLIGIBLE = 1e-6


class SeparableFilter:
    """M × block × Mᵀ for each of a stack of blocks, where each row of M is 0 but for a short run."""

    def __init__(self, matrix: Floats) -> None:
        self._matrix = matrix
        self._strips: list[tuple[slice, Floats]] = []
        for strip in np.split(matrix, range(STRIP, len(matrix), STRIP)):
            used = np.flatnonzero((np.abs(strip) > NEGLIGIBLE).any(axis=0))
            run = slice(used[0], used[-1] + 1)
            self._strips.append((run, strip[:, run]))

    def __call__(self, blocks: Floats) -> Floats:
        if SKIP_ZEROS:
            across = np.concatenate([blocks[..., run] @ strip.T for run, strip in self._strips], axis=-1)
            return np.concatenate([strip @ across[..., run, :] for run, strip in self._strips], axis=-2)
        across = (blocks.reshape(-1, blocks.shape[-1]) @ self._matrix.T).reshape(*blocks.shape[:-1], -1)
        filtered: Floats = self._matrix @ across
        return filtered
