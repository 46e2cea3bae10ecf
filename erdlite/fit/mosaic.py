"""Cutting a picture into overlapping tiles, and putting their results together."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from erdlite.analysis.result import Analysis, Region
from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, extreme, gaussian
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import clip, join
from erdlite.pixels import has_alpha
from erdlite.render.detail import FULL_STEERING, Detail
from erdlite.render.fitted import Fitted
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps

SIDE = 420  #: the longest side of a tile, without its margin
FADING_CONTRAST = 30.0  #: in levels: an edge this strong is not trusted at all at the border of a region
SEAM = 1.0  #: where neighbours differ by so many levels along their seam, trust is halved


@dataclass(frozen=True)
class Tile:
    """Rows and columns of the picture: those that the tile answers for, and those that it looks at."""

    core: tuple[slice, slice]
    window: tuple[slice, slice]
    region: Region

    @property
    def corner(self) -> tuple[int, int]:
        """The window's first column and row."""
        return self.window[1].start, self.window[0].start

    @property
    def place(self) -> tuple[int, int]:
        """The core's first row and column, which name the tile."""
        return self.core[0].start, self.core[1].start

    def inside(self, part: tuple[slice, slice]) -> tuple[slice, slice]:
        """A part of the picture, counted from the window's corner."""
        (rows, columns), (left, top) = part, self.corner
        return np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]


def cut_tiles(region: Region) -> list[Tile]:
    def cuts(span: slice) -> list[slice]:
        places = np.linspace(span.start, span.stop, math.ceil((span.stop - span.start) / SIDE) + 1).astype(int).tolist()
        return [slice(start, stop) for start, stop in pairwise(places)]

    return [tile_round(rows, columns, region) for rows, columns in product(*map(cuts, region.box))]


def tile_round(rows: slice, columns: slice, region: Region) -> Tile:
    """The tile with this core. It looks beyond its region only as far as the same history holds."""
    margin = region.history.margin
    down, across = (
        slice(max(part.start - margin, frame.start), min(part.stop + margin, frame.stop))
        for part, frame in zip((rows, columns), region.frame, strict=True)
    )
    return Tile((rows, columns), (down, across), region)


