"""Pictures on their way into a figure, and out of it."""

import base64
import io
from functools import lru_cache
from pathlib import Path
from typing import overload

import numpy as np
from PIL import Image

from erdlite.arrays import Array, Picture
from erdlite.bridge.layers import own_backdrop, pack_overlays, to_rgba
from erdlite.render.resample import resize
from erdlite.steps import Layers
from figures.encode import Typed

FOLDER = Path(__file__).with_name("pictures")
SIDE = 384  #: pixels. The course's pictures are squares of this side, and the student's own is shrunk to fit one.
#: Pixels. A picture of the student's own that is at least this long is the original, which figures shrink and then try
#: to restore. A smaller one would be left with too few pixels, so it is taken as the input, and has no original.
LEAST_ORIGINAL = SIDE // 2


@lru_cache(maxsize=16)
def load_picture(image: str, size: int = SIDE, *, grey: bool = False) -> Picture:
    """A read-only picture, (size, size, 3) or (size, size, 1) if grey, shrunk by averaging.

    `image` is the name of a file in `pictures/`, or the data address of the student's own image. That is never enlarged
    or cropped: it gets margins.
    """
    with _open(image) as file:
        pixels = np.atleast_3d(np.asarray(file.convert("L" if grey else "RGB"), np.float32))
    longest = max(pixels.shape[:2])
    square = _with_margins(pixels, max(longest, SIDE if longest >= LEAST_ORIGINAL else size))
    picture = np.rint(resize(square, size, size, "area"))
    picture.flags.writeable = False
    return picture


def load_original(image: str, size: int = SIDE, *, grey: bool = False) -> Picture | None:
    """The truth that an enlargement of a smaller `load_picture` is scored against, or None if there is none."""
    with _open(image) as file:
        return load_picture(image, size, grey=grey) if max(file.size) >= LEAST_ORIGINAL else None


def _open(image: str) -> Image.Image:
    own = image.startswith("data:")
    return Image.open(io.BytesIO(base64.b64decode(image.partition(",")[2])) if own else FOLDER / f"{image}.png")


def _with_margins(pixels: Picture, side: int) -> Picture:
    """The picture in the middle of a square, on the median colour of its own border."""
    height, width, channels = pixels.shape
    border = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    square = np.full((side, side, channels), np.median(border, axis=0), np.float32)
    top, left = (side - height) // 2, (side - width) // 2
    square[top : top + height, left : left + width] = pixels
    return square


@overload
def to_image(values: Array) -> Image.Image: ...
@overload
def to_image(values: None) -> None: ...
def to_image(values: Array | None) -> Image.Image | None:
    """An array of 0-255, (H, W) or (H, W, 1 to 4), or a mask, as an image. In a result it travels as a bitmap.

    A missing original stays None, and the page draws it as a panel that says so.
    """
    if values is None:
        return None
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
