"""Fitting a picture of any size, a tile at a time. Several processes may share the tiles."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.arrays import Array, Picture
from erdlite.fit.mosaic import Mosaic, Tile, widened
from erdlite.fit.plan import Plan, plan_fit
from erdlite.mesh.tiles import join
from erdlite.parallel import Done, Working, run_jobs
from erdlite.render.fitted import Fitted
from erdlite.render.resample import resize
from erdlite.render.scene import Scene
from erdlite.steps import Layers, Step, Steps, within


def fit_picture(
    picture: Picture, analysis: Analysis, effort: int = 2, jobs: int = 1, *, whole_mesh: bool = False
) -> Steps[Scene]:
    """With `whole_mesh`, the parts that are photos get a mesh too, though none of it is trusted."""
    plan = yield from within(0, 0.02, plan_fit(picture, effort, analysis, whole_mesh=whole_mesh))
    mosaic = plan.mosaic()
    if len(plan.tiles) == 1:
        mosaic.add(plan.tiles[0], (yield from within(0.02, 1, plan.job(plan.tiles[0])())))
    else:
        with closing(run_jobs([plan.job(tile) for tile in plan.tiles], jobs)) as events:
            for _, step in assemble(plan, mosaic, events):
                yield replace(step, progress=0.02 + 0.98 * step.progress)
    return (yield from mosaic.finish(analysis))


def assemble(
    plan: Plan, mosaic: Mosaic, events: Iterable[Working | Done[Fitted]]
) -> Iterator[tuple[Tile | None, Step]]:
    """Add the tiles to the mosaic as they are done. Each event becomes a step, with the tile that it finishes, if any.

    The first tile that is fitted in this process shows its own steps.
    """
    count, done, progress, shown = len(plan.tiles), set[int](), 0.0, None
    for event in events:
        tile = plan.tiles[event.number]
        shown = event.number if shown is None else shown
        if isinstance(event, Done):
            mosaic.add(tile, event.result)
            done.add(event.number)
        progress = max(progress, (len(done) + (0 if isinstance(event, Done) else event.step.progress)) / count)
        step = Step(f"{len(done)} of {count} tiles", progress)
        if isinstance(event, Working):
            yield (
                None,
                replace(in_place(tile, plan.picture, event.step), progress=progress) if event.number == shown else step,
            )
        elif shown in done:
            caption = (
                f"A large image is done in parts, which overlap so that no seam shows. {len(done)} of {count} are "
                "finished."
            )
            yield tile, Step("Fitting tiles", progress, caption, mosaic.drawer())
        else:
            yield tile, step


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
