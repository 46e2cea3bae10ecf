"""Pictures on their way into a figure, and out of it."""

import base64
import io
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image

from erdlite.arrays import Array, Picture
from erdlite.bridge.layers import own_backdrop, pack_overlays, to_rgba
from erdlite.render.resample import resize
from erdlite.steps import Layers
from figures.encode import Typed

FOLDER = Path(__file__).with_name("pictures")
SIDE = 384  #: every picture is a square of this side, and so is the student's own once the page has cropped it


@lru_cache(maxsize=16)
def load_picture(image: str, size: int = SIDE, *, grey: bool = False) -> Picture:
    """A read-only picture, (size, size, 3) or (size, size, 1) if grey, shrunk by averaging.

    `image` is the name of a file in `pictures/`, or the data address of the student's own image.
    """
    own = image.startswith("data:")
    with Image.open(io.BytesIO(base64.b64decode(image.partition(",")[2])) if own else FOLDER / f"{image}.png") as file:
        pixels = np.atleast_3d(np.asarray(file.convert("L" if grey else "RGB"), np.float32))
    picture = np.rint(resize(pixels, size, size, "area"))
    picture.flags.writeable = False
    return picture


def to_image(values: Array) -> Image.Image:
    """An array of 0-255, (H, W) or (H, W, 1 to 4), or a mask, as an image. In a result it travels as a bitmap."""
    levels = values * 255 if values.dtype == bool else values
    pixels = np.atleast_3d(np.clip(np.rint(levels), 0, 255).astype(np.uint8))
    return Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)


def to_layers(layers: Layers, picture: Picture) -> dict[str, object]:
    """The layers of a step that worked on `picture`, for `stage.layers` to draw as the studio does."""
    backdrop = own_backdrop(layers)
    return {
        "backdrop": to_image(to_rgba(picture if backdrop is None else backdrop)),
        "overlays": Typed(pack_overlays(layers, (picture.shape[1], picture.shape[0]))),
    }
