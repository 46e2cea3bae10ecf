"""Two formats that games use: DDS and QOI. Pillow does the coding."""

import struct
from typing import BinaryIO

from PIL import DdsImagePlugin, Image, QoiImagePlugin

from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.plugins import read_opened, write_with_plugin
from erdlite.files.images.raster import Raster, notice

CUBE_MAP, VOLUME, UNCOMPRESSED_RGB = 0x200, 0x200000, 0x40  #: flags of a DDS


def read_dds(file: BinaryIO, request: Request) -> Raster:
    image = DdsImagePlugin.DdsImageFile(file)
    request.admit(image.size)
    _check_dds(image, file)
    return from_pillow(image)


def read_qoi(file: BinaryIO, request: Request) -> Raster:
    return read_opened(QoiImagePlugin.QoiImageFile(file), request)


def write_dds(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "DDS")


def write_qoi(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "QOI", colorspace="sRGB")  # Pillow's default would claim linear light


def _check_dds(image: Image.Image, file: BinaryIO) -> None:
    """Give a notice for what is left out of a DDS, and refuse one whose missing rows Pillow would make black."""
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
