"""What is to be traced: the picture, reduced if that is needed to bound the work."""

import math
from dataclasses import dataclass

import numpy as np

from erdlite.analysis.content import is_photo
from erdlite.arrays import Picture
from erdlite.pixels import has_alpha

DRAWING_PIXELS, PHOTO_PIXELS = 4_200_000, 200_000  #: the most that are traced of each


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


def _reduced(picture: Picture, zoom: int) -> Picture:
    """The means of squares of pixels. The last in a row or a column may be cut short."""
    for axis in (0, 1) if zoom > 1 else ():
        starts = np.arange(0, picture.shape[axis], zoom)
        counts = np.diff(starts, append=picture.shape[axis]).astype(np.float32)
        picture = np.add.reduceat(picture, starts, axis=axis) / np.expand_dims(counts, (1 - axis, 2))
    return picture
