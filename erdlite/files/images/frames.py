"""What the animated formats share: which frames are wanted, and frames as patches on a canvas."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from erdlite.arrays import Array, Mask
from erdlite.budget import limits
from erdlite.errors import ErdliteError
from erdlite.files.images.raster import notice

Size: TypeAlias = tuple[int, int]
Box: TypeAlias = tuple[slice, slice]  #: rows and columns
#: What becomes of a patch once its frame has been shown.
Disposal: TypeAlias = Literal["keep", "background", "previous"]
FIRST_FRAME_ONLY = "only the first frame of the animation is used"


@dataclass(frozen=True)
class Request:
    """What a caller wants from a file. Each reader calls `admit` before it allocates the pixels."""

    check: Callable[[Size, int], object] | None = None  #: sees the upright size and the number of frames; may raise
    all_frames: bool = False
    mention_frames: bool = True

    def admit(self, size: Size, count: int = 1) -> int:
        """Check a picture of `count` frames against the limits, and return how many of them to decode."""
        if min(size) < 1:
            raise ErdliteError(f"the image is empty: its size is {size[0]}×{size[1]}")
        wanted = count if self.all_frames else 1
        limits.check_input(*size, wanted)
        if self.check:
            self.check(size, wanted)
        if wanted < count and self.mention_frames:
            notice(FIRST_FRAME_ONLY)
        return wanted


@dataclass(frozen=True, eq=False)
class Patch:
    """The part of the canvas that a frame draws."""

    box: Box
    pixels: Array  #: with the canvas's channels, of which the last is alpha
    blend: bool  #: whether it is laid over the canvas, or replaces that part of it
    disposal: Disposal


def compose(patches: Iterable[Patch], count: int, size: Size, background: Array) -> Array:
    """The whole picture at each frame, (count, height, width, channels), on a canvas of one colour."""
    canvas = np.tile(background, (size[1], size[0], 1))
    frames = np.empty((count, *canvas.shape), canvas.dtype)
    for frame, patch in zip(frames, patches, strict=True):
        frame[:] = canvas
        frame[patch.box] = _over(patch.pixels, canvas[patch.box]) if patch.blend else patch.pixels
        if patch.disposal != "previous":
            canvas[patch.box] = frame[patch.box] if patch.disposal == "keep" else background
    return frames


def box_at(left: int, top: int, width: int, height: int) -> Box:
    return np.s_[top : top + height, left : left + width]


def box_round(mask: Mask) -> Box:
    """The least box that holds the mask. An empty mask gets one pixel, since no format has an empty frame."""
    if not mask.any():
        return box_at(0, 0, 1, 1)
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return np.s_[int(rows[0]) : int(rows[-1]) + 1, int(columns[0]) : int(columns[-1]) + 1]


def changes(frames: Array, number: int) -> Mask:
    """Which pixels of a frame differ from those before it. All of the first frame's do."""
    if number == 0:
        return np.ones(frames.shape[1:3], np.bool_)
    return np.asarray(np.atleast_3d(frames[number] != frames[number - 1]).any(axis=2))


def _over(top: Array, bottom: Array) -> Array:
    """Porter and Duff's "over", on straight alpha."""
    peak = np.iinfo(top.dtype).max
    result = np.where(top[..., -1:] == 0, bottom, top)
    partial = (top[..., -1] > 0) & (top[..., -1] < peak)
    above, below = top[partial] / peak, bottom[partial] / peak
    showing = below[:, -1:] * (1 - above[:, -1:])
    alpha = above[:, -1:] + showing
    colour = (above[:, :-1] * above[:, -1:] + below[:, :-1] * showing) / alpha
    result[partial] = np.rint(np.hstack([colour, alpha]) * peak)
    return result
