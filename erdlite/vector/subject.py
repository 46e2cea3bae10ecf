"""What is to be traced: the picture, reduced if that is needed to bound the work."""

import math
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Picture
from erdlite.pixels import has_alpha
from erdlite.provenance import Provenance
from erdlite.restore.clues import Clues

DRAWING_PIXELS, PHOTO_PIXELS = 4_200_000, 200_000  #: the most that are traced of each
SMOOTH, FEW_COLOURS = 0.4, 0.72  #: a photo has less than these shares of smooth pixels, and of its four main colours


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture
    size: tuple[int, int]  #: of the source
    zoom: int  #: source pixels along the side of one of the picture's
    photo: bool

    @staticmethod
    def of(picture: Picture) -> "Subject":
        height, width, _ = picture.shape
        photo = is_photo(picture)
        zoom = math.ceil(math.sqrt(width * height / (PHOTO_PIXELS if photo else DRAWING_PIXELS)))
        if has_alpha(picture) and picture[..., -1].min() == 255:
            picture = picture[..., :-1]
        return Subject(np.ascontiguousarray(_reduced(picture, zoom)), (width, height), zoom, photo)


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
    return width * height > PHOTO_PIXELS or not Clues(picture, np.s_[0:height, 0:width], (0, 0), Provenance()).drawn


def _reduced(picture: Picture, zoom: int) -> Picture:
    """The means of squares of pixels. The last in a row or a column may be cut short."""
    for axis in (0, 1) if zoom > 1 else ():
        starts = np.arange(0, picture.shape[axis], zoom)
        counts = np.diff(starts, append=picture.shape[axis]).astype(np.float32)
        picture = np.add.reduceat(picture, starts, axis=axis) / np.expand_dims(counts, (1 - axis, 2))
    return picture
