"""Training a network: examples, backpropagation and the optimiser. The shipped weights and the lesson both use it."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from erdlite.arrays import Floats
from erdlite.raster.srcnn.network import Network, centred_patches, dot_rows, forward
from erdlite.render.resample import Kernel, resize

MEAN_DECAY = 0.9  #: Adam's β₁: the share of the running mean of the gradient that each step keeps
SQUARE_DECAY = 0.99  #: Adam's β₂: the same for the running mean of its square
WARM_UP = 0.02  #: the share of the steps over which the learning rate rises from zero
#: Whitening treats a pattern as having at least this share of the strongest pattern's variance. It limits how large the
#: first layer's weights become. Tuned on scikit-image's astronaut, camera and coffee.
VARIANCE_FLOOR = 1e-4
WHITENING_BATCHES = 16  #: the patterns' variances are estimated from this many batches


class Example(NamedTuple):
    """A picture to learn from. Both arrays are (height, width)."""

    blurred: Floats  #: the picture, reduced and then enlarged again by bicubic
    missing: Floats  #: the picture minus `blurred`: the correction that the network should give


def make_example(truth: Floats, factor: int, reduction: Kernel = "bicubic") -> Example:
    """Turn a grey picture of 0-255 into an example.

    Both arrays are divided by the root mean square of `missing`. So bicubic has a loss of 1 on every example, and a
    faint picture counts as much as a contrasty one, as it does in a mean of PSNRs.
    """
    height, width = (side // factor * factor for side in truth.shape)
    truth = truth[:height, :width].astype(np.float32)
    small = np.rint(np.clip(resize(truth[..., None], width // factor, height // factor, reduction), 0, 255))
    blurred = resize(small, width, height)[..., 0]
    missing = truth - blurred
    spread = max(float(np.sqrt(np.mean(missing**2))), 1.0)
    return Example(blurred / spread, missing / spread)


def random_batch(examples: Sequence[Example], count: int, side: int, rng: np.random.Generator) -> Example:
    """Cut random squares from the examples, as (count, side, side) arrays.

    Each is turned, mirrored and inverted at random, which gives 16 variants of every square.
    """
    squares = np.empty((2, count, side, side), np.float32)
    for index in range(count):
        example = examples[int(rng.integers(len(examples)))]
        top, left = (rng.integers(length - side + 1) for length in example.blurred.shape)
        down, across, sign, order = 2 * rng.integers(2, size=4) - 1
        for square, plane in zip(squares, example, strict=True):
            part = plane[top : top + side, left : left + side][::down, ::across]
            square[index] = sign * (part.T if order < 0 else part)
    return Example(*squares)


def loss_and_gradient(network: Network, batch: Example) -> tuple[float, Network]:
    """The mean squared error of the corrections, and its derivative by every weight.

    This is backpropagation: the chain rule, applied from the last layer to the first. `d_name` is the derivative of the
    loss by `name`. A rectifier passes it on where its output was positive, and stops it elsewhere.
    """
    first, second, third = network
    patches, features, mapped, correction = forward(network, batch.blurred)
    margin, side = network.margin, len(third)
    error = correction - batch.missing[:, margin:-margin, margin:-margin]
    count, height, width = error.shape
    d_correction = error * (2 / error.size)
    d_taps = np.zeros((side, side, count, height + side - 1, width + side - 1), error.dtype)
    for y, x in np.ndindex(side, side):
        d_taps[y, x, :, y : y + height, x : x + width] = d_correction
    d_taps = d_taps.reshape(side * side, -1)
    d_mapped = dot_rows(d_taps.T, third.reshape(side * side, -1).T)
    d_mapped *= mapped > 0
    d_features = dot_rows(d_mapped, second.T)
    d_features *= features > 0
    gradient = Network(
        dot_rows(d_features.T, patches.T).reshape(first.shape),
        dot_rows(d_mapped.T, features.T),
        dot_rows(d_taps, mapped.T).reshape(third.shape),
    )
    return float(np.mean(error**2)), gradient


def random_network(sides: tuple[int, int], channels: tuple[int, int], rng: np.random.Generator) -> Network:
    """Random weights, scaled so that a layer keeps the size of its input (He initialisation).

    `sides` are those of the first and last filters, and `channels` the outputs of the first two layers. The last layer
    starts at zero, so the untrained network is bicubic.
    """
    (side, last_side), (features, mapped) = sides, channels
    first = rng.normal(0, math.sqrt(2 / side**2), (features, side, side))
    second = rng.normal(0, math.sqrt(2 / features), (mapped, features))
    third = np.zeros((last_side, last_side, mapped))
    return Network(*(layer.astype(np.float32) for layer in (first, second, third)))


def whitening(patches: Floats, floor: float) -> Floats:
    """The symmetric matrix that gives every pattern in the patches about the same variance (ZCA whitening)."""
    variances, patterns = np.linalg.eigh(dot_rows(patches.T, patches.T).astype(np.float64) / len(patches))
    gains = 1 / np.sqrt(np.maximum(variances, 0) + floor * variances[-1])
    return np.asarray((patterns * gains) @ patterns.T, np.float32)


def train(
    start: Network,
    examples: Sequence[Example],
    rng: np.random.Generator,
    *,
    steps: int,
    rate: float,
    batch: tuple[int, int],
    floor: float = VARIANCE_FLOOR,
) -> Iterator[tuple[float, Network]]:
    """Train by Adam (Kingma and Ba), on batches of (count, side) squares. Yields each step's loss and network.

    The learning rate rises to `rate`, and then falls to zero along half a cosine.

    The pixels of an enlarged patch are nearly equal to their neighbours, and plain gradient descent is very slow to
    learn from the small differences. So the first layer is learnt on whitened patches. Whitening is linear, and is
    folded into the filters of the networks that are yielded. `start` holds the filters before that folding, and
    `floor` is explained at `VARIANCE_FLOOR`.
    """
    sample = random_batch(examples, WHITENING_BATCHES * batch[0], batch[1], rng)
    white = whitening(centred_patches(sample.blurred, start.first.shape[1]), floor)

    def whiten_first(network: Network) -> Network:
        filters = network.first.reshape(len(network.first), -1)
        return network._replace(first=dot_rows(filters, white).reshape(network.first.shape))

    weights = Network(*(layer.copy() for layer in start))
    means, squares = ([np.zeros_like(layer) for layer in start] for _ in range(2))
    for step in range(1, steps + 1):
        network = whiten_first(Network(*(layer.copy() for layer in weights)))
        loss, gradient = loss_and_gradient(network, random_batch(examples, *batch, rng))
        yield loss, network
        size = rate * min(step / (WARM_UP * steps), (1 + math.cos(math.pi * step / steps)) / 2)
        for layer, slope, mean, square in zip(weights, whiten_first(gradient), means, squares, strict=True):
            mean += (1 - MEAN_DECAY) * (slope - mean)
            square += (1 - SQUARE_DECAY) * (slope**2 - square)
            layer -= size * (mean / (1 - MEAN_DECAY**step)) / (np.sqrt(square / (1 - SQUARE_DECAY**step)) + 1e-8)
