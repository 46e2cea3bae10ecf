"""Giving a JPEG the same pixels, whichever decoder Pillow was built with.

Most JPEGs hold colour at half size, and the standard leaves open how to enlarge it. libjpeg-turbo, in browsers and in
Pillow's wheels, interpolates. libjpeg 9, in Pyodide, draws each block's cosines larger, and differs by up to 60 levels
at an edge. Both give the stored samples when asked for a picture of half the size, so we can start from those.
"""

from typing import BinaryIO

import numpy as np
from PIL import JpegImagePlugin, features

from erdlite.arrays import Array
from erdlite.edges.filters import extend
from erdlite.provenance import Provenance

HALVED = ((2, 2), (1, 1), (1, 1))  #: the sampling known as 4:2:0
MOST_PIXELS = 4_200_000  #: a larger picture is not worth decoding three times
#: JFIF's shares of Cb and Cr in red, green and blue, times 2¹⁶.
MIXES = ((0, 91881), (-22554, -46802), (116130, 0))


def needs_interpolating(provenance: Provenance, size: tuple[int, int]) -> bool:
    fits = min(size) > 4 and size[0] * size[1] <= MOST_PIXELS
    return fits and provenance.jpeg_sampling == HALVED and not features.check_feature("libjpeg_turbo")


def decode_interpolating(file: BinaryIO) -> Array | None:
    """The RGB that libjpeg-turbo makes of a 4:2:0 file, to the bit. None if the file holds RGB itself."""
    planes = []
    for divisor in (1, 2):
        file.seek(0)
        image = JpegImagePlugin.JpegImageFile(file)
        if image.info.get("adobe_transform") == 0:
            return None
        image.draft("YCbCr", (image.width // divisor, image.height // divisor))
        planes.append(np.asarray(image))
    luma = planes[0][..., 0]
    blue, red = (_doubled(planes[1][..., k])[: len(luma), : luma.shape[1]] - np.int32(128) for k in (1, 2))
    channels = [luma + (of_blue * blue + of_red * red + 2**15 >> 16) for of_blue, of_red in MIXES]
    return np.stack([channel.clip(0, 255).astype(np.uint8) for channel in channels], axis=2)


def _doubled(samples: Array) -> Array:
    """Three parts of the nearest sample and one of the next, along each axis. Columns round up and down in turn."""
    padded = extend(samples.astype(np.int16), 1, 0, 1)
    rows = np.stack([3 * padded[1:-1] + padded[:-2], 3 * padded[1:-1] + padded[2:]], axis=1).reshape(
        2 * len(samples), -1
    )
    sums = np.stack([3 * rows[:, 1:-1] + rows[:, :-2] + 8, 3 * rows[:, 1:-1] + rows[:, 2:] + 7], axis=2)
    doubled: Array = sums.reshape(len(rows), -1) >> 4
    return doubled
