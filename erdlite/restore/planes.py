"""Pictures as planes, (channels, rows, columns), which is the quicker layout for filters that mix the channels."""

import numpy as np

from erdlite.arrays import Floats, Ints, Picture
from erdlite.pixels import LUMA


def as_planes(picture: Picture) -> Floats:
    return np.ascontiguousarray(picture.transpose(2, 0, 1), np.float32)


def as_picture(planes: Floats) -> Picture:
    return np.ascontiguousarray(planes.transpose(1, 2, 0), np.float32)


def brightness(samples: Floats) -> Floats:
    """Luma, or the grey channel, of samples whose last axis is the channel."""
    return samples[..., :3] @ LUMA.astype(np.float32) if samples.shape[-1] >= 3 else samples[..., 0]


def colour_keys(planes: Floats) -> Ints:
    """A number for each pixel that is equal only for equal 8-bit colours."""
    keys: Ints = np.sum([np.rint(plane).astype(np.int64) << (8 * channel) for channel, plane in enumerate(planes)], 0)
    return keys


def count_colours(planes: Floats) -> tuple[Floats, Ints, Ints]:
    """The distinct colours as (colours, channels), how many pixels have each, and which each pixel has."""
    _, first, which, counts = np.unique(colour_keys(planes).ravel(), True, True, True)
    return planes.reshape(len(planes), -1)[:, first].T, counts, which.reshape(planes.shape[1:])
