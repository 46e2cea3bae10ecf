"""Drawing the part of a result that is in sight, whether the result is finished or not."""

import math
from dataclasses import dataclass

from erdlite.arrays import Picture
from erdlite.bridge.document import KERNELS, Document, MethodChoice
from erdlite.bridge.painting import paint_steps
from erdlite.bridge.pieces import area, cut_scene, piece_under
from erdlite.methods.rasters import RESTORERS
from erdlite.render.resample import Resampled, resample
from erdlite.render.scene import Scene
from erdlite.steps import Steps, within
from erdlite.view import Model, View

#: A preview is worth its time when it needs at most this share of the image, and this many pixels.
PREVIEW_SHARE, PREVIEW_PIXELS = 0.25, 200_000
PREVIEW_MARGIN = 8


def result_steps(document: Document, recipe: MethodChoice, model: Model, view: View) -> Steps[Picture]:
    if not document.is_large:
        keeps_size = any(restorer.name == recipe["method"] for restorer in RESTORERS)
        return paint_steps(_AtOwnSize(model) if keeps_size else model, view)
    if _shrinks(view):
        return _input_steps(document, view)
    return paint_steps(*cut_scene(model, view)) if isinstance(model, Scene) else paint_steps(model, view)


def preview_steps(document: Document, recipe: MethodChoice, view: View, leading: bool) -> Steps[Picture | None]:
    """What a recipe that is not finished will look like. The `leading` one is being worked on, or is about to be."""
    if "finish" in recipe:  # the background is that of the whole image
        return None
    if _shrinks(view):
        return (yield from _input_steps(document, view))
    if kernel := KERNELS.get(recipe["method"]):
        return (yield from paint_steps(Resampled(document.picture, kernel), view))
    if leading and (fit := (yield from document.start_tiles(recipe))):
        return (yield from fit.look(view))
    # The method is run on the part in sight alone, which is soon done and looks nearly as the whole result will.
    rows, columns, inner = piece_under(view, document.size, PREVIEW_MARGIN)
    most = min(PREVIEW_SHARE * math.prod(document.size), PREVIEW_PIXELS)
    # A number of points is for the whole image, and so is a texture's repeat.
    if area((rows, columns)) > most or "points" in recipe["options"] or "texture" in recipe:
        return None
    piece = Document(document.pixels[rows, columns], document.metadata)
    product = yield from within(0, 0.8, piece.make(recipe))
    return (yield from within(0.8, 1, result_steps(piece, recipe, product.model, inner)))


@dataclass(frozen=True)
class _AtOwnSize:
    """A model that is only meant for the source's size. Zooming in shows those pixels as blocks."""

    model: Model

    @property
    def size(self) -> tuple[int, int]:
        return self.model.size

    def paint(self, view: View) -> Picture:
        rows, columns, inner = piece_under(view, self.size)
        part = View.scaled(self.size, 1).crop(
            columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start
        )
        return resample(self.model.paint(part), inner, "nearest")


def _shrinks(view: View) -> bool:
    return max(view.factors) < 1


def _input_steps(document: Document, view: View) -> Steps[Picture]:
    """An enlargement that is shown smaller than its input looks like that input, which is far quicker to draw."""
    small = document.overview
    whole = [round(side * factor) for side, factor in zip(document.size, view.factors, strict=True)]
    if whole[0] > small.shape[1]:
        return paint_steps(Resampled(document.picture, "area"), view)
    same = View.resized((small.shape[1], small.shape[0]), *whole).crop(view.left, view.top, view.width, view.height)
    return paint_steps(Resampled(small, "area"), same)
