"""Converting the planes of a decoded video frame to RGB, after ITU-T H.273."""

import numpy as np

from erdlite.arrays import Array
from erdlite.files.images.samples import to_depth

IDENTITY = 0  #: the matrix code of planes that hold green, blue and red themselves
BT601 = (0.299, 0.114)
#: The weights of red and blue in luma, by matrix code. Where the code is missing or 2, BT.601 is customary.
LUMA_WEIGHTS = {None: BT601, 1: (0.2126, 0.0722), 2: BT601, 5: BT601, 6: BT601, 9: (0.2627, 0.0593)}


def split_planes(data: bytes, layout: str, size: tuple[int, int]) -> tuple[list[Array], int]:
    """The three planes and their bit depth. `layout` is a name such as "I420" or "I444P10"; rows have no padding."""
    depth, (width, height) = int(layout.partition("P")[2] or 8), size
    across = width if layout[1:4] == "444" else (width + 1) // 2
    down = (height + 1) // 2 if layout[1:4] == "420" else height
    samples = np.frombuffer(data, np.uint8 if depth == 8 else "<u2")
    luma, chroma = samples[: width * height], samples[width * height :][: 2 * across * down]
    return [luma.reshape(height, width), *chroma.reshape(2, down, across)], depth


def to_unit_range(luma: Array, depth: int, full_range: bool) -> Array:
    """Luma or alpha from 0 to 1. In limited range, black is 16 and white 235, scaled to the depth."""
    black, span = (0, 2**depth - 1) if full_range else (16 << depth - 8, 219 << depth - 8)
    unit: Array = (luma.astype(np.float32) - black) / span
    return unit


def to_rgb(planes: list[Array], depth: int, matrix: int | None, full_range: bool) -> Array:
    """(height, width, 3) uint8."""
    luma = to_unit_range(planes[0], depth, full_range)
    second, third = (_enlarged(plane.astype(np.float32), luma.shape) for plane in planes[1:])
    if matrix == IDENTITY:
        blue, red = (to_unit_range(plane, depth, full_range) for plane in (second, third))
        return to_depth(np.dstack([red, luma, blue]), 255)
    span = 2**depth - 1 if full_range else 224 << depth - 8
    cb, cr = ((plane - 2 ** (depth - 1)) / span for plane in (second, third))
    of_red, of_blue = LUMA_WEIGHTS[matrix]
    red, blue = luma + 2 * (1 - of_red) * cr, luma + 2 * (1 - of_blue) * cb
    green = (luma - of_red * red - of_blue * blue) / (1 - of_red - of_blue)
    return to_depth(np.dstack([red, green, blue]), 255)


def _enlarged(chroma: Array, shape: tuple[int, ...]) -> Array:
    """Double each subsampled axis by linear interpolation: three parts of the nearest sample and one of the next."""
    for length in shape:
        if len(chroma) < length:
            padded = np.concatenate([chroma[:1], chroma, chroma[-1:]])
            pairs = np.stack([3 * chroma + padded[:-2], 3 * chroma + padded[2:]], axis=1) / 4
            chroma = pairs.reshape(-1, chroma.shape[1])[:length]
        chroma = chroma.T  # so the second pass does the columns, and then restores the axes
    return chroma
