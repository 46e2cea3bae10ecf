"""What Pillow does not say of the formats that games use: TGA and DDS."""

import struct
from typing import BinaryIO

from PIL import Image

from erdlite.files.images.raster import Raster, notice

#: A TGA has no signature, so its whole header must be plausible: a type that agrees with the colour map, a width, a
#: height and a depth.
TGA_HEADER = (
    rb".(?:\x00[\x02\x03\x0a\x0b].{5}|\x01[\x01\x02\x09\x0a].{4}[\x0f\x10\x18\x20])"
    rb".{4}(?!\0\0)..(?!\0\0)..[\x01\x08\x10\x18\x20][\x00-\x3f]"
)
CUBE_MAP, VOLUME, UNCOMPRESSED_RGB = 0x200, 0x200000, 0x40  #: flags of a DDS


def without_unused_alpha(raster: Raster, file: BinaryIO) -> Raster:
    """A TGA that declares no bits of alpha, and has it blank throughout, is opaque."""
    file.seek(17)
    pixels = raster.pixels
    if file.read(1)[0] & 0x0F or pixels.shape[2:] != (4,) or pixels[..., 3].any():
        return raster
    return Raster(pixels[..., :3], raster.metadata)


def check_dds(image: Image.Image, file: BinaryIO) -> None:
    """Tell of the further pictures in a DDS, and refuse one whose missing rows Pillow would make black."""
    place = file.tell()
    file.seek(0)
    header = file.read(148).ljust(148, b"\0")
    mipmaps, flags, code, bits, surfaces, layers = struct.unpack_from("<28xI48xI4sI20xI24xI", header)
    if flags & UNCOMPRESSED_RGB and file.seek(0, 2) < 128 + image.width * image.height * bits // 8:
        raise ValueError("rows are missing")
    if surfaces & (CUBE_MAP | VOLUME) or (code == b"DX10" and layers > 1):
        notice("only the first face or layer of the texture is used")
    if mipmaps > 1:
        notice("the texture's mipmaps are left out")
    if str(getattr(image, "pixel_format", "")).startswith("BC6"):
        notice("Pillow decodes this texture's high dynamic range to 8 bits")
    file.seek(place)
