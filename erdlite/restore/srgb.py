"""sRGB's transfer curve, with both the code and the light on a scale of 0 to 255."""

import numpy as np

from erdlite.arrays import Floats

CODES = np.arange(-1.0, 257)
LIGHT = np.where(CODES <= 10.31, CODES / 12.92, 255 * ((np.abs(CODES) / 255 + 0.055) / 1.055) ** 2.4)


def decode(code: Floats, share: float = 1.0) -> Floats:
    """The light that a code stands for, or a value that is only some `share` of the way to it."""
    return np.asarray(np.interp(code, CODES, CODES + share * (LIGHT - CODES)), np.float32)


def encode(light: Floats, share: float = 1.0) -> Floats:
    return np.asarray(np.interp(light, CODES + share * (LIGHT - CODES), CODES), np.float32)
