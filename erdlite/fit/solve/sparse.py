"""Sparse matrices and conjugate gradients, on NumPy alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, gather, sum_by


@dataclass(frozen=True, eq=False)
class Sparse:
    """A matrix as a list of entries. Entries at the same place add up."""

    rows: Ints
    columns: Ints
    weights: Floats
    shape: tuple[int, int]

    @staticmethod
    def of(shape: tuple[int, int], entries: Sequence[tuple[Ints, Ints, Floats]]) -> "Sparse":
        """Gather several (rows, columns, weights) into one matrix."""
        rows, columns, weights = (np.concatenate(part) for part in zip(*entries, strict=True))
        return Sparse(rows.astype(np.intp, copy=False), columns.astype(np.intp, copy=False), weights, shape)

    def merged(self) -> "Sparse":
        """The same matrix with one entry at each place."""
        places, which = np.unique(self.rows.astype(np.int64) * self.shape[1] + self.columns, return_inverse=True)
        rows, columns = np.divmod(places, max(self.shape[1], 1))
        weights = sum_by(which, self.weights, len(places))
        return Sparse(rows.astype(np.intp), columns.astype(np.intp), weights, self.shape)

    @property
    def transposed(self) -> "Sparse":
        return Sparse(self.columns, self.rows, self.weights, self.shape[::-1])

    @property
    def squared(self) -> "Sparse":
        """Each entry squared."""
        return Sparse(self.rows, self.columns, self.weights**2, self.shape)

    def __matmul__(self, vectors: Floats) -> Floats:
        """Multiply one vector, or each row of (channels, n)."""
        if vectors.ndim == 1:
            return sum_by(self.rows, vectors[self.columns] * self.weights, self.shape[0])
        return np.stack([sum_by(self.rows, row * self.weights, self.shape[0]) for row in gather(vectors, self.columns)])


def conjugate_gradients(multiply: Callable[[Floats], Floats], right: Floats, scales: Floats, steps: int) -> Floats:
    """Approach the x for which `multiply(x)` is `right`, given a symmetric, positive matrix .

    `scales` are about one over its diagonal. An unknown whose scale is 0 stays 0.
    """
    solution, residual = np.zeros_like(right), right.copy()
    direction = residual * scales
    size = float((residual * direction).sum())
    for _ in range(steps):
        if size < 1e-9:
            break
        image = multiply(direction)
        stride = size / float((direction * image).sum())
        solution += stride * direction
        residual -= stride * image
        scaled = residual * scales
        size, last = float((residual * scaled).sum()), size
        direction = scaled + size / last * direction
    return solution
