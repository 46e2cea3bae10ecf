"""Drawing a step's layers into an image, in the colours that the page gives them."""

from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw

from erdlite.arrays import Array, Floats, Picture
from erdlite.files.images.samples import on_white
from erdlite.files.meshes.lines import CURVE_COLOUR, TRIANGLE_COLOUR, edges_of
from erdlite.render.resample import resize
from erdlite.render.scene import Scene
from erdlite.steps import Layers
from erdlite.view import View

LONG_SIDE = 1600  #: a small source is enlarged to about this, so that single triangles can be seen
EDGE_COLOUR, POINT_COLOUR, ERROR_COLOUR = "#00c2d7", "#ffc83d", "#ff5a1f"
FULL_ERROR = 48  #: the error, in levels, that is drawn opaque
SMOOTHING = 2  #: Pillow's lines are jagged, so they are drawn this many times too large and then reduced


def sketch(layers: Layers, picture: Picture) -> Image.Image:
    """Draw the layers of a step that worked on `picture`."""
    size = picture.shape[1], picture.shape[0]
    zoom = max(1, LONG_SIDE // max(size))
    view = View.scaled(size, zoom)
    if layers.shaded and layers.surface:
        backdrop = Scene(layers.surface).paint(view)
    else:
        backdrop = resize(picture if layers.image is None else layers.image, view.width, view.height, "area")
    shown = on_white(backdrop).clip(0, 255)
    marked = layers.edges is not None or layers.error is not None or layers.points is not None or len(layers.curves)
    if (marked or layers.surface) and not layers.shaded:
        shown = 255 - (255 - shown) * 0.6  # faded, so that the marks stand out
    canvas = Image.fromarray(np.rint(shown[..., 0] if shown.shape[2] == 1 else shown).astype(np.uint8)).convert("RGB")

    if layers.error is not None:
        _tint(canvas, ERROR_COLOUR, np.minimum(np.abs(layers.error) / FULL_ERROR, 1))
    if layers.edges is not None:
        _tint(canvas, EDGE_COLOUR, layers.edges)
    if surface := layers.surface:
        _stroke(canvas, TRIANGLE_COLOUR, surface.vertices[edges_of(surface.faces)], zoom, width=1)
        _stroke(canvas, CURVE_COLOUR, surface.vertices[surface.tears], zoom, min(2 + zoom, 5))
    _stroke(canvas, CURVE_COLOUR, layers.curves, zoom, min(2 + zoom, 5))
    if layers.points is not None:
        width = min(2 + 2 * zoom, 12)
        _stroke(canvas, "black", layers.points[:, None], zoom, width + 3)
        _stroke(canvas, POINT_COLOUR, layers.points[:, None], zoom, width)
    return canvas


def _tint(canvas: Image.Image, colour: str, strength: Array) -> None:
    mask = Image.fromarray(np.rint(strength * 255.0).astype(np.uint8))
    canvas.paste(colour, mask=mask.resize(canvas.size, Image.Resampling.NEAREST))


def _stroke(canvas: Image.Image, colour: str, lines: Iterable[Floats], zoom: int, width: int) -> None:
    """Draw polylines in source coordinates. One of a single point is a dot."""
    mask = Image.new("L", (canvas.width * SMOOTHING, canvas.height * SMOOTHING))
    pen = ImageDraw.Draw(mask)
    for line in lines:
        places = ((line + 0.5) * (zoom * SMOOTHING)).ravel().tolist()
        if len(line) == 1:
            pen.circle(places, width / 2, fill=255)
        else:
            pen.line(places, fill=255, width=width)
    canvas.paste(colour, mask=mask.reduce(SMOOTHING))
