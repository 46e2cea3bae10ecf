"""The fit of a picture of several tiles, as the page runs it: shared among workers, with the part in sight first."""

import math
from collections.abc import Mapping
from typing import Any

from erdlite.analysis.result import Analysis
from erdlite.arrays import Picture
from erdlite.bridge.painting import paint_steps
from erdlite.bridge.pieces import Box, area, piece_under, pixels_over
from erdlite.bridge.sharing import Share
from erdlite.fit import mosaic as tiling
from erdlite.fit.mosaic import Mosaic, Tile
from erdlite.fit.plan import Plan, plan_fit
from erdlite.fit.tiles import assemble
from erdlite.methods.declare import Method
from erdlite.render.resample import Resampled
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps, within
from erdlite.view import View

#: A quick fit of the middle of the view takes at most so many pixels, and this share of the picture.
GLIMPSE_PIXELS, GLIMPSE_SHARE = 100_000, 0.25
RAW_EDGE = 4  #: so many source pixels along a tile's side are wrong until its neighbour is there


def is_tiled(method: Method, slow: Mapping[str, Any], size: tuple[int, int]) -> bool:
    return method.is_local(slow) and max(size) > tiling.SIDE


class TiledFit:
    """It gives the same scene as `fit_picture`, and can be looked at while it is under way."""

    def __init__(self, picture: Picture, slow: Mapping[str, Any], analysing: Steps[Analysis]) -> None:
        self._picture, self._size = picture, (picture.shape[1], picture.shape[0])
        self._options, self._analysing = slow, analysing
        self._under_way: tuple[Plan, Mosaic] | None = None
        self._done: set[tuple[int, int]] = set()  # the places of the finished tiles
        self._sight: Box | None = None
        self._glimpse: tuple[Box, Scene, tuple[int, int]] | None = None

    @property
    def is_under_way(self) -> bool:
        return self._under_way is not None

    def steps(self) -> Steps[Scene]:
        analysis = (yield from within(0, 0.01, self._analysing)).leaving(self._options["leave"])
        planning = plan_fit(self._picture, self._options["effort"], analysis, whole_mesh=self._options["whole_mesh"])
        plan = yield from within(0.01, 0.02, planning)
        mosaic = plan.mosaic()
        self._under_way = plan, mosaic
        yield Step("Fitting tiles", 0.02)
        yield from within(0.02, 1, self._fit_tiles(plan, mosaic))
        self._under_way = self._glimpse = None
        return (yield from mosaic.finish(analysis))

    def look(self, view: View) -> Steps[Picture | None]:
        """Move the tiles in a view to the front, and draw it as well as can be done for now."""
        if self._under_way is None:
            return None
        plan, mosaic = self._under_way
        rows, columns, _ = piece_under(view, self._size)
        self._sight = rows, columns
        seen = [(tile.place in self._done, tile) for tile in plan.tiles if self._is_in_sight(tile)]
        done, missing = ([tile for is_done, tile in seen if is_done == wanted] for wanted in (True, False))
        if not done:
            return (yield from self._sketch(plan, view))
        picture = yield from paint_steps(mosaic.scene(done), view)
        if missing:
            sketch = yield from self._sketch(plan, view)
            for tile in missing:
                gap = pixels_over(view, tile.core, RAW_EDGE)
                picture[gap] = sketch[gap]
        return picture

    def _fit_tiles(self, plan: Plan, mosaic: Mosaic) -> Steps[None]:
        tiles = plan.tiles
        share = Share(len(tiles), lambda number: plan.job(tiles[number]), lambda n: not self._is_in_sight(tiles[n]))
        for finished, step in assemble(plan, mosaic, share):
            if finished:
                self._done.add(finished.place)
            yield share.announce(step, redraw=self._is_in_sight(finished)) if finished else share.announce(step)

    def _is_in_sight(self, tile: Tile) -> bool:
        return self._sight is not None and all(
            ours.start < seen.stop + RAW_EDGE and seen.start < ours.stop + RAW_EDGE
            for ours, seen in zip(tile.core, self._sight, strict=True)
        )

    def _sketch(self, plan: Plan, view: View) -> Steps[Picture]:
        """A quick fit in the middle of the view, and bicubic round it if the view is wide."""
        rows, columns, _ = piece_under(view, self._size)
        box = _middle((rows, columns), min(GLIMPSE_PIXELS, GLIMPSE_SHARE * math.prod(self._size)))
        if self._glimpse is None or self._glimpse[0] != box:
            self._glimpse = box, *(yield from plan.glimpse(*box))
        _, scene, corner = self._glimpse
        if box == (rows, columns):
            return (yield from paint_steps(scene, view.from_corner(*corner)))
        picture = yield from paint_steps(Resampled(self._picture, "bicubic"), view)
        rows, columns = pixels_over(view, box)
        part = view.crop(columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start)
        picture[rows, columns] = yield from paint_steps(scene, part.from_corner(*corner))
        return picture


def _middle(box: Box, most: float) -> Box:
    """The middle of a box, of the same shape, with at most so many pixels."""
    cut = max(1 - math.sqrt(most / area(box)), 0) / 2
    rows, columns = (
        slice(span.start + (side := int(cut * (span.stop - span.start))), span.stop - side) for span in box
    )
    return rows, columns
