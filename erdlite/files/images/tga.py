"""TGA, after Truevision's "TGA File Format Specification", version 2.0. Pillow does the coding."""

import struct
from dataclasses import replace
from typing import BinaryIO

import numpy as np
from PIL import Image, TgaImagePlugin

from erdlite.arrays import Array
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import to_metadata
from erdlite.files.images.plugins import read_opened, write_with_plugin
from erdlite.files.images.raster import Raster
from erdlite.pixels import has_alpha

FOOTER = struct.Struct("<I4x18s")  #: the offset of the extension area, and a signature
FOOTER_SIGNATURE = b"TRUEVISION-XFILE.\0"
EXTENSION_AREA = struct.Struct("<474x2H16xB")  #: a pixel's width and height, and the type of the attribute bits
ATTRIBUTES_WITHOUT_ALPHA = (0, 1, 2)  #: types: there are none, or they hold undefined data
COLOUR_MAPPED = 1  #: image types, in the low three bits
TRUE_COLOUR = 2


def read_tga(file: BinaryIO, request: Request) -> Raster:
    raster = read_opened(TgaImagePlugin.TgaImageFile(file), request)
    pixels = raster.pixels
    file.seek(0)
    image_type, map_depth, depth, descriptor = struct.unpack("<2xB4xB8x2B", file.read(18))
    pixel_width, pixel_height, attributes = _read_extension_area(file)
    declares_alpha = bool(descriptor & 0x0F)
    colour_depth = {COLOUR_MAPPED: map_depth, TRUE_COLOUR: depth}.get(image_type & 7)
    if colour_depth == 16 and has_alpha(np.atleast_3d(pixels)):
        pixels = _with_one_bit_alpha(pixels, declares_alpha and attributes not in ATTRIBUTES_WITHOUT_ALPHA)
    elif pixels.shape[2:] == (4,) and not declares_alpha and not pixels[..., 3].any():
        pixels = _without_alpha(pixels)
    density = to_metadata(None, None, (pixel_height, pixel_width)).density
    return Raster(pixels, replace(raster.metadata, density=density))


def write_tga(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    if raster.pixels.shape[2:] == (2,):  # FFmpeg and others take 16-bit grey with alpha for 16-bit colour
        raster = Raster(raster.pixels[..., [0, 0, 0, 1]])
    write_with_plugin(file, raster, "TGA")


def _read_extension_area(file: BinaryIO) -> tuple[int, int, int | None]:
    """The fields of `EXTENSION_AREA`, or (0, 0, None) for a file that has none."""
    file.seek(max(file.seek(0, 2) - FOOTER.size, 0))
    offset, signature = FOOTER.unpack(file.read().rjust(FOOTER.size))
    if signature == FOOTER_SIGNATURE and offset:
        file.seek(offset)
        if len(area := file.read(EXTENSION_AREA.size)) == EXTENSION_AREA.size:
            return EXTENSION_AREA.unpack(area)
    return 0, 0, None


def _with_one_bit_alpha(pixels: Array, is_alpha: bool) -> Array:
    """Correct the alpha of 16-bit colours. A set bit is opaque, but Pillow reads it as transparent.

    Many writers declare the bit and never set it. Their pictures are opaque, not invisible.
    """
    # Ask Pillow what it makes of a set bit, so that this stays right if a later version changes that.
    sample = Image.frombytes("RGBA", (1, 1), b"\0\x80", "raw", TgaImagePlugin.MODES[TRUE_COLOUR, 16])
    is_set = pixels[..., -1] == np.asarray(sample)[0, 0, 3]
    if not is_alpha or not is_set.any():
        return _without_alpha(pixels)
    return np.dstack([pixels[..., :-1], is_set * np.uint8(255)])


def _without_alpha(pixels: Array) -> Array:
    return pixels[..., 0] if pixels.shape[2] == 2 else pixels[..., :3]
