"""Drawing the part of a result that is in sight."""

import math

import numpy as np

from erdlite.arrays import Picture
from erdlite.bridge.document import Document, Recipe
from erdlite.bridge.pieces import piece_under
from erdlite.steps import Step, Steps, within
from erdlite.view import Model, View

BAND_PIXELS = 1 << 18  #: between two chances to cancel
#: A preview is worth its time when it needs at most this share of the image, and this many pixels.
PREVIEW_SHARE, PREVIEW_PIXELS = 0.25, 200_000
PREVIEW_MARGIN = 8


def paint_steps(model: Model, view: View) -> Steps[Picture]:
    bands = []
    # A view that shrinks reads more pixels than it has.
    for band in view.bands(math.ceil(BAND_PIXELS * min(math.prod(view.factors), 1))):
        bands.append(model.paint(band))
        yield Step("Drawing", (band.top + band.height - view.top) / view.height)
    return np.concatenate(bands)


def preview_steps(document: Document, recipe: Recipe, view: View) -> Steps[Picture | None]:
    """Run the method on the part in sight alone, which is soon done and looks nearly as the whole result will."""
    rows, columns, inner = piece_under(view, document.size, PREVIEW_MARGIN)
    pixels = document.pixels[rows, columns]
    area, whole = pixels.shape[0] * pixels.shape[1], math.prod(document.size)
    # A number of points is for the whole image.
    if area > min(PREVIEW_SHARE * whole, PREVIEW_PIXELS) or "points" in recipe["options"]:
        return None
    product = yield from within(0, 0.8, Document(pixels, document.metadata).make(recipe))
    return (yield from within(0.8, 1, paint_steps(product.model, inner)))
