"""Fitting a picture of any size, in overlapping tiles that several processes may share."""

import math
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, product

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import gaussian
from erdlite.fit.calibrate import calibrate
from erdlite.fit.camera import Camera
from erdlite.fit.fitting import fit_draft, plan_for
from erdlite.fit.grain import channel_mean
from erdlite.fit.subject import Subject, compare
from erdlite.fit.trust import weigh
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import clip, join
from erdlite.render.detail import Detail
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, drain, within

SIDE = 420  #: the longest side of a tile, without its margin
MARGIN = 10
SEAM = 1.0  #: where neighbours differ by so many levels along their seam, trust is halved


@dataclass(frozen=True)
class Tile:
    """Rows and columns of the picture: those that the tile answers for, and those that it looks at."""

    core: tuple[slice, slice]
    window: tuple[slice, slice]

    def inside(self, part: tuple[slice, slice]) -> tuple[slice, slice]:
        """A part of the picture, counted from the window's corner."""
        (rows, columns), (top, left) = part, (each.start for each in self.window)
        return np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]


@dataclass(frozen=True, eq=False)
class Fitted:
    """A tile's result. The rasters cover its window."""

    surface: Surface
    means: Picture
    source: Picture
    trust: Floats


def fit_picture(picture: Picture, effort: int, jobs: int) -> Steps[Scene]:
    height, width, _ = picture.shape
    tiles = cut_tiles(width, height)
    yield Step("Judging blur and noise", 0)
    camera = calibrate(picture[max(tiles, key=lambda tile: _busyness(picture[tile.core])).core])
    yield Step("Blur and noise", 0.02, camera.description, Layers)
    if len(tiles) == 1:
        whole = yield from within(0.02, 1, _fit_tile(picture, camera, effort))
        surface, source, trust = whole.surface, whole.source, whole.trust
    else:
        surface, source, trust = yield from within(0.02, 1, _fit_tiles(picture, tiles, camera, effort, jobs))
    caption = "The finished mesh, with its curves cut finely enough to stay smooth at any size."
    yield Step("Fitted mesh", 1, caption, lambda: Layers(surface=surface, shaded=True))
    detail = Detail(source, np.rint(trust * 256) / 256)
    caption = "White is where the mesh explains the pixels. Where it is darker, a smooth enlargement takes over."
    yield Step("Trust", 1, caption, lambda: Layers(image=255 * detail.trust[..., None]))
    return Scene(surface, detail=detail)


def cut_tiles(width: int, height: int) -> list[Tile]:
    def cuts(length: int) -> Iterator[tuple[slice, slice]]:
        for start, stop in pairwise(np.linspace(0, length, math.ceil(length / SIDE) + 1).astype(int).tolist()):
            yield slice(start, stop), slice(max(start - MARGIN, 0), min(stop + MARGIN, length))

    return [Tile((rows[0], columns[0]), (rows[1], columns[1])) for rows, columns in product(cuts(height), cuts(width))]


def _busyness(part: Picture) -> float:
    return float(np.abs(np.diff(part[::8], axis=1)).sum())


def _fit_tile(window: Picture, camera: Camera, effort: int) -> Steps[Fitted]:
    subject = Subject.of(np.ascontiguousarray(window), camera)
    draft = yield from fit_draft(subject, plan_for(subject, effort))
    misfit = compare(draft, subject)
    trust, source = weigh(misfit)
    return Fitted(draft.surface, misfit.means.planes.T.reshape(window.shape), source, trust)


def _fit_tiles(
    picture: Picture, tiles: list[Tile], camera: Camera, effort: int, jobs: int
) -> Steps[tuple[Surface, Picture, Floats]]:
    mosaic = _Mosaic(picture)
    with closing(_fit_elsewhere([picture[tile.window] for tile in tiles], camera, effort, jobs)) as elsewhere:
        for number, (tile, fitted) in enumerate(zip(tiles, elsewhere, strict=True)):
            start, end = number / len(tiles), (number + 1) / len(tiles)
            here = within(start, end, _fit_tile(picture[tile.window], camera, effort))
            mosaic.add(tile, fitted or (yield from _unseen(here, "Fitting tiles")))
            caption = f"Tile {number + 1} of {len(tiles)} is fitted. Each sees a little of its neighbours."
            yield Step("Fitting tiles", end, caption, mosaic.drawer())
    return join(mosaic.surfaces, (picture.shape[1], picture.shape[0])), mosaic.source, mosaic.trust


def _fit_elsewhere(
    windows: list[Picture], camera: Camera, effort: int, jobs: int
) -> Generator[Fitted | None, None, None]:
    """Each window's result from another process, in order, or None if it is left for this one."""
    if jobs == 1 or sys.platform == "emscripten":
        yield from [None] * len(windows)
        return
    from erdlite.workers import spread  # the page has no processes

    ready: dict[int, Fitted | None] = {}
    with closing(
        spread(partial(_fit_numbered, camera, effort), list(enumerate(windows)), jobs, lambda: None)
    ) as results:
        for wanted in range(len(windows)):
            while wanted not in ready:
                (number, _), fitted = next(results)
                ready[number] = fitted
            yield ready.pop(wanted)


def _fit_numbered(camera: Camera, effort: int, numbered: tuple[int, Picture]) -> Fitted:
    return drain(_fit_tile(numbered[1], camera, effort))


def _unseen(steps: Steps[Fitted], name: str) -> Steps[Fitted]:
    """Pass on only the progress: a tile's own layers do not span the picture."""
    while True:
        try:
            yield Step(name, next(steps).progress)
        except StopIteration as finished:
            result: Fitted = finished.value
            return result


class _Mosaic:
    """The tiles so far, which arrive row by row."""

    def __init__(self, picture: Picture) -> None:
        self.surfaces: list[tuple[Surface, tuple[float, float]]] = []
        self.source, self.trust = picture, np.ones(picture.shape[:2], np.float32)
        self._picture = picture
        self._seams: dict[tuple[int, int, int], Picture] = {}  #: a tile's means along seams that await a neighbour

    def add(self, tile: Tile, fitted: Fitted) -> None:
        rows, columns = core = tile.inside(tile.core)
        part = clip(fitted.surface, (columns.start - 0.5, rows.start - 0.5, columns.stop - 0.5, rows.stop - 0.5))
        part = replace(part, faces=part.faces.astype(np.int32), wedges=part.wedges.astype(np.int32))
        self.surfaces.append((part, (tile.window[1].start, tile.window[0].start)))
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
        surfaces, (height, width) = list(self.surfaces), self.trust.shape
        return lambda: Layers(surface=join(surfaces, (width, height)))