class Mosaic:
    """The tiles so far. The order in which they are added makes no difference to the result."""

    def __init__(self, picture: Picture) -> None:
        self._picture, self._size = picture, (picture.shape[1], picture.shape[0])
        self._source, self._trust = picture, np.zeros(picture.shape[:2], np.float32)
        self._steering = np.zeros(picture.shape[:2], np.uint8)
        self._photo = np.zeros(picture.shape[:2], np.bool_)
        self._surfaces: dict[tuple[int, int], tuple[Surface, tuple[float, float]]] = {}
        self._open_seams: dict[tuple[int, int, int], Picture] = {}  #: a tile's means where it awaits a neighbour
        self._seams: dict[tuple[int, int, int], tuple[tuple[slice, slice], Floats]] = {}  #: the share of trust left

    def add(self, tile: Tile, fitted: Fitted) -> None:
        rows, columns = core = tile.inside(tile.core)
        part = fitted.surface
        if tile.core != tile.window:
            part = clip(part, (columns.start - 0.5, rows.start - 0.5, columns.stop - 0.5, rows.stop - 0.5))
            part = replace(part, faces=part.faces.astype(np.int32), wedges=part.wedges.astype(np.int32))
        self._surfaces[tile.place] = replace(part, values=widened(part.values, self._picture.shape[2])), tile.corner
        if fitted.source is not None:
            self._source = self._picture.copy() if self._source is self._picture else self._source
            self._source[tile.core] = widened(fitted.source[core], self._picture.shape[2])
        self._trust[tile.core] = _rounded(fitted.trust[core])
        self._steering[tile.core] = np.rint(FULL_STEERING * fitted.steering[core])
        self._photo[tile.core] = tile.region.content == "photo"
        for axis in (0, 1):
            for place in (tile.core[axis].start, tile.core[axis].stop):
                if tile.region.box[axis].start < place < tile.region.box[axis].stop:
                    self._meet(tile, fitted, axis, place)
                elif 0 < place < self._trust.shape[axis]:
                    self._fade(tile, axis, place)

    def scene(self, tiles: Iterable[Tile] | None = None) -> Scene:
        """Some of the tiles so far, or all. It shares the mosaic's rasters, and has no trust where no tile is yet."""
        places = sorted(self._surfaces if tiles is None else (tile.place for tile in tiles))
        parts = [self._surfaces[place] for place in places]
        whole = len(parts) == 1 and parts[0][0].size == self._size
        detail = Detail(
            self._source, self._trust, steering=self._steering, photo=self._photo if self._photo.any() else None
        )
        return Scene(parts[0][0] if whole else join(parts, self._size), detail=detail)

    def finish(self, analysis: Analysis | None = None) -> Steps[Scene]:
        """The result, once every tile has been added."""
        for key in sorted(self._seams):
            strip, agreement = self._seams.pop(key)
            self._trust[strip] = _rounded(self._trust[strip] * agreement)
        scene, trust = replace(self.scene(), analysis=analysis), self._trust
        caption = (
            "The image is now a mesh of coloured triangles, with curves along its edges. Unlike pixels, "
            "those stay sharp at any size."
        )
        yield Step("Fitted mesh", 1, caption, lambda: Layers(surface=scene.surface, shaded=True))
        caption = (
            "White shows where the mesh matches the image, and is used. In darker parts, such as texture, "
            "the result is made from the pixels instead."
        )
        yield Step("Trust", 1, caption, lambda: Layers(image=255 * trust[..., None]))
        return scene

    def drawer(self) -> Callable[[], Layers]:
        """Draws the tiles so far, at any later time."""
        surfaces, size = list(self._surfaces.values()), self._size
        return lambda: Layers(surface=join(surfaces, size))

    def _meet(self, tile: Tile, fitted: Fitted, axis: int, place: int) -> None:
        """Where two tiles disagree along their seam, trust neither, so that the seam does not show."""
        along, across = tile.core[1 - axis], slice(place - 2, place + 2)
        strip = (along, across) if axis else (across, along)
        means, key = fitted.means[tile.inside(strip)], (axis, place, along.start)
        if key not in self._open_seams:
            self._open_seams[key] = means.copy()
            return
        apart = gaussian(channel_mean((means - self._open_seams.pop(key)) ** 2), 1)
        self._seams[key] = strip, (1 + apart / SEAM**2) ** -np.expand_dims([0.3, 1, 1, 0.3], 1 - axis)

    def _fade(self, tile: Tile, axis: int, place: int) -> None:
        """Where an edge crosses the border of a region, trust fades out toward it, so that the border does not show."""
        along, inward = tile.core[1 - axis], 1 if place == tile.core[axis].start else -1
        lines = self._picture.swapaxes(0, axis)[place - 1 : place + 1, along]
        contrast = np.max(extreme(lines, 2, np.maximum) - extreme(lines, 2, np.minimum), axis=(0, 2))
        trust = self._trust[tile.core].swapaxes(0, axis)[::inward]
        for line, fading in zip(trust, (1, 0.6, 0.25), strict=False):
            line[:] = _rounded(line * (1 - fading * np.minimum(contrast / FADING_CONTRAST, 1)))


def widened(samples: Floats, channels: int) -> Floats:
    """With the channels that were left out of the fit: copies of the grey, and an opaque alpha."""
    if samples.shape[-1] == channels:
        return samples
    full = np.full((*samples.shape[:-1], channels), 255, np.float32)
    full[..., : channels - has_alpha(full)] = samples
    return full


def _rounded(trust: Floats) -> Floats:
    """To steps that a mesh file keeps exactly."""
    return np.rint(trust * 256) / 256
