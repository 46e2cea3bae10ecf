"""Running a method from a user's array to the result, as one stream of steps."""

from collections.abc import Mapping

import numpy as np

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.methods import find_method
from erdlite.pixels import PixelFormat, to_picture
from erdlite.provenance import Provenance
from erdlite.steps import Step, Steps, within
from erdlite.view import Model, View

BAND_PIXELS = 1 << 19  #: output is drawn in bands of this size, which bounds memory and the wait between steps


def model_steps(
    image: Array, method: str, options: Mapping[str, object], provenance: Provenance | None = None
) -> Steps[tuple[Model, PixelFormat]]:
    """Do the part of the work that does not depend on the factor."""
    chosen = find_method(method)
    slow, quick = chosen.settle(options)
    picture, pixel_format = to_picture(image)
    prepared = yield from chosen.start(picture, slow, provenance)
    return chosen.finish(prepared, **quick), pixel_format


def render_steps(model: Model, view: View, pixel_format: PixelFormat) -> Steps[Array]:
    """Draw a view of the model, band by band, into an array of the user's format."""
    limits.check_output(view.width, view.height)
    channels = () if pixel_format.flat else (pixel_format.channels,)
    result = np.empty((view.height, view.width, *channels), pixel_format.dtype)
    for band in view.bands(max(BAND_PIXELS, 128 * view.width)):
        top = band.top - view.top
        result[top : top + band.height] = pixel_format.restore(model.paint(band))
        yield Step("Rendering", (top + band.height) / view.height)
    return result


def scale_steps(
    image: Array, view: View, method: str, options: Mapping[str, object], provenance: Provenance | None = None
) -> Steps[Array]:
    """Make the model and draw it."""
    limits.check_output(view.width, view.height)
    model, pixel_format = yield from within(0, 0.7, model_steps(image, method, options, provenance))
    return (yield from within(0.7, 1, render_steps(model, view, pixel_format)))
