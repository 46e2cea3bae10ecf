"""The small networks of edge inference: each fits one soft, straight edge to a 3×3 block of pixels.

From Toronto, Ventura and Morse, "Edge Inference for Image Interpolation". A network is the function

    F(x, y) = tanh(w1 x + w2 y + w3) × height + level

with one line (w1, w2, w3), and a height and a level for each channel. Values run from -1 to 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask

#: x, y and 1 for the nine pixels of a block, row by row
INPUTS = np.array([(x, y, 1) for y in (-1, 0, 1) for x in (-1, 0, 1)], np.float32)

# The paper's settings.
START = 0.002
LINE_RATE, HEIGHT_RATE, MOMENTUM = 0.4, 0.2, 0.9
LEAST_EPOCHS, MOST_EPOCHS, LEAST_UPDATE = 5, 300, 0.002
# Ours: see `restrain`.
DAMPING, STEEPEST = 10, 0.2


@dataclass(frozen=True, eq=False)
class Networks:
    """Any number of networks. After its first axis, each array has one entry for each of them."""

    lines: Floats  #: (3, ...): w1, w2 and w3
    heights: Floats  #: (channels, ...): half the step from one side of the edge to the other
    levels: Floats  #: (channels, ...): the value on the edge itself

    def __call__(self, x: float | Floats, y: float | Floats, sharpness: float = 1.0) -> Floats:
        """What each network makes of the point (x, y), measured from the middle of its own block."""
        w1, w2, w3 = self.lines
        values: Floats = sigmoid(sharpness * (w1 * x + w2 * y + w3)) * self.heights + self.levels
        return values


def sigmoid(z: Floats) -> Floats:
    """tanh to within 0.0014, as a ratio of polynomials: the real one is very slow in a browser."""
    z = np.clip(z, -3.6467, 3.6467)
    square = z * z
    return z * ((square + 105) * square + 945) / ((15 * square + 420) * square + 945)


def fit_block(block: Floats) -> Networks:
    """Train one network on a 3×3 block of grey values from -1 to 1.

    >>> network = fit_block(np.array([[-0.8, -0.8, 0.8]] * 3))
    >>> [round(network(x, 0).item(), 1) for x in (-1, 0, 1)]
    [-0.8, -0.8, 0.8]
    """
    samples, present = np.reshape(block, (1, 9, 1)).astype(np.float32), np.ones((9, 1), bool)
    *_, weights = descend(samples, present)
    return solve_levels(weights, samples, present)


def descend(samples: Floats, present: Mask) -> Iterator[Floats]:
    """Train n networks at once by gradient descent with momentum, and yield their weights after each epoch.

    `samples` is (channels, 9, n), and `present`, (9, n), is false for those beyond the frame. The weights are one
    array, updated in place: (3 + channels, n), the line and then the heights.
    """
    share = (present / present.sum(axis=0)).astype(np.float32)
    # The best level always cancels the mean error. So levels stay out of the descent if all else loses its mean too.
    targets = (samples - (samples * share).sum(axis=1, keepdims=True)) * present
    weights = np.zeros((3 + len(samples), samples.shape[2]), np.float32)
    weights[2] = START
    weights[3:] = START * (np.abs(targets).max(axis=1) > 1e-6)  # a flat channel keeps a height of exactly 0
    rates = np.array([LINE_RATE] * 3 + [HEIGHT_RATE] * len(samples), np.float32)[:, None]

    batch, moving = np.arange(samples.shape[2]), np.ones(samples.shape[2], bool)
    current, update = weights.copy(), np.zeros_like(weights)
    for epoch in range(1, MOST_EPOCHS + 1):
        gradient = restrain(error_gradient(current, targets, share), current[3:])
        update = (MOMENTUM * update - rates * gradient) * moving
        current += update
        weights[:, batch] = current
        yield weights
        if epoch >= LEAST_EPOCHS:
            moving &= np.abs(update).max(axis=0) >= LEAST_UPDATE
        if not moving.any():
            return
        if moving.mean() < 0.75:  # enough have converged to be worth copying the rest
            batch, current, update, targets, share, moving = (
                np.compress(moving, each, axis=-1) for each in (batch, current, update, targets, share, moving)
            )


def error_gradient(weights: Floats, targets: Floats, share: Floats) -> Floats:
    """The slope, along each weight, of half the sum of a network's squared errors."""
    lines, heights, present = weights[:3], weights[3:], share > 0
    hidden = sigmoid(np.einsum("si,in->sn", INPUTS, lines))
    centred = (hidden - np.einsum("sn,sn->n", hidden, share)) * present
    errors = heights[:, None] * centred - targets
    blame = np.einsum("csn,cn->sn", errors, heights) * (1 - hidden * hidden)
    return np.concatenate([np.einsum("si,sn->in", INPUTS, blame), np.einsum("csn,sn->cn", errors, centred)])


def restrain(gradient: Floats, heights: Floats) -> Floats:
    """Shorten the steps that would overshoot. The paper's rates suit faint edges, and throw tall ones out of place.

    Moving a line changes the error with the square of the edge's height, so a tall edge moves that much more gently.
    """
    gradient[:3] /= np.maximum(1, DAMPING * np.einsum("cn,cn->n", heights, heights))
    gradient /= np.maximum(1, np.abs(gradient).max(axis=0) / STEEPEST)
    return gradient


def solve_levels(weights: Floats, samples: Floats, present: Mask) -> Networks:
    """Complete the networks with the levels that leave the least squared error."""
    lines, heights = weights[:3].copy(), weights[3:].copy()
    misses = samples - heights[:, None] * sigmoid(np.einsum("si,in->sn", INPUTS, lines))
    return Networks(lines, heights, (misses * present).sum(axis=1) / present.sum(axis=0, dtype=np.float32))
