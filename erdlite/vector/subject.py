"""What is to be traced: the picture with its analysis, reduced if that is needed to bound the work."""

import math
from dataclasses import dataclass, replace

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.arrays import Picture
from erdlite.colour.profiles import Conversion, unchanged
from erdlite.pixels import has_alpha
from erdlite.restore.paper import on_white
from erdlite.steps import drain
from erdlite.vector.presets import BILEVEL_INK, PRESETS, Preset


@dataclass(frozen=True, eq=False)
class Subject:
    picture: Picture
    size: tuple[int, int]  #: of the source
    zoom: int  #: source pixels along the side of one of the picture's
    analysis: Analysis  #: of `picture`
    preset: Preset
    squares: bool = False  #: whether every pixel is to stay a square
    to_srgb: Conversion = unchanged
    dpi: tuple[float, float] | None = None  #: of the source
    aspect: float = 1.0  #: the height of the source's pixels over their width
    content_given: bool = False  #: whether the user said what the picture is

    @staticmethod
    def of(
        picture: Picture, analysis: Analysis | None = None, squares: bool = False, most_pixels: float = math.inf
    ) -> "Subject":
        """The picture is analysed here, unless the caller has its `analysis` already."""
        height, width, _ = picture.shape
        analysis = analysis or drain(analyse(picture))
        paper = analysis.paper
        preset = BILEVEL_INK if paper and paper.bilevel else PRESETS[analysis.content]
        squares = squares or (analysis.content == "pixel-art" and _is_in_blocks(picture))
        zoom = 1 if squares else math.ceil(math.sqrt(width * height / min(preset.most_pixels, most_pixels)))
        if has_alpha(picture) and picture[..., -1].min() == 255:
            picture = picture[..., :-1]
        if zoom > 1:  # averaging removes most of what happened to the file
            picture = _reduced(picture, zoom)
            analysis = Analysis.plain((picture.shape[1], picture.shape[0]), analysis.content)
        if paper:
            picture, analysis = on_white(paper.removed(picture)), replace(analysis, paper=None)
        return Subject(np.ascontiguousarray(picture), (width, height), zoom, analysis, preset, squares)

    @property
    def photo(self) -> bool:
        return self.analysis.content == "photo"


def _is_in_blocks(picture: Picture) -> bool:
    """Whether its cells are all wider and taller than a pixel: no two neighbouring rows or columns both start one."""
    rows, columns = ((np.diff(picture, axis=axis) != 0).any(axis=(1 - axis, 2)) for axis in (0, 1))
    return not any((starts[1:] & starts[:-1]).any() for starts in (rows, columns))


def _reduced(picture: Picture, zoom: int) -> Picture:
    """The means of squares of pixels. The last in a row or a column may be cut short."""
    for axis in (0, 1):
        starts = np.arange(0, picture.shape[axis], zoom)
        counts = np.diff(starts, append=picture.shape[axis]).astype(np.float32)
        picture = np.add.reduceat(picture, starts, axis=axis) / np.expand_dims(counts, (1 - axis, 2))
    return picture
