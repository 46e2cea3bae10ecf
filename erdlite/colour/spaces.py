"""sRGB, and CIELAB, in which distances are roughly differences as the eye sees them (CIE 15, Colorimetry)."""

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.pixels import has_alpha

#: From linear sRGB to XYZ under D50, the white that ICC profiles connect through.
SRGB_TO_XYZ = np.array([[0.436066, 0.385147, 0.143066], [0.222488, 0.716873, 0.060608], [0.013916, 0.097076, 0.714096]])


def srgb_to_linear(coded: Array) -> Floats:
    """Both from 0 to 1."""
    return np.where(coded <= 0.04045, coded / 12.92, ((np.maximum(coded, 0) + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(light: Array) -> Floats:
    light = light.clip(0, 1)
    return np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def split_alpha(colours: Array) -> tuple[Floats, Floats]:
    """(n, channels) working colours as (n, 3) red, green and blue not multiplied by alpha, and (n, 1) alpha in 0-1."""
    alpha = colours[:, -1:] / 255 if has_alpha(colours) else np.ones((len(colours), 1))
    straight = colours[:, : 3 if colours.shape[1] > 2 else 1] / np.maximum(alpha, 1e-9)
    return np.broadcast_to(straight.clip(0, 255), (len(colours), 3)), alpha


def to_lab(rgb: Array) -> Floats:
    """(n, 3) sRGB from 0 to 255 as L*, a* and b*.

    >>> to_lab(np.array([[255, 0, 0]])).round()
    array([[54., 81., 70.]])
    """
    relative = srgb_to_linear(rgb / 255) @ SRGB_TO_XYZ.T / SRGB_TO_XYZ.sum(axis=1)
    x, y, z = np.where(relative > (6 / 29) ** 3, np.cbrt(relative), relative * 841 / 108 + 4 / 29).T
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=1)
