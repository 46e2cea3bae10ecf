"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def convolve(picture: Array, weights: Array) -> Array:
    """Lay the weights on every window that fits, multiply, and add up."""
    side = len(weights)
    result = np.zeros((picture.shape[0] - side + 1, picture.shape[1] - side + 1))
    for y, x in np.ndindex(result.shape):
        result[y, x] = (picture[y : y + side, x : x + side] * weights).sum()
    return result


def correction(blurred: Array, first: Array, second: Array, third: Array) -> Array:
    """The three layers. Each list holds one picture for each channel."""
    features = [np.maximum(convolve(blurred, weights), 0) for weights in first]
    mapped = [np.maximum(np.tensordot(mixture, features, 1), 0) for mixture in second]
    return np.sum([convolve(channel, third[:, :, k]) for k, channel in enumerate(mapped)], axis=0)


def descend(blurred: Array, missing: Array, layers: list[Array], rate: float) -> list[Array]:
    """One step of gradient descent, the slow way: nudge each weight in turn."""
    loss = np.mean((correction(blurred, *layers) - missing) ** 2)
    moved = [layer.copy() for layer in layers]
    for layer, new in zip(layers, moved, strict=True):
        for index in np.ndindex(layer.shape):
            layer[index] += 1e-6
            nudged = np.mean((correction(blurred, *layers) - missing) ** 2)
            layer[index] -= 1e-6
            new[index] -= rate * (nudged - loss) / 1e-6
    return moved
