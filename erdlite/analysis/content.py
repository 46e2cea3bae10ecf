"""Telling photos from drawings."""

import math

import numpy as np

from erdlite.arrays import Picture
from erdlite.provenance import Provenance
from erdlite.restore.clues import Clues

SMOOTH, FEW_COLOURS = 0.4, 0.72  #: a photo has less than these shares of smooth pixels, and of its four main colours


def is_photo(picture: Picture) -> bool:
    """Whether the picture is textured nearly everywhere, and in many colours.

    A small, worn drawing can be both, since it is mostly edges. It differs in being flat once it is denoised.
    """
    height, width, channels = picture.shape
    if min(width, height) < 3:
        return False
    stride = math.ceil(math.sqrt(width * height / 100_000))
    centre, *near = (
        picture[1 + down : height - 1 + down : stride, 1 + across : width - 1 + across : stride]
        for down, across in ((0, 0), (-1, 0), (1, 0), (0, -1), (0, 1))
    )
    smooth = np.abs(sum(near) - 4 * centre).max(axis=2) <= 2
    counts = np.bincount(((centre // 24).astype(np.intp) @ 11 ** np.arange(channels)).ravel())
    if smooth.mean() >= SMOOTH or np.sort(counts)[-4:].sum() >= FEW_COLOURS * smooth.size:
        return False
    return width * height > 200_000 or not Clues(picture, np.s_[0:height, 0:width], (0, 0), Provenance()).drawn
