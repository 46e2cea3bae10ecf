"""Converting CIELAB and XYZ to sRGB. Both are relative to D50 white, as in TIFF files and ICC profiles."""

import numpy as np

from erdlite.arrays import Array

D50 = np.array([0.9642, 1, 0.8249], np.float32)  #: as XYZ
#: The columns are the XYZ of sRGB's red, green and blue, adapted to D50 by the Bradford transform.
SRGB_TO_XYZ = np.array([[0.43604, 0.38511, 0.14305], [0.22248, 0.71690, 0.06061], [0.01392, 0.09707, 0.71391]])
LINEAR_BELOW = 6 / 29  #: CIELAB's cube root is replaced by a straight line where it would be less than this


def lab_to_xyz(lab: Array) -> Array:
    """The last axis holds L* from 0 to 100, a* and b*."""
    lightness, a, b = np.moveaxis(lab, -1, 0)
    y = (lightness + 16) / 116
    roots = np.stack([y + a / 500, y, y - b / 200], axis=-1)
    xyz: Array = D50 * np.where(roots > LINEAR_BELOW, roots * roots * roots, 3 * LINEAR_BELOW**2 * (roots - 4 / 29))
    return xyz


def xyz_to_srgb(xyz: Array) -> Array:
    """Encoded sRGB from 0 to 1. Colours outside its gamut are clipped."""
    linear = np.clip(xyz @ np.linalg.inv(SRGB_TO_XYZ).T.astype(xyz.dtype), 0, 1)
    encoded: Array = np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)
    return encoded
