"""What is settled once for a whole picture, so that its tiles can be fitted anywhere and in any order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from erdlite.analysis.recognition import History, recognise
from erdlite.arrays import Floats, Picture
from erdlite.fit.mosaic import Mosaic, Tile, cut_tiles, tile_round
from erdlite.fit.window import fit_window
from erdlite.pixels import has_alpha
from erdlite.provenance import Provenance
from erdlite.render.fitted import Fitted
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps

#: The work on one tile. It holds only that tile's pixels, and can be pickled.
Job: TypeAlias = Callable[[], Steps[Fitted]]
CLEAN = "No wear is allowed for, so each pixel is taken as the plain mean over its square."
BAND = 64  #: rows looked at together, so that no temporary array is as large as the picture


@dataclass(frozen=True, eq=False)
class Plan:
    picture: Picture
    channels: int  #: how many of the first channels say something
    history: History
    effort: int
    tiles: list[Tile]  #: the busiest first

    def job(self, tile: Tile, effort: int | None = None) -> Job:
        window = self.picture[tile.window][..., : self.channels]
        return partial(fit_window, window, tile.corner, self.history, effort or self.effort)

    def mosaic(self) -> Mosaic:
        """An empty mosaic, to add the results of the jobs to."""
        return Mosaic(self.picture)

    def glimpse(self, rows: slice, columns: slice, effort: int = 1) -> Steps[tuple[Scene, tuple[int, int]]]:
        """A fit of any rectangle with its margin, and the column and row of the picture at which that starts."""
        tile = tile_round(rows, columns, self.picture.shape[1::-1], self.history.margin)
        fitted = yield from self.job(tile, effort)()
        window = self.picture[tile.window]
        mosaic = Mosaic(window)
        mosaic.add(Tile(whole := tile.inside(tile.window), whole), fitted)
        return mosaic.scene(), tile.corner


def plan_fit(picture: Picture, effort: int, provenance: Provenance | None = None, restore: str = "auto") -> Steps[Plan]:
    """Recognise what happened to the picture, from its busiest part."""
    yield Step("Looking for wear", 0)
    height, width, _ = picture.shape
    planes = picture[..., : _telling_channels(picture)]
    cores = sorted((tile.core for tile in cut_tiles(width, height)), key=lambda core: -_busyness(planes[core]))
    history = recognise(planes, provenance, restore, cores[0])
    caption = f"What happened to the picture: {history.note}." if history.degradations else CLEAN
    yield Step("Wear", 1, caption, Layers, history.note)
    tiles = [tile_round(*core, (width, height), history.margin) for core in cores]
    return Plan(picture, planes.shape[2], history, effort, tiles)


def _telling_channels(picture: Picture) -> int:
    """Three equal channels say no more than one, and an alpha that is opaque throughout says nothing."""
    bands = [picture[top : top + BAND] for top in range(0, len(picture), BAND)]
    channels = picture.shape[2] - (has_alpha(picture) and all(band[..., -1].min() == 255 for band in bands))
    grey = channels == 3 and all(np.array_equal(band[..., 0], band[..., k]) for band in bands for k in (1, 2))
    return 1 if grey else channels


def _busyness(part: Floats) -> float:
    return float(np.abs(np.diff(part[::8], axis=1)).sum())
