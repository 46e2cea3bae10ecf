"""Resampling a picture under a view with a classic kernel.

Each output pixel is a weighted mean of the source pixels near the point that it looks at. When the view shrinks, the
kernel widens to match, so that nothing aliases. At the frame, the weights of the pixels that exist are scaled to sum
to one. Both rules are Pillow's. Values may be signed, and are not clipped.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.view import View

#: "area" is pixel mixing: each source pixel counts for the area that it shares with the output pixel.
Kernel: TypeAlias = Literal["nearest", "area", "bilinear", "bicubic", "lanczos"]

CHUNK = 1 << 16  #: samples worked on at once: few enough to stay in the processor's cache
NUDGE = 1e-9  #: a point on the line between two pixels belongs to the second, whatever the rounding


def triangle(distance: Floats) -> Floats:
    return np.where(np.abs(distance) < 1, 1 - np.abs(distance), 0)


def cubic(distance: Floats) -> Floats:
    """Keys's cubic convolution kernel, with a = -1/2."""
    d = np.minimum(np.abs(distance), 2)
    return np.where(d < 1, (1.5 * d - 2.5) * d * d + 1, ((2.5 - 0.5 * d) * d - 4) * d + 2)


def lanczos(distance: Floats) -> Floats:
    """The sinc function, cut off smoothly after three lobes."""
    return np.where(np.abs(distance) < 3, np.sinc(distance) * np.sinc(distance / 3), 0)


#: each smooth kernel, and the distance at which it ends
SHAPES: dict[str, tuple[Callable[[Floats], Floats], int]] = {
    "bilinear": (triangle, 1),
    "bicubic": (cubic, 2),
    "lanczos": (lanczos, 3),
}


@dataclass(frozen=True, eq=False)
class Resampled:
    """The model of a classic kernel: the picture itself."""

    picture: Picture
    kernel: Kernel

    @property
    def size(self) -> tuple[int, int]:
        return self.picture.shape[1], self.picture.shape[0]

    def paint(self, view: View) -> Picture:
        return resample(self.picture, view, self.kernel)


def resample(picture: Picture, view: View, kernel: Kernel = "bicubic") -> Picture:
    """Return the view's pixels as float32 (height, width, channels). Those that look outside the picture are 0."""
    if not view.upright:
        return _resample_turned(picture, view, kernel)
    (x, y), (kx, ky) = view.source_axes(), view.factors
    columns, across = taps(x, picture.shape[1], kx, kernel)
    rows, down = taps(y, picture.shape[0], ky, kernel)
    left, top = columns.min(), rows.min()
    window = picture[top : rows.max() + 1, left : columns.max() + 1]
    # Mixing whole rows is the fast direction, so columns are mixed as the rows of the transposed window.
    wide = mix_rows(window.transpose(1, 0, 2), columns - left, across)
    return mix_rows(wide.transpose(1, 0, 2), rows - top, down)


def resize(picture: Picture, width: int, height: int, kernel: Kernel = "bicubic") -> Picture:
    """Stretch the whole picture to a new size. With the kernel "area" this is reduction by pixel mixing."""
    return resample(picture, View.resized((picture.shape[1], picture.shape[0]), width, height), kernel)


def reach(kernel: Kernel, factor: float) -> float:
    """How far from the point that it looks at an output pixel finds its source pixels."""
    if kernel == "nearest":
        return 0.5
    if kernel == "area":
        return 0.5 + 0.5 / factor
    return SHAPES[kernel][1] / min(factor, 1)


def taps(centres: Floats, length: int, factor: float, kernel: Kernel) -> tuple[Ints, Floats]:
    """Along an axis of `length` source pixels: which each centre mixes, and their weights. Both are (n, taps)."""
    radius = reach(kernel, factor)
    count = min(math.ceil(2 * radius - NUDGE), length)
    first = np.clip(np.floor(centres - radius + NUDGE) + 1, 0, length - count).astype(np.intp)
    index = first[:, None] + np.arange(count)
    distance = index - centres[:, None]
    if kernel == "nearest":
        weights = np.ones_like(distance)
    elif kernel == "area":
        weights = np.clip(radius - np.abs(distance), 0, min(1, 1 / factor))
    else:
        weights = SHAPES[kernel][0](distance * min(factor, 1))
    weights *= (covers(centres, length) / np.maximum(weights.sum(axis=1), 1e-30))[:, None]
    return index, weights.astype(np.float32)


def covers(positions: Floats, length: int) -> Mask:
    """Which positions along an axis of `length` pixels lie in the picture."""
    return (positions >= -0.5 - NUDGE) & (positions <= length - 0.5 + NUDGE)


def source_points(view: View) -> tuple[Floats, Floats]:
    """The source x and y that each pixel of any view looks at, both (height, width)."""
    (a, b, dx), (c, d, dy) = view.matrix
    across, down = np.arange(view.width) + view.left - dx, (np.arange(view.height) + view.top - dy)[:, None]
    determinant = a * d - b * c
    return (d * across - b * down) / determinant, (a * down - c * across) / determinant


def mix_rows(picture: Picture, index: Ints, weights: Floats) -> Picture:
    """Row n of the result is the sum over t of weights[n, t] * picture[index[n, t]]."""
    rows = np.ascontiguousarray(picture, np.float32).reshape(len(picture), -1)
    mixed = np.zeros((len(index), rows.shape[1]), np.float32)
    step = max(1, CHUNK // rows.shape[1])
    for start in range(0, len(index), step):
        part = slice(start, start + step)
        for row, weight in zip(index[part].T, weights[part].T, strict=True):
            term = rows[row]
            term *= weight[:, None]
            mixed[part] += term
    return mixed.reshape(len(index), *picture.shape[1:])


def _resample_turned(picture: Picture, view: View, kernel: Kernel) -> Picture:
    """Under a turn, a shear or a mirror, every output pixel has taps of its own."""
    height, width, channels = picture.shape
    (x, y), (kx, ky) = (axis.ravel() for axis in source_points(view)), view.factors
    result = np.zeros((len(x), channels), np.float32)
    seen = np.flatnonzero(covers(x, width) & covers(y, height))
    step = max(1, CHUNK // math.ceil(2 * reach(kernel, min(kx, ky))))
    for start in range(0, len(seen), step):
        part = seen[start : start + step]
        columns, across = taps(x[part], width, kx, kernel)
        rows, down = taps(y[part], height, ky, kernel)
        for row, weight in zip(rows.T, down.T, strict=True):
            result[part] += np.einsum("ntc,nt->nc", picture[row[:, None], columns], across * weight[:, None])
    return result.reshape(view.height, view.width, channels)
