"""Cutting an image down to what a browser can work on."""

import math
from typing import TypedDict

import numpy as np

from erdlite.bridge.pieces import piece_under
from erdlite.files.images.raster import Raster
from erdlite.pixels import to_picture
from erdlite.render.resample import resample
from erdlite.steps import Step, Steps
from erdlite.view import View

BAND_PIXELS = 1 << 19  #: of the source; a whole photo as floats would take hundreds of megabytes


class Trim(TypedDict):
    box: tuple[int, int, int, int]  #: left, top, width and height of the part to keep
    size: tuple[int, int]  #: that it is then shrunk to


def trimmed(raster: Raster, trim: Trim) -> Steps[Raster]:
    left, top, width, height = trim["box"]
    part = Raster(raster.pixels[top : top + height, left : left + width])
    if part.size == tuple(trim["size"]):
        return Raster(part.pixels.copy(), raster.metadata)
    view = View.resized(part.size, *trim["size"])
    across, down = view.factors
    bands = []
    for band in view.bands(math.ceil(BAND_PIXELS * across * down)):
        rows, columns, inner = piece_under(band, part.size)
        picture, pixel_format = to_picture(part.pixels[rows, columns])
        bands.append(pixel_format.restore(resample(picture, inner, "area")))
        yield Step("Shrinking", (band.top + band.height) / view.height)
    return Raster(np.concatenate(bands), raster.metadata.scaled(across, down))
