"""A result's pixels in bands from the top down, so that it is never whole in memory. Workers share a large one."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from erdlite.arrays import Array
from erdlite.bridge.pieces import cut_scene
from erdlite.bridge.sharing import in_order
from erdlite.fit import mosaic as tiling
from erdlite.parallel import Done, Job
from erdlite.pipeline import draw
from erdlite.pixels import PixelFormat
from erdlite.render.scene import Scene
from erdlite.steps import Step, Steps
from erdlite.view import Model, View

BLOCK_PIXELS = 1 << 18  #: drawn between two chances to cancel
SHARED_BAND_PIXELS = 1 << 21  #: enough to be worth sending to another worker


def band_steps(model: Model, view: View, pixel_format: PixelFormat) -> Iterator[Step | Array]:
    if isinstance(model, Scene) and model.detail and not model.levels and max(model.size) > tiling.SIDE:
        scene = model
        # A view that shrinks reads more pixels than it has.
        bands = list(view.bands(max(int(SHARED_BAND_PIXELS * min(math.prod(view.factors), 1)), 1)))

        def job(number: int) -> Job[Array]:
            return partial(_draw_blocks, *cut_scene(scene, bands[number]), pixel_format)

        for event in in_order("Rendering", len(bands), job):
            yield event.result if isinstance(event, Done) else event
        return
    for band in view.bands(max(BLOCK_PIXELS, 64 * view.width)):
        yield draw(model, band, pixel_format)
        yield Step("Rendering", (band.top + band.height) / view.height)


def _draw_blocks(model: Model, band: View, pixel_format: PixelFormat) -> Steps[Array]:
    """From left to right, since squarish blocks waste less on their margins than thin rows would."""
    width, blocks = max(BLOCK_PIXELS // band.height, 1), []
    for left in range(0, band.width, width):
        blocks.append(pixel_format.restore(model.paint(band.crop(left, 0, min(width, band.width - left), band.height))))
        yield Step("Rendering", min((left + width) / band.width, 1))
    return np.concatenate(blocks, axis=1)
