"""Running a method from a user's array to the result, as one stream of steps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.finishing import PLAIN, Finish, restored_source, with_alpha
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.textures import Repeating, SeparateAlpha, with_neighbours
from erdlite.pixels import PixelFormat, to_picture
from erdlite.provenance import Provenance
from erdlite.steps import Step, Steps, within, without_layers
from erdlite.view import Model, View

BAND_PIXELS = 1 << 19  #: output is drawn in blocks of this size, which bounds memory and the wait between steps
WIDEST = 2048  #: a wider block would be so low that its margins were much of the work


@dataclass(frozen=True)
class Texture:
    """The ways in which a texture is no ordinary picture."""

    wrap: bool = False  #: it repeats, so each side continues at the opposite one
    separate_alpha: bool = False  #: its alpha is data, such as a height, and the colour under it counts everywhere


ORDINARY = Texture()


@dataclass(frozen=True, eq=False)
class Prepared:
    """What a method's slow stage made of an image."""

    method: Method
    parts: list[Any]  #: one for the picture, or one for its colour and one for its alpha
    wrap: bool
    pixel_format: PixelFormat

    def finish(self, options: Mapping[str, object]) -> Model:
        """Run the instant stage."""
        models = [self.method.finish(part, **options) for part in self.parts]
        if self.wrap:
            models = [Repeating(model) for model in models]
        return SeparateAlpha(*models) if len(models) == 2 else models[0]


def prepare_steps(
    image: Array,
    method: Method,
    options: Mapping[str, object],
    provenance: Provenance | None = None,
    texture: Texture = ORDINARY,
) -> Steps[Prepared]:
    """Run the slow stage, with its settled options."""
    picture, pixel_format = to_picture(image, premultiply=not texture.separate_alpha)
    if texture.wrap:
        picture = with_neighbours(picture)
    redraw = without_layers if texture.wrap else None  # they would span the margin too
    if texture.separate_alpha and pixel_format.channels in (2, 4):
        colour, alpha = (np.ascontiguousarray(part) for part in np.split(picture, [-1], axis=2))
        parts = [
            (yield from within(0, 0.6, method.start(colour, options, provenance), redraw)),
            (yield from within(0.6, 1, method.start(alpha, options, None), without_layers)),
        ]
    else:
        parts = [(yield from within(0, 1, method.start(picture, options, provenance), redraw))]
    return Prepared(method, parts, texture.wrap, pixel_format)


def model_steps(
    image: Array,
    method: Method | str,
    options: Mapping[str, object],
    provenance: Provenance | None = None,
    texture: Texture = ORDINARY,
    analysis: Analysis | None = None,
) -> Steps[tuple[Model, PixelFormat]]:
    """Do the part of the work that does not depend on the factor. An `analysis` of the image spares making one."""
    chosen = method if isinstance(method, Method) else find_method(method)
    slow, quick = chosen.settle(options)
    prepared = yield from prepare_steps(
        image, chosen, {**slow, "analysis": analysis} if analysis else slow, provenance, texture
    )
    return prepared.finish(quick), prepared.pixel_format


def draw(model: Model, view: View, pixel_format: PixelFormat) -> Array:
    """A view of the model as an array of the user's format."""
    if not isinstance(model, SeparateAlpha):
        return pixel_format.restore(model.paint(view))
    return np.dstack([pixel_format.restore(part.paint(view)) for part in (model.colour, model.alpha)])


def render_steps(model: Model, view: View, pixel_format: PixelFormat) -> Steps[Array]:
    """Draw a view of the model, block by block, into an array of the user's format."""
    limits.check_output(view.width, view.height)
    result = pixel_format.empty(view.width, view.height)
    blocks = list(view.blocks(BAND_PIXELS, WIDEST))
    for done, block in enumerate(blocks, 1):
        top, left = block.top - view.top, block.left - view.left
        result[top : top + block.height, left : left + block.width] = draw(model, block, pixel_format)
        yield Step("Rendering", done / len(blocks))
    return result


def scale_steps(
    image: Array,
    view: View,
    method: Method | str,
    options: Mapping[str, object],
    provenance: Provenance | None = None,
    texture: Texture = ORDINARY,
    finish: Finish = PLAIN,
) -> Steps[Array]:
    """Make the model and draw it."""
    limits.check_output(view.width, view.height)
    model, pixel_format = yield from within(0, 0.7, model_steps(image, method, options, provenance, texture))
    if finish != PLAIN:
        source = to_picture(image)[0]
        background = finish.background_of(restored_source(model, source))
        model = yield from within(0.7, 0.75, finish.apply(model, source, background, texture.wrap))
        pixel_format = with_alpha(pixel_format) if background else pixel_format
    return (yield from within(0.75, 1, render_steps(model, view, pixel_format)))
