"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def cosines() -> Array:
    """Row u holds u half waves, scaled to a length of 1."""
    u, x = np.indices((8, 8))
    waves = np.cos(np.pi * u * (x + 0.5) / 8)
    return waves / np.sqrt((waves**2).sum(axis=1, keepdims=True))


def dct(block: Array) -> Array:
    """Dot products down the columns, then along the rows."""
    return cosines() @ (block - 128) @ cosines().T  # mid-grey is 0


def inverse_dct(coefficients: Array) -> Array:
    return cosines().T @ coefficients @ cosines() + 128


def compress(block: Array, steps: Array) -> tuple[Array, Array]:
    """What the file stores, and what a reader then draws."""
    stored = np.round(dct(block) / steps)
    return stored, inverse_dct(stored * steps)


def into_box(guess: Array, stored: Array, steps: Array) -> Array:
    return inverse_dct(np.clip(dct(guess), (stored - 0.5) * steps, (stored + 0.5) * steps))


def iron(picture: Array, alike: float = 16) -> Array:
    """Neighbours within about `alike` levels count, and others do not."""
    height, width = picture.shape
    padded = np.pad(picture, 1, mode="edge")
    total, weights = np.zeros_like(picture), np.zeros_like(picture)
    for y, x in np.ndindex(3, 3):
        neighbour = padded[y : y + height, x : x + width]
        weight = np.exp(-(((neighbour - picture) / alike) ** 2))
        total += weight * neighbour
        weights += weight
    return total / weights


def restore(picture: Array, stored: Array, steps: Array) -> Array:
    """One round. You will write into_box in the next step."""
    guess = iron(picture)
    for row, column in np.ndindex(stored.shape[:2]):
        block = guess[8 * row : 8 * row + 8, 8 * column : 8 * column + 8]
        block[:] = into_box(block, stored[row, column], steps)
    return guess
