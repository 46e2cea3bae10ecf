"""Cutting a picture into overlapping tiles, and putting their results together."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import gaussian
from erdlite.fit.capture.noise_estimation import channel_mean
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import clip, join
from erdlite.steps import Layers

SIDE = 420  #: the longest side of a tile, without its margin
MARGIN = 8
SEAM = 1.0  #: where neighbours differ by so many levels along their seam, trust is halved


@dataclass(frozen=True)
class Tile:
    """Rows and columns of the picture: those that the tile answers for, and those that it looks at."""

    core: tuple[slice, slice]
    window: tuple[slice, slice]

    @property
    def corner(self) -> tuple[int, int]:
        """The window's first column and row."""
        return self.window[1].start, self.window[0].start

    def inside(self, part: tuple[slice, slice]) -> tuple[slice, slice]:
        """A part of the picture, counted from the window's corner."""
        (rows, columns), (left, top) = part, self.corner
        return np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]


@dataclass(frozen=True, eq=False)
class Fitted:
    """A tile's result. The rasters cover its window."""

    surface: Surface
    means: Picture
    source: Picture
    trust: Floats


def cut_tiles(width: int, height: int) -> list[Tile]:
    def cuts(length: int) -> Iterator[tuple[slice, slice]]:
        for start, stop in pairwise(np.linspace(0, length, math.ceil(length / SIDE) + 1).astype(int).tolist()):
            yield slice(start, stop), slice(max(start - MARGIN, 0), min(stop + MARGIN, length))

    return [Tile((rows[0], columns[0]), (rows[1], columns[1])) for rows, columns in product(cuts(height), cuts(width))]


class Mosaic:
    """The tiles so far."""

    def __init__(self, picture: Picture) -> None:
        self.surfaces: list[tuple[Surface, tuple[float, float]]] = []
        self.source, self.trust = picture, np.ones(picture.shape[:2], np.float32)
        self._picture = picture
        self._seams: dict[tuple[int, int, int], Picture] = {}  #: a tile's means along seams that await a neighbour

    def add(self, tile: Tile, fitted: Fitted) -> None:
        core = tile.inside(tile.core)
        rows, columns = core
        part = clip(fitted.surface, (columns.start - 0.5, rows.start - 0.5, columns.stop - 0.5, rows.stop - 0.5))
        part = replace(part, faces=part.faces.astype(np.int32), wedges=part.wedges.astype(np.int32))
        self.surfaces.append((part, tile.corner))
        if not np.array_equal(fitted.source[core], self._picture[tile.core]):
            self.source = self._picture.copy() if self.source is self._picture else self.source
            self.source[tile.core] = fitted.source[core]
        self.trust[tile.core] *= fitted.trust[core]
        for axis in (0, 1):
            for place in (tile.core[axis].start, tile.core[axis].stop):
                if 0 < place < self.trust.shape[axis]:
                    self._meet(tile, fitted, axis, place)

    def _meet(self, tile: Tile, fitted: Fitted, axis: int, place: int) -> None:
        """Where two tiles disagree along their seam, trust neither, so that the seam does not show."""
        along, across = tile.core[1 - axis], slice(place - 2, place + 2)
        strip = (along, across) if axis else (across, along)
        means, key = fitted.means[tile.inside(strip)], (axis, place, along.start)
        if key not in self._seams:
            self._seams[key] = means.copy()
            return
        apart = gaussian(channel_mean((means - self._seams.pop(key)) ** 2), 1)
        agreement = 1 / (1 + apart / SEAM**2)
        self.trust[strip] *= agreement ** np.expand_dims([0.3, 1, 1, 0.3], 1 - axis)

    def drawer(self) -> Callable[[], Layers]:
        surfaces, (height, width) = list(self.surfaces), self._picture.shape[:2]
        return lambda: Layers(surface=join(surfaces, (width, height)))
