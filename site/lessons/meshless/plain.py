"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def train(block: Array, epochs: int = 300) -> Array:
    """block is 3 × 3, from -1 to 1. Returns w1 to w5."""
    y, x = np.mgrid[-1:2, -1:2]
    w, speed = np.array([0, 0, 0.002, 0.002, block.mean()]), np.zeros(5)
    for _ in range(epochs):
        s = np.tanh(w[0] * x + w[1] * y + w[2])
        miss = s * w[3] + w[4] - block
        inner = miss * w[3] * (1 - s * s)  # the chain rule: tanh' = 1 - tanh²
        slopes = np.array([inner * x, inner * y, inner, miss * s, miss])
        speed = 0.9 * speed - 0.1 * slopes.sum(axis=(1, 2))  # momentum
        w += speed
    return w


def line_weights(block: Array) -> list[float]:
    weights = []
    for x, y in [(0, 1), (1, 1), (1, 0), (1, -1)]:
        ends = block[1 + y, 1 + x] + block[1 - y, 1 - x]
        bend = ends / 2 - block[1, 1]
        weights.append(1 / (1 + bend**2))
    return weights


def middle_of_four(square: Array, direction: str) -> float:
    """square is 2 × 2, and direction is that of its first pixel."""
    if direction == "rising":
        return (square[1, 0] + square[0, 1]) / 2
    if direction == "falling":
        return (square[0, 0] + square[1, 1]) / 2
    return square.mean()
