"""Fitting a picture of any size, a tile at a time. Several processes may share the tiles."""

import sys
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.arrays import Array, Picture
from erdlite.fit.mosaic import Mosaic, Tile, widened
from erdlite.fit.plan import Job, Plan, plan_fit
from erdlite.mesh.tiles import join
from erdlite.render.fitted import Fitted
from erdlite.render.resample import resize
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, drain, within


def fit_picture(picture: Picture, analysis: Analysis, effort: int = 2, jobs: int = 1) -> Steps[Scene]:
    plan = yield from within(0, 0.02, plan_fit(picture, effort, analysis))
    mosaic = plan.mosaic()
    if len(plan.tiles) > 1:
        yield from within(0.02, 1, _fit_tiles(plan, mosaic, jobs))
    else:
        mosaic.add(plan.tiles[0], (yield from within(0.02, 1, plan.job(plan.tiles[0])())))
    return replace((yield from mosaic.finish()), analysis=analysis)


def _fit_tiles(plan: Plan, mosaic: Mosaic, jobs: int) -> Steps[None]:
    """The first tile, which is the busiest, shows its steps."""
    tiles = plan.tiles
    with closing(_fit_elsewhere([plan.job(tile) for tile in tiles], jobs)) as elsewhere:
        for number, (tile, fitted) in enumerate(zip(tiles, elsewhere, strict=True)):
            start, end = number / len(tiles), (number + 1) / len(tiles)
            redraw = _progress_only if number else partial(in_place, tile, plan.picture)
            mosaic.add(tile, fitted or (yield from within(start, end, plan.job(tile)(), redraw)))
            caption = f"Tile {number + 1} of {len(tiles)} is fitted. Each sees a little of its neighbours."
            yield Step("Fitting tiles", end, caption, mosaic.drawer())


def _fit_elsewhere(work: list[Job], processes: int) -> Generator[Fitted | None, None, None]:
    """Each job's result from another process, in order, or None if it is left for this one."""
    if processes == 1 or sys.platform == "emscripten":
        yield from [None] * len(work)
        return
    from erdlite.workers import spread  # the page has no processes

    ready: dict[int, Fitted | None] = {}
    with closing(spread(_run_numbered, list(enumerate(work)), processes, lambda: None)) as results:
        for wanted in range(len(work)):
            while wanted not in ready:
                (number, _), fitted = next(results)
                ready[number] = fitted
            yield ready.pop(wanted)


def _run_numbered(numbered: tuple[int, Job]) -> Fitted:
    return drain(numbered[1]())


def in_place(tile: Tile, picture: Picture, step: Step) -> Step:
    """A tile's step, with its layers moved to where the tile is in the picture. The input shows round them."""
    if not (draw := step.draw):
        return step
    height, width, channels = picture.shape

    def pasted(part: Array, whole: Array) -> Array:
        whole[tile.window] = part
        return whole

    def draw_moved() -> Layers:
        layers = draw()
        image, error, edges = layers.image, layers.error, layers.edges
        if image is not None:
            rows, columns, _ = picture[tile.window].shape
            image = resize(image, columns, rows, "area")
        return Layers(
            image=None if image is None else pasted(widened(image, channels), picture.copy()),
            surface=layers.surface and join([(layers.surface, tile.corner)], (width, height)),
            error=None if error is None else pasted(error, np.zeros((height, width), np.float32)),
            edges=None if edges is None else pasted(edges, np.zeros((height, width), bool)),
            curves=[curve + tile.corner for curve in layers.curves],
            points=None if layers.points is None else layers.points + tile.corner,
        )

    return replace(step, draw=draw_moved)


def _progress_only(step: Step) -> Step:
    return Step("Fitting tiles", step.progress)
