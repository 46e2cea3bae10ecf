"""The formats that games use: TGA, DDS and QOI. Pillow does the coding."""

import struct
from typing import BinaryIO

from PIL import DdsImagePlugin, Image, QoiImagePlugin, TgaImagePlugin

from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.plugins import read_opened, write_with_plugin
from erdlite.files.images.raster import Raster, notice

CUBE_MAP, VOLUME, UNCOMPRESSED_RGB = 0x200, 0x200000, 0x40  #: flags of a DDS


def read_tga(file: BinaryIO, request: Request) -> Raster:
    return _without_unused_alpha(read_opened(TgaImagePlugin.TgaImageFile(file), request), file)


def read_dds(file: BinaryIO, request: Request) -> Raster:
    image = DdsImagePlugin.DdsImageFile(file)
    request.admit(image.size)
    _check_dds(image, file)
    return from_pillow(image)


def read_qoi(file: BinaryIO, request: Request) -> Raster:
    return read_opened(QoiImagePlugin.QoiImageFile(file), request)


def write_tga(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "TGA")


def write_dds(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "DDS")


def write_qoi(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "QOI")


def _without_unused_alpha(raster: Raster, file: BinaryIO) -> Raster:
    """A TGA that declares no bits of alpha, and has it blank throughout, is opaque."""
    file.seek(17)
    pixels = raster.pixels
    if file.read(1)[0] & 0x0F or pixels.shape[2:] != (4,) or pixels[..., 3].any():
        return raster
    return Raster(pixels[..., :3], raster.metadata)


def _check_dds(image: Image.Image, file: BinaryIO) -> None:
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
