"""Drawing a model a little at a time, so that the page can cancel, and pictures in the form that a screen takes."""

import math

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.bridge.layers import to_rgba
from erdlite.files.images.png import encode_png
from erdlite.files.images.raster import Metadata
from erdlite.pixels import PixelFormat
from erdlite.steps import Step, Steps
from erdlite.view import Model, View

BAND_PIXELS = 1 << 18  #: between two chances to cancel


def paint_steps(model: Model, view: View) -> Steps[Picture]:
    bands = []
    # A view that shrinks reads more pixels than it has.
    for band in view.bands(math.ceil(BAND_PIXELS * min(math.prod(view.factors), 1))):
        bands.append(model.paint(band))
        yield Step("Drawing", (band.top + band.height - view.top) / view.height)
    return np.concatenate(bands)


def for_screen(picture: Picture, metadata: Metadata) -> Array | bytes:
    """RGBA; or, where the colours need a profile to be shown rightly, a PNG file, so that the browser applies it."""
    if not (metadata.icc or metadata.colour_chunks.keys() - {"sRGB"}):
        return to_rgba(picture)
    pixels = PixelFormat("uint8", picture.shape[2], flat=False).restore(picture)
    return b"".join(encode_png([pixels], len(pixels), metadata, level=0))


def binned(picture: Picture, most: int) -> Picture:
    """The means of square blocks, as small as leaves at most about so many pixels. It is the quickest way to shrink.

    The last row and column of blocks may be left out, so the result is up to one of its own pixels out of place.
    """
    height, width, _ = picture.shape
    side = math.ceil(math.sqrt(width * height / most))
    for axis, length in enumerate((height, width)):
        step = min(side, length)
        whole = np.moveaxis(picture, axis, 0)[: length - length % step]
        total = whole[::step].copy(order="K")
        for start in range(1, step):
            total += whole[start::step]
        total /= step
        picture = np.moveaxis(total, 0, axis)
    return picture
