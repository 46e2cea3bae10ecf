"""Reading and writing the formats that Pillow's plug-ins decode.

A reader opens its plug-in's class directly. `Image.open` would apply Pillow's size limit in place of ours, and would
hide what is wrong with a damaged header.
"""

import io
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, features

from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow, turned, upright
from erdlite.files.images.raster import Animation, NoDecoderError, Raster
from erdlite.files.images.tags import tags_of


def require_codec(name: str) -> None:
    if not features.check(name.lower()):
        raise NoDecoderError(f"this Pillow was built without {name}")


def read_opened(image: Image.Image, request: Request, lost_frames: int = 0) -> Raster:
    """Decode the requested frames of an opened image, and turn them upright.

    `lost_frames` counts frames that were cut from the file before Pillow saw it, for the notice about the first frame.
    """
    orientation = tags_of(image.info).orientation
    count = request.admit(turned(image.size, orientation), getattr(image, "n_frames", 1) + lost_frames)
    raster = from_pillow(image)
    return upright(_with_later_frames(raster, image, count) if count > 1 else raster, orientation)


def write_with_plugin(file: BinaryIO, raster: Raster, name: str, **settings: Any) -> None:
    content = io.BytesIO()  # Pillow may seek, and a pipe cannot
    Image.fromarray(raster.pixels).save(content, name, **settings)
    file.write(content.getbuffer())


def _with_later_frames(first: Raster, image: Image.Image, count: int) -> Raster:
    frames, durations = np.empty((count, *first.pixels.shape), first.pixels.dtype), []
    for number in range(count):
        image.seek(number)
        frames[number] = np.asarray(image)
        durations.append(float(image.info.get("duration", 0)))
    return Animation.of(frames, durations, image.info.get("loop", 0), first.metadata)
