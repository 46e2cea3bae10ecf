"""Sparse matrices and conjugate gradients, on NumPy alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, stable_order, sum_by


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
        order = stable_order(self.rows.astype(np.int64) * self.shape[1] + self.columns)
        rows, columns, is_first = self.rows[order], self.columns[order], np.ones(len(order), np.bool_)
        is_first[1:] = (columns[1:] != columns[:-1]) | (rows[1:] != rows[:-1])
        firsts = np.flatnonzero(is_first)
        weights = sum_by(np.cumsum(is_first, dtype=np.intp) - 1, self.weights[order], len(firsts))
        return Sparse(rows[firsts], columns[firsts], weights, self.shape)

    def scaled(self, factors: Floats) -> "Sparse":
        """Each row times its factor."""
        return Sparse(self.rows, self.columns, self.weights * factors[self.rows], self.shape)

    @property
    def single(self) -> "Sparse":
        """In single precision."""
        return Sparse(self.rows, self.columns, self.weights.astype(np.float32), self.shape)

    @property
    def transposed(self) -> "Sparse":
        return Sparse(self.columns, self.rows, self.weights, self.shape[::-1])

    @property
    def squared(self) -> "Sparse":
        """Each entry squared."""
        return Sparse(self.rows, self.columns, self.weights**2, self.shape)

    @property
    def squared_sums(self) -> Floats:
        """Each row's sum of squares."""
        return sum_by(self.rows, self.weights**2, self.shape[0])

    def __matmul__(self, vectors: Floats) -> Floats:
        """Multiply one vector, or each row of (channels, n)."""
        if vectors.ndim == 2:
            return np.array([self @ vector for vector in vectors])
        terms = vectors.take(self.columns) * self.weights
        product = np.zeros(self.shape[0], terms.dtype)
        np.add.at(product, self.rows, terms)
        return product


def conjugate_gradients(multiply: Callable[[Floats], Floats], right: Floats, scales: Floats, steps: int) -> Floats:
    """Approach the x for which `multiply(x)` is `right`, given a symmetric, positive matrix.

    `scales` are about one over its diagonal. An unknown whose scale is 0 stays 0.
    """
    solution, residual = np.zeros_like(right), right.copy()
    direction = residual * scales
    size = float(np.vdot(residual, direction))
    for _ in range(steps):
        if size < 1e-9:
            break
        image = multiply(direction)
        curvature = float(np.vdot(direction, image))
        if curvature <= 0:  # only by rounding, once nothing is left to gain
            break
        stride = size / curvature
        solution += stride * direction
        residual -= stride * image
        scaled = residual * scales
        size, last = float(np.vdot(residual, scaled)), size
        direction = scaled + size / last * direction
    return solution
