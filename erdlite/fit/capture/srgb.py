"""sRGB's transfer curve, with both the code and the light on a scale of 0 to 255."""

import numpy as np

from erdlite.arrays import Floats


def decode(code: Floats) -> Floats:
    """The light that a code stands for."""
    return np.where(code <= 10.31, code / 12.92, 255 * ((np.maximum(code, 0) / 255 + 0.055) / 1.055) ** 2.4)


def encode(light: Floats) -> Floats:
    return np.where(light <= 0.798, light * 12.92, 255 * (1.055 * (np.maximum(light, 0) / 255) ** (1 / 2.4) - 0.055))
