"""The network: three convolutions, with a rectifier (ReLU) after the first two.

    patches   --first-->   features   --second-->   mapped   --third-->   correction
    9×9                    64 channels              32 channels           one channel, from 5×5 pixels

It departs from the paper in three ways. It predicts the correction to its input, not the picture itself. Each patch has
its centre pixel subtracted. And there are no biases. So a flat area gets no correction, and an edge of half the
contrast gets exactly half the correction.
"""

import sys
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from erdlite.arrays import Floats


class Network(NamedTuple):
    """The weights of the three layers. The paper's sizes are in brackets, but any sizes work."""

    first: Floats  #: (features [64], side [9], side)
    second: Floats  #: (mapped [32], features)
    third: Floats  #: (side [5], side, mapped)

    @property
    def margin(self) -> int:
        """The number of pixels that the convolutions lose on each side."""
        return len(self.first[0]) // 2 + len(self.third) // 2


class Activations(NamedTuple):
    """What each layer computed. The first three have a row for each position of the first layer's window."""

    patches: Floats  #: (positions, side × side)
    features: Floats  #: (positions, features)
    mapped: Floats  #: (positions, mapped)
    correction: Floats  #: (planes, height − 2 margin, width − 2 margin)


def forward(network: Network, planes: Floats) -> Activations:
    """Run the network on (planes, height, width) grey pictures that have already been enlarged."""
    first, second, third = network
    side, last_side = first.shape[1], third.shape[0]
    patches = centred_patches(planes, side)
    features = _rectify(dot_rows(patches, first.reshape(len(first), -1)))
    mapped = _rectify(dot_rows(features, second))
    # Patches of 32 channels would be large. So the last layer first mixes the channels, once for each of its 5×5 taps,
    # and then adds up the 25 resulting planes, each shifted by its tap's offset.
    rows, columns = (length - side + 1 for length in planes.shape[1:])
    taps = dot_rows(third.reshape(last_side**2, -1), mapped).reshape(last_side, last_side, -1, rows, columns)
    height, width = rows - last_side + 1, columns - last_side + 1
    correction = np.zeros((len(planes), height, width), taps.dtype)
    for y, x in np.ndindex(last_side, last_side):
        correction += taps[y, x, :, y : y + height, x : x + width]
    return Activations(patches, features, mapped, correction)


def centred_patches(planes: Floats, side: int) -> Floats:
    """Every square window of the planes as a row, minus its centre pixel.

    This is known as im2col. It turns a convolution into one matrix product, of these rows with the filters.
    """
    patches = np.array(sliding_window_view(planes, (side, side), axis=(1, 2)), order="C").reshape(-1, side * side)
    patches -= patches[:, [side * side // 2]]
    return patches


def dot_rows(a: Floats, b: Floats) -> Floats:
    """`a @ b.T`: the dot product of each row of `a` with each row of `b`."""
    if sys.platform == "emscripten":  # Pyodide has no BLAS, and this form is six times as fast as `@` there
        return np.einsum("ik,jk->ij", np.ascontiguousarray(a), np.ascontiguousarray(b))
    return a @ b.T


def _rectify(values: Floats) -> Floats:
    return np.maximum(values, 0, out=values)
