"""Fitting a picture of any size, a tile at a time. Several processes may share the tiles."""

import sys
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.capture.recognition import recognise
from erdlite.fit.mosaic import Fitted, Mosaic, Tile, cut_tiles
from erdlite.fit.observation import Observation
from erdlite.fit.schedules import schedule_for
from erdlite.fit.solve.residual import compare
from erdlite.fit.stages import fit_mesh
from erdlite.fit.trust import weigh
from erdlite.mesh.surface import Surface
from erdlite.mesh.tiles import join
from erdlite.pixels import has_alpha
from erdlite.render.detail import Detail
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, drain, within


def fit_picture(picture: Picture, effort: int, jobs: int) -> Steps[Scene]:
    """Fit only the channels that say something: not three equal ones, nor an alpha that is opaque throughout."""
    channels = picture.shape[2]
    opaque = has_alpha(picture) and bool((picture[..., -1] == 255).all())
    planes = picture[..., : channels - opaque]
    if planes.shape[2] == 3 and all(np.array_equal(planes[..., 0], planes[..., k]) for k in (1, 2)):
        planes = planes[..., :1]

    def widened(samples: Floats) -> Floats:
        if samples.shape[-1] == channels:
            return samples
        full = np.full((*samples.shape[:-1], channels), 255, np.float32)
        full[..., : channels - opaque] = samples
        return full

    surface, source, trust = yield from _fit_planes(planes, effort, jobs)
    surface = replace(surface, values=widened(surface.values))
    caption = "The finished mesh, with its curves cut finely enough to stay smooth at any size."
    yield Step("Fitted mesh", 1, caption, lambda: Layers(surface=surface, shaded=True))
    detail = Detail(picture if source is planes else widened(source), np.rint(trust * 256) / 256)
    caption = "White is where the mesh explains the pixels. Where it is darker, a smooth enlargement takes over."
    yield Step("Trust", 1, caption, lambda: Layers(image=255 * detail.trust[..., None]))
    return Scene(surface, detail=detail)


def _fit_planes(picture: Picture, effort: int, jobs: int) -> Steps[tuple[Surface, Picture, Floats]]:
    """The surface, what the result should average to, and the trust."""
    height, width, _ = picture.shape
    tiles = sorted(cut_tiles(width, height), key=lambda tile: -_busyness(picture[tile.core]))
    yield Step("Judging blur and noise", 0)
    degradation = recognise(picture[tiles[0].core])
    yield Step("Blur and noise", 0.02, degradation.description, Layers)
    if len(tiles) > 1:
        return (yield from within(0.02, 1, _fit_tiles(picture, tiles, degradation, effort, jobs)))
    whole = yield from within(0.02, 1, _fit_tile(picture, degradation, effort))
    return whole.surface, whole.source, whole.trust


def _busyness(part: Picture) -> float:
    return float(np.abs(np.diff(part[::8], axis=1)).sum())


def _fit_tile(window: Picture, degradation: Degradation, effort: int) -> Steps[Fitted]:
    observation = Observation.of(np.ascontiguousarray(window), degradation)
    estimate = yield from fit_mesh(observation, schedule_for(observation, effort))
    residual = compare(estimate, observation)
    trust, source = weigh(residual)
    return Fitted(estimate.surface, residual.means.planes.T.reshape(window.shape), source, trust)


def _fit_tiles(
    picture: Picture, tiles: list[Tile], degradation: Degradation, effort: int, jobs: int
) -> Steps[tuple[Surface, Picture, Floats]]:
    """The first tile, which is the busiest, shows its steps."""
    mosaic, size = Mosaic(picture), (picture.shape[1], picture.shape[0])
    with closing(_fit_elsewhere([picture[tile.window] for tile in tiles], degradation, effort, jobs)) as elsewhere:
        for number, (tile, fitted) in enumerate(zip(tiles, elsewhere, strict=True)):
            start, end = number / len(tiles), (number + 1) / len(tiles)
            redraw = _progress_only if number else partial(_in_place, tile, size)
            here = within(start, end, _fit_tile(picture[tile.window], degradation, effort), redraw)
            mosaic.add(tile, fitted or (yield from here))
            caption = f"Tile {number + 1} of {len(tiles)} is fitted. Each sees a little of its neighbours."
            yield Step("Fitting tiles", end, caption, mosaic.drawer())
    return join(mosaic.surfaces, size), mosaic.source, mosaic.trust


def _fit_elsewhere(
    windows: list[Picture], degradation: Degradation, effort: int, jobs: int
) -> Generator[Fitted | None, None, None]:
    """Each window's result from another process, in order, or None if it is left for this one."""
    if jobs == 1 or sys.platform == "emscripten":
        yield from [None] * len(windows)
        return
    from erdlite.workers import spread  # the page has no processes

    ready: dict[int, Fitted | None] = {}
    with closing(
        spread(partial(_fit_numbered, degradation, effort), list(enumerate(windows)), jobs, lambda: None)
    ) as results:
        for wanted in range(len(windows)):
            while wanted not in ready:
                (number, _), fitted = next(results)
                ready[number] = fitted
            yield ready.pop(wanted)


def _fit_numbered(degradation: Degradation, effort: int, numbered: tuple[int, Picture]) -> Fitted:
    return drain(_fit_tile(numbered[1], degradation, effort))


def _in_place(tile: Tile, size: tuple[int, int], step: Step) -> Step:
    """A tile's step, with its layers moved to where the tile is in the picture."""
    if not (draw := step.draw):
        return step

    def draw_moved() -> Layers:
        layers, error = draw(), np.zeros(size[::-1], np.float32)
        if layers.error is not None:
            error[tile.window] = layers.error
        return Layers(
            surface=layers.surface and join([(layers.surface, tile.corner)], size),
            error=None if layers.error is None else error,
            curves=list(np.reshape(layers.curves, (-1, 2, 2)) + tile.corner),
            points=None if layers.points is None else layers.points + tile.corner,
        )

    return replace(step, draw=draw_moved)


def _progress_only(step: Step) -> Step:
    return Step("Fitting tiles", step.progress)
