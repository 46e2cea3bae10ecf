"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def least_squares(columns: list[Array], pixels: Array) -> Array:
    """There is one column of A for each unknown."""
    n = len(columns)
    matrix, right = np.zeros((n, n)), np.zeros(n)
    for i in range(n):
        right[i] = np.dot(columns[i], pixels)
        for j in range(n):
            matrix[i, j] = np.dot(columns[i], columns[j])
    return np.linalg.solve(matrix, right)
