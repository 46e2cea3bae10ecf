"""Windows bitmaps and icons. Pillow does the coding."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

import PIL
from PIL import BmpImagePlugin, IcoImagePlugin

from erdlite.budget import limits
from erdlite.files.images import png_chunks
from erdlite.files.images.frames import Request, Size
from erdlite.files.images.plugins import read_opened, write_with_plugin
from erdlite.files.images.raster import NoDecoderError, Raster

RLE4 = 2  #: the compression code of 4-bit run lengths


def read_bmp(file: BinaryIO, request: Request) -> Raster:
    image = BmpImagePlugin.BmpImageFile(file)
    if image.info["compression"] == RLE4 and int(PIL.__version__.partition(".")[0]) < 13:
        raise NoDecoderError("Pillow before version 13 garbles 4-bit run-length BMPs; update it")
    return read_opened(image, request)


def write_bmp(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    write_with_plugin(file, raster, "BMP", dpi=raster.metadata.dpi or (0, 0))  # Pillow's default would claim 96


def read_ico(file: BinaryIO, request: Request) -> Raster:
    """Read the largest of an icon's pictures."""
    for size in _icon_sizes(file):  # Pillow decodes an icon as it opens it
        limits.check_input(*size)
    file.seek(0)
    image = IcoImagePlugin.IcoImageFile(file)
    _check_png_data(file, image.ico.entry[0].offset)
    return read_opened(image, request)


def _check_png_data(file: BinaryIO, start: int) -> None:
    """If the picture at `start` is a PNG, verify the checksums of its pixel data, which Pillow skips."""
    file.seek(start)
    if file.read(len(png_chunks.SIGNATURE)) == png_chunks.SIGNATURE:
        for chunk in png_chunks.list_chunks(file, start):
            if chunk.name == "IDAT":
                chunk.read_checked(file)


def _icon_sizes(file: BinaryIO) -> Iterator[Size]:
    """The size in each picture's own header. A picture is a PNG, or a BMP whose height includes its mask."""
    count = file.read(6)[4]
    for (place,) in struct.iter_unpack("<12xI", file.read(16 * count)):
        file.seek(place)
        header = file.read(24).ljust(24, b"\0")
        if header.startswith(png_chunks.SIGNATURE):
            yield struct.unpack(">16x2I", header)
        else:
            width, height = struct.unpack("<4x2H16x" if header[0] == 12 else "<4x2i12x", header)
            yield abs(width), abs(height) // 2
