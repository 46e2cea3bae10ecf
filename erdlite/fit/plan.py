"""What is settled once for a whole picture, so that its tiles can be fitted anywhere and in any order."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.arrays import Floats, Picture
from erdlite.fit.mosaic import Mosaic, Tile, cut_tiles, tile_round
from erdlite.fit.window import fit_window
from erdlite.parallel import Job
from erdlite.pixels import telling_channels
from erdlite.render.fitted import Fitted
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps

CONTENT_NAMES = {"photo": "a photo", "drawing": "a drawing", "pixel-art": "pixel art", "ink": "ink on paper"}


@dataclass(frozen=True, eq=False)
class Plan:
    picture: Picture
    channels: int  #: the number of non-redundant channels
    analysis: Analysis
    effort: int
    tiles: list[Tile]  #: the busiest first
    whole_mesh: bool = False  #: whether the parts that are photos get a mesh too

    def job(self, tile: Tile, effort: int | None = None) -> Job[Fitted]:
        """The work on one tile. It holds only that tile's pixels."""
        window = self.picture[tile.window][..., : self.channels]
        return partial(fit_window, window, tile.corner, tile.region, effort or self.effort, self.whole_mesh)

    def mosaic(self) -> Mosaic:
        """An empty mosaic, to add the results of the jobs to."""
        return Mosaic(self.picture)

    def glimpse(self, rows: slice, columns: slice, effort: int = 1) -> Steps[tuple[Scene, tuple[int, int]]]:
        """A fit of any rectangle with its margin, and the column and row of the picture at which that starts."""
        middle = [(span.start + span.stop) // 2 for span in (rows, columns)]
        region = next(each for each in self.analysis.regions if all(map(_holds, each.box, middle)))
        if not all(
            _holds(frame, span.start) and _holds(frame, span.stop - 1)
            for frame, span in zip(region.frame, (rows, columns), strict=True)
        ):
            region = Analysis.plain(self.analysis.size, region.content).regions[0]
        tile = tile_round(rows, columns, region)
        fitted = yield from self.job(tile, effort)()
        window = self.picture[tile.window]
        mosaic = Mosaic(window)
        mosaic.add(Tile(whole := tile.inside(tile.window), whole, replace(region, box=whole)), fitted)
        return mosaic.scene(), tile.corner


def plan_fit(picture: Picture, effort: int, analysis: Analysis, *, whole_mesh: bool = False) -> Steps[Plan]:
    """Cut the picture into tiles."""
    picture = analysis.paper.removed(picture) if analysis.paper else picture
    planes, note = picture[..., : telling_channels(picture)], analysis.note
    tiles = [tile for region in analysis.regions for tile in cut_tiles(region)]
    yield Step("Analysis", 1, _caption(analysis), Layers, note)
    tiles.sort(key=lambda tile: -_busyness(planes[tile.core]))
    return Plan(picture, planes.shape[2], analysis, effort, tiles, whole_mesh)


def _caption(analysis: Analysis) -> str:
    """Such as "This is a drawing. JPEG noise was removed."."""
    contents = [
        CONTENT_NAMES[each] for each in CONTENT_NAMES if any(region.content == each for region in analysis.regions)
    ]
    note = analysis.note or "nothing in it needs repair, so the work starts from its pixels as they are"
    return f"This is {' with '.join(contents)}. {note[0].upper()}{note[1:]}."


def _holds(span: slice, place: int) -> bool:
    return bool(span.start <= place < span.stop)


def _busyness(part: Floats) -> float:
    return float(np.abs(np.diff(part[::8], axis=1)).sum())
