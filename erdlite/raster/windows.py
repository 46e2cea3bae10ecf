"""Drawing any view from a method that can only draw upright windows, with memory that follows neither."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.render.resample import Kernel, covers, reach, resample, source_points
from erdlite.view import View

Painter: TypeAlias = Callable[[View], Picture]

TILE = 1 << 16  #: pixels drawn at once
PREVIEW = 1 << 19  #: pixels that a step's picture may have, unless the source has more


def paint_function(paint: Painter, size: tuple[int, int], view: View) -> Picture:
    """Draw any view of a function that `paint` draws upright and enlarged. To shrink is to take means."""
    if view.upright and min(view.factors) >= 1:
        return _in_tiles(paint, size, view, TILE)
    factor = math.ceil(max(view.factors))
    grid = View.resized(size, size[0] * factor, size[1] * factor).matrix
    return paint_through(paint, grid, size, view, "area")


def paint_through(paint: Painter, grid: Floats, size: tuple[int, int], view: View, kernel: Kernel) -> Picture:
    """Draw any view by resampling the part that it needs of a finer image, which `paint` draws.

    `grid` is the matrix of that image: the one in the views that `paint` is given.
    """
    onward = view.matrix @ np.linalg.inv(np.vstack([grid, [0, 0, 1]]))  # from the finer image to the output
    margin = reach(kernel, min(View(1, 1, onward).factors)) + 1
    first, last = np.floor(grid @ [-0.5, -0.5, 1] + 0.5), np.ceil(grid @ [size[0] - 0.5, size[1] - 0.5, 1] - 0.5)

    def paint_tile(tile: View) -> Picture:
        looks = np.reshape(source_points(View(tile.width, tile.height, onward, tile.left, tile.top)), (2, -1))
        low, high = np.clip([np.floor(looks.min(axis=1) - margin), np.ceil(looks.max(axis=1) + margin)], first, last)
        (left, top), (width, height) = map(int, low), map(int, high - low + 1)
        from_window = np.column_stack([onward[:, :2], onward @ [left, top, 1]])
        window = paint(View(width, height, grid, left, top))
        return resample(window, View(tile.width, tile.height, from_window, tile.left, tile.top), kernel)

    area = abs(float(np.linalg.det(onward[:, :2])))
    return _in_tiles(paint_tile, size, view, max(1, int(4 * TILE * min(area, 1))))


def preview(size: tuple[int, int], most: int) -> View:
    """A view for a step to show: up to `most` times as large as the source, and less for a large one."""
    return View.scaled(size, max(1, min(most, math.isqrt(PREVIEW // (size[0] * size[1])))))


def to_planes(picture: Picture) -> Floats:
    """Put the channels first. NumPy is far faster along a long last axis than along one of three."""
    return np.ascontiguousarray(picture.transpose(2, 0, 1))


def from_planes(planes: Floats) -> Picture:
    return np.stack(list(planes), axis=2)


def cut(picture: Picture, left: int, top: int, width: int, height: int) -> Picture:
    """A copy of a rectangle of the picture. Where it passes the frame, the pixels of the frame repeat."""
    rows = np.clip(np.arange(top, top + height), 0, picture.shape[0] - 1)
    columns = np.clip(np.arange(left, left + width), 0, picture.shape[1] - 1)
    part: Picture = picture[rows[:, None], columns]
    return part


def _in_tiles(paint: Painter, size: tuple[int, int], view: View, pixels: int) -> Picture:
    """Halve the view until each piece has at most so many pixels. What lies outside the picture is 0."""
    width, height = view.width, view.height
    if width * height <= pixels:
        x, y = source_points(view)
        tile = paint(view)
        tile[~(covers(x, size[0]) & covers(y, size[1]))] = 0
        return tile
    if width > height:
        halves = view.crop(0, 0, width // 2, height), view.crop(width // 2, 0, width - width // 2, height)
    else:
        halves = view.crop(0, 0, width, height // 2), view.crop(0, height // 2, width, height - height // 2)
    return np.concatenate([_in_tiles(paint, size, half, pixels) for half in halves], axis=int(width > height))
