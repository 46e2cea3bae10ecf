"""Getting all 16 bits of a colour image out of Pillow, whose colour modes have 8.

Pillow keeps the high byte of each sample. Told that the samples have the other byte order, it keeps the low byte.
So two runs of its decoders, with their filters, interlacing and compression, give the whole sample.
"""

from collections.abc import Callable
from typing import Any, BinaryIO

import numpy as np
from PIL import Image

from erdlite.arrays import Array


def decode_as(image: Image.Image, file: BinaryIO, relabel: Callable[[str], str]) -> Array:
    """Decode an opened image's file afresh, with `relabel` changing Pillow's name for the layout of its bytes."""
    file.seek(0)
    again: Any = type(image)(file)  # type: ignore[call-arg]
    again.tile = [
        tile._replace(
            args=relabel(tile.args) if isinstance(tile.args, str) else (relabel(tile.args[0]), *tile.args[1:])
        )
        for tile in again.tile
    ]
    return np.asarray(again)
