"""What is to be traced: the picture with its analysis, reduced if that is needed to bound the work."""

import math
from dataclasses import dataclass

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Picture
from erdlite.pixels import has_alpha
from erdlite.steps import drain
from erdlite.vector.presets import PRESETS, Preset


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture
    size: tuple[int, int]  #: of the source
    zoom: int  #: source pixels along the side of one of the picture's
    analysis: Analysis  #: of `picture`

    @staticmethod
    def of(picture: Picture, analysis: Analysis | None = None) -> "Subject":
        """The picture is analysed here, unless the caller has its `analysis` already."""
        height, width, _ = picture.shape
        analysis = analysis or drain(analyse(picture))
        zoom = math.ceil(math.sqrt(width * height / PRESETS[analysis.content].most_pixels))
        if has_alpha(picture) and picture[..., -1].min() == 255:
            picture = picture[..., :-1]
        if zoom > 1:  # averaging removes most of what happened to the file
            picture = _reduced(picture, zoom)
            analysis = Analysis.plain((picture.shape[1], picture.shape[0]), analysis.content)
        return Subject(np.ascontiguousarray(picture), (width, height), zoom, analysis)

    @property
    def preset(self) -> Preset:
        return PRESETS[self.analysis.content]

    @property
    def photo(self) -> bool:
        return self.analysis.content == "photo"


def _reduced(picture: Picture, zoom: int) -> Picture:
    """The means of squares of pixels. The last in a row or a column may be cut short."""
    for axis in (0, 1):
        starts = np.arange(0, picture.shape[axis], zoom)
        counts = np.diff(starts, append=picture.shape[axis]).astype(np.float32)
        picture = np.add.reduceat(picture, starts, axis=axis) / np.expand_dims(counts, (1 - axis, 2))
    return picture
