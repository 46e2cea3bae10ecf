"""JPEG's two transforms: colours to brightness and chroma, and blocks of 8×8 pixels to cosines.

Arrays are planes, (channels, rows, columns). The formulas and tables are those of ITU-T T.81 and of JFIF.
"""

import numpy as np

from erdlite.arrays import Array, Floats

BLOCK = 8
TO_YCC = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], np.float32)
TO_RGB = np.array([[1, 0, 1.402], [1, -0.344136, -0.714136], [1, 1.772, 0]], np.float32)

#: The standard's example tables, which most encoders scale. Low frequencies are at the top left.
# fmt: off
LUMA_STEPS = np.array([
    [16, 11, 10, 16,  24,  40,  51,  61],
    [12, 12, 14, 19,  26,  58,  60,  55],
    [14, 13, 16, 24,  40,  57,  69,  56],
    [14, 17, 22, 29,  51,  87,  80,  62],
    [18, 22, 37, 56,  68, 109, 103,  77],
    [24, 35, 55, 64,  81, 104, 113,  92],
    [49, 64, 78, 87, 103, 121, 120, 101],
    [72, 92, 95, 98, 112, 100, 103,  99],
])
CHROMA_STEPS = np.pad([
    [17, 18, 24, 47],
    [18, 21, 26, 66],
    [24, 26, 56, 99],
    [47, 66, 99, 99],
], (0, 4), constant_values=99)
# fmt: on


def steps_at(quality: int, table: Array = LUMA_STEPS) -> Floats:
    """The quantisation steps that libjpeg uses at a quality from 1 to 100.

    >>> steps_at(75)[0].tolist()
    [8.0, 6.0, 5.0, 8.0, 12.0, 20.0, 26.0, 31.0]
    """
    percent = 5000 // quality if quality < 50 else 200 - 2 * quality
    steps: Floats = np.clip((table * percent + 50) // 100, 1, 255).astype(np.float32)
    return steps


def cosines(length: int = BLOCK) -> Floats:
    """The orthonormal DCT-II as a matrix. Row u holds u half waves."""
    waves, places = np.ogrid[:length, :length]
    matrix: Floats = np.cos(np.pi * waves * (places + 0.5) / length) * np.sqrt(np.where(waves, 2, 1) / length)
    return matrix.astype(np.float32)


COSINES = cosines()


def dct(planes: Floats) -> Floats:
    """Each block's 64 coefficients, in the place of its pixels. Rows and columns must be multiples of 8."""
    return by_blocks(planes, COSINES, COSINES)


def idct(coefficients: Floats) -> Floats:
    """The pixels that have these coefficients."""
    return by_blocks(coefficients, COSINES.T, COSINES.T)


def by_blocks(planes: Floats, across: Floats, down: Floats) -> Floats:
    """down × block × acrossᵀ, for every block. Matrices that are not square change the size."""
    width = planes.shape[2] // across.shape[1] * len(across)
    rows = planes.reshape(-1, across.shape[1]) @ across.T
    return (down @ rows.reshape(-1, down.shape[1], width)).reshape(len(planes), -1, width)


def to_ycc(planes: Floats) -> Floats:
    """Luma, then the two chromas round 0. Grey stays as it is."""
    return planes if len(planes) == 1 else (TO_YCC @ planes.reshape(3, -1)).reshape(planes.shape)


def to_rgb(planes: Floats) -> Floats:
    return planes if len(planes) == 1 else (TO_RGB @ planes.reshape(3, -1)).reshape(planes.shape)
