"""What the methods that double a picture share: NEDI, DCCI and Canny-Sobel.

Each keeps the pixels that it has and puts new ones between them:

    ● ○ ● ○ ●      ●  known, at (even, even)
    ○ ◆ ○ ◆ ○      ◆  the centre of a cell, at (odd, odd)
    ● ○ ● ○ ●      ○  the middle of a cell's side

So after n doublings, sample i lies at i / 2ⁿ in the source. Those are not the centres of the output's pixels, and to
use them as they are would move the picture. A last resampling puts that right, and gives every other factor too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.raster.windows import PREVIEW, cut, from_planes, paint_through, to_planes
from erdlite.steps import Layers, Step, Steps
from erdlite.view import View

#: Takes (channels, height, width) planes and the view that says where they lie; returns new planes.
Pass: TypeAlias = Callable[[Floats, View], Floats]
Offset: TypeAlias = tuple[int, int]  #: x and y, in half-pixels

DIAGONAL, AXIAL = ((1, 1), (1, -1)), ((1, 0), (0, 1))
MOST_DOUBLINGS = 12  #: after these, neighbours differ by less than a sixteenth of a level


class Lattice:
    """Planes on their way to twice the size.

    `lattice[x, y]` holds, for every known pixel at once, the sample (x, y) half-pixels away from it.
    """

    REACH = 2  #: whole pixels by which the frame repeats outwards

    def __init__(self, planes: Floats) -> None:
        self._shape = planes.shape
        self._phases: dict[Offset, Floats] = {}
        self[0, 0] = planes

    def __setitem__(self, phase: Offset, planes: Floats) -> None:
        self._phases[phase] = np.pad(planes, ((0, 0), (self.REACH,) * 2, (self.REACH,) * 2), mode="edge")

    def __getitem__(self, offset: Offset) -> Floats:
        x, y = offset
        left, top = self.REACH + x // 2, self.REACH + y // 2
        return self._phases[x % 2, y % 2][:, top : top + self._shape[1], left : left + self._shape[2]]

    def weave(self) -> Floats:
        """Interleave the known pixels and the three kinds of new one."""
        channels, height, width = self._shape
        planes = np.zeros((channels, 2 * height, 2 * width), np.float32)
        for x, y in self._phases:
            planes[:, y::2, x::2] = self[x, y]
        return planes


@dataclass(frozen=True, eq=False)
class Doubled:
    """A picture that is doubled on demand, only where a view looks."""

    picture: Picture
    double: Pass
    margin: int  #: how many pixels away a pass still looks
    polish: Pass | None = None  #: runs once, after the last doubling

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    def paint(self, view: View) -> Picture:
        """Go up to the next power of two, and resample from there."""
        doublings = min(max(0, math.ceil(math.log2(max(view.factors)) - 1e-9)), MOST_DOUBLINGS)
        return paint_through(self._polished, np.eye(2, 3) * 2**doublings, self.size, view, "bicubic")

    def _polished(self, window: View) -> Picture:
        if self.polish is None or window.factors[0] == 1:
            return from_planes(self.samples(window))
        margin = self.margin
        wider = window.crop(-margin, -margin, window.width + 2 * margin, window.height + 2 * margin)
        return from_planes(self.polish(self.samples(wider), wider)[:, margin:-margin, margin:-margin])

    def samples(self, window: View) -> Floats:
        """The planes of a window on the picture doubled so many times: a view whose matrix is a power of two."""
        if window.factors[0] == 1:
            return to_planes(cut(self.picture, window.left, window.top, window.width, window.height))
        left, top = window.left // 2 - self.margin, window.top // 2 - self.margin
        width, height = (side // 2 + 1 + 2 * self.margin for side in (window.width, window.height))
        coarse = View(width, height, window.matrix / 2, left, top)
        fine = self.double(self.samples(coarse), coarse)
        return fine[:, window.top - 2 * top :, window.left - 2 * left :][:, : window.height, : window.width]


def show_doubling(model: Doubled, centres: str, sides: str) -> Steps[Doubled]:
    """The steps of the first doubling, with a caption for each of its two passes. The gaps still to fill are dark."""
    width, height = model.size

    def draw(gaps: list[Offset]) -> Callable[[], Layers]:
        def layers() -> Layers:
            if width * height > PREVIEW:  # single samples would be too small to see
                return Layers(image=model.picture)
            planes = model.samples(View(2 * width, 2 * height, np.eye(2, 3) * 2))
            for x, y in gaps:
                planes[:, y::2, x::2] = 0
            return Layers(image=from_planes(planes))

        return layers

    spread = "To double the size, the pixels move apart. That leaves three gaps, shown dark, beside each one."
    yield Step("Spread out", 0.8, spread, draw([(1, 0), (0, 1), (1, 1)]))
    yield Step("Cell centres", 0.9, centres, draw([(1, 0), (0, 1)]))
    yield Step("Doubled", 1.0, sides, draw([]))
    return model
