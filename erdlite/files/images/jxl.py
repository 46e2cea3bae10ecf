"""JPEG XL, through the optional pillow-jxl-plugin.

The plug-in decodes a file as it opens it, so the size is first read here, from the header of ISO/IEC 18181-1.
"""

import io
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, BinaryIO

from PIL import Image

from erdlite.files.images.frames import FIRST_FRAME_ONLY, Request, Size
from erdlite.files.images.pillow import from_pillow, turned
from erdlite.files.images.raster import NoDecoderError, Raster, notice

CODESTREAM = b"\xff\x0a"  #: the signature of a file that has no container
SRGB_MARKS = (
    b"cicp\0\0\0\0\x01\x0d",
    "Gra_D65_Rel_SRG".encode("utf-16-be"),
)  #: in such a profile, for RGB and for grey
RATIOS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))


def load_plugin() -> Any:
    try:
        return import_module("pillow_jxl.JpegXLImagePlugin")
    except ImportError as error:
        raise NoDecoderError("JPEG XL needs a plug-in; add it with: pip install pillow-jxl-plugin") from error


def read_jxl(file: BinaryIO, request: Request) -> Raster:
    """The decoder turns the picture upright."""
    plugin, data = load_plugin(), file.read()
    boxes = _boxes(data)
    codestream = boxes.get(b"jxlc") or boxes[b"jxlp"][4:]  # a part has its number first
    header = _Bits(int.from_bytes(codestream[2:64], "little"))
    size, orientation, animated, depth = header.size(), 1, False, 8
    if not header.take(1):  # unless all has its default
        plain = True
        if header.take(1):
            orientation = 1 + header.take(3)
            if header.take(1):
                header.size()  # the size to show it at
            plain = not header.take(1) and not (animated := bool(header.take(1)))  # a preview; an animation
        if plain:
            depth = 32 if header.take(1) else (8, 10, 12, 1 + header.value // 4 % 64)[header.value % 4]
    request.admit(turned(size, orientation))
    if animated and request.mention_frames:
        notice(FIRST_FRAME_ONLY)
    raster = from_pillow(plugin.JXLImageFile(io.BytesIO(data)))
    if depth > 8 and raster.pixels.itemsize == 1:
        notice(f"the JPEG XL plug-in decodes this file's {depth} bits to 8")
    # The decoder makes up a profile for a file that has none. That for sRGB says nothing, so it is not carried on.
    metadata = raster.metadata
    usual = metadata.icc and metadata.icc[4:8] == b"jxl " and any(mark in metadata.icc for mark in SRGB_MARKS)
    tags = replace(metadata.tags, xmp=boxes.get(b"xml ", metadata.tags.xmp))
    return Raster(raster.pixels, replace(metadata, icc=None if usual else metadata.icc, tags=tags))


def write_jxl(file: BinaryIO, raster: Raster, quality: int | None) -> None:
    """Write 8-bit pixels. Without a `quality` it is lossless."""
    load_plugin()
    tags = raster.metadata.tags_to_write(raster.size)
    settings: dict[str, Any] = {"quality": int(quality)} if quality else {"lossless": True}
    Image.fromarray(raster.pixels).save(file, "JXL", exif=tags.exif, xmp=tags.xmp, **settings)


def _boxes(data: bytes) -> dict[bytes, bytes]:
    """The first box of each name in a container. A bare codestream counts as the box that would hold it."""
    if data.startswith(CODESTREAM):
        return {b"jxlc": data}
    boxes: dict[bytes, bytes] = {}
    place = 0
    while place + 8 <= len(data):
        length, name, start = int.from_bytes(data[place : place + 4]), data[place + 4 : place + 8], place + 8
        if length == 1:
            length, start = int.from_bytes(data[start : start + 8]), start + 8
        place = max(place + length, start) if length else len(data)
        boxes.setdefault(name, data[start:place])
    return boxes


@dataclass
class _Bits:
    value: int  #: those not yet read, with the next as the lowest

    def take(self, count: int) -> int:
        self.value, taken = divmod(self.value, 1 << count)
        return taken

    def size(self) -> Size:
        small = self.take(1)

        def side() -> int:
            return 8 * (1 + self.take(5)) if small else 1 + self.take((9, 13, 18, 30)[self.take(2)])

        height, ratio = side(), self.take(3)
        return height * RATIOS[ratio - 1][0] // RATIOS[ratio - 1][1] if ratio else side(), height
