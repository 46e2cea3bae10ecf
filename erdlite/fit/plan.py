"""What is settled once for a whole picture, so that its tiles can be fitted anywhere and in any order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.arrays import Floats, Picture
from erdlite.fit.mosaic import Mosaic, Tile, cut_tiles, tile_round
from erdlite.fit.window import fit_window
from erdlite.pixels import telling_channels
from erdlite.render.fitted import Fitted
from erdlite.render.scene import Scene
from erdlite.restore.history import History
from erdlite.steps import Layers, Step, Steps

#: The work on one tile. It holds only that tile's pixels, and can be pickled.
Job: TypeAlias = Callable[[], Steps[Fitted]]
CLEAN = "No wear is allowed for, so each pixel is taken as the plain mean over its square."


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


def plan_fit(picture: Picture, effort: int, analysis: Analysis) -> Steps[Plan]:
    """Cut the picture into tiles."""
    picture = analysis.paper.removed(picture) if analysis.paper else picture
    height, width, _ = picture.shape
    planes, history = picture[..., : telling_channels(picture)], analysis.regions[0].history
    cores = sorted((tile.core for tile in cut_tiles(width, height)), key=lambda core: -_busyness(planes[core]))
    caption = f"What happened to the picture: {history.note}." if history.degradations else CLEAN
    yield Step("Wear", 1, caption, Layers, history.note)
    tiles = [tile_round(*core, (width, height), history.margin) for core in cores]
    return Plan(picture, planes.shape[2], history, effort, tiles)


def _busyness(part: Floats) -> float:
    return float(np.abs(np.diff(part[::8], axis=1)).sum())
