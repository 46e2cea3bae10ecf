"""The table of image formats. To add one, write a module with its reader or writer, and give it a record here.

A record names its functions as "module:function", so that a format's module is imported only when a file needs it.
"""

import re
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import Any, BinaryIO

from erdlite.errors import ErdliteError
from erdlite.files.images.frames import Request
from erdlite.files.images.raster import Raster
from erdlite.files.text import BYTE_ORDER_MARKS


@dataclass(frozen=True)
class ImageFormat:
    """How a format is recognised, read and written, and what its writer can store."""

    name: str
    extensions: tuple[str, ...] = ()  #: the usual one first
    signature: bytes | None = None  #: a regular expression for the start of a file, within its first 64 bytes
    reader: str | None = None  #: a function with the arguments of `read`
    writer: str | None = None  #: a function with the arguments of `write`
    requirement: str | None = None  #: a function that raises if the writer needs a package that is not installed
    alpha: bool = True
    deep: bool = True  #: 16 bits a sample
    grey: bool = True
    colour: bool = True
    profile: bool = True
    longest_side: int = 2**31 - 1
    frames: bool = False
    holds: tuple[str, ...] = ()  #: any of "dpi", "density", "EXIF", "XMP", "text", or "Comment" for that text alone

    def read(self, file: BinaryIO, request: Request) -> Raster:
        """Decode a file to upright pixels. The reader calls `request.admit` before it allocates them."""
        raster: Raster = _load(self.reader)(file, request)
        return raster

    def write(self, file: BinaryIO, raster: Raster, quality: int | None) -> None:
        """Encode pixels that already have a depth and channels that the format holds. The file may be a pipe."""
        _load(self.writer)(file, raster, quality)

    def check_installed(self) -> None:
        if self.requirement:
            _load(self.requirement)()

    def check_size(self, width: int, height: int) -> None:
        if max(width, height) > self.longest_side:
            raise ErdliteError(
                f"{self.name} holds at most {self.longest_side:,} pixels a side, not {width}×{height}; use PNG"
            )


_basic = partial(ImageFormat, deep=False, profile=False)  # 8 bits a sample, and no colour profile
_netpbm = partial(ImageFormat, alpha=False, profile=False)

#: Only files with one of these signatures reach a decoder, so no file can make Pillow start another program.
FORMATS = (
    ImageFormat(
        "PNG",
        ("png", "apng"),
        rb"\x89PNG\r\n\x1a\n",
        "png:read_png",
        "png:write_png",
        frames=True,
        holds=("dpi", "density", "EXIF", "XMP", "text"),
    ),
    ImageFormat(
        "JPEG",
        ("jpg", "jpeg", "jpe", "jfif"),
        rb"\xff\xd8\xff",
        "jpeg:read_jpeg",
        "jpeg:write_jpeg",
        alpha=False,
        deep=False,
        longest_side=65500,
        holds=("dpi", "EXIF", "XMP", "Comment"),
    ),
    ImageFormat(
        "WebP",
        ("webp",),
        rb"RIFF....WEBP",
        "webp:read_webp",
        "webp:write_webp",
        deep=False,
        grey=False,
        longest_side=16383,
        frames=True,
        holds=("EXIF", "XMP"),
    ),
    ImageFormat(
        "TIFF",
        ("tif", "tiff"),
        rb"II[*+]\x00|MM\x00[*+]",
        "tiff:read_tiff",
        "tiff:write_tiff",
        holds=("dpi", "density", "EXIF", "XMP"),
    ),
    _basic(
        "GIF",
        ("gif",),
        rb"GIF8[79]a",
        "gif:read_gif",
        "gif:write_gif",
        grey=False,
        longest_side=65535,
        frames=True,
        holds=("density", "Comment"),
    ),
    ImageFormat("AVIF", ("avif",), rb"....ftyp(?:....){0,8}avi[fs]", "heif:read_avif"),
    # An AVIF also lists the brand mif1, so this record comes after AVIF's.
    ImageFormat("HEIC", ("heic", "heif"), rb"....ftyp(?:hei[cxms]|hev[cx]|m[is]f1)", "heif:read_heic"),
    _basic("BMP", ("bmp",), rb"BM.{12}.\x00\x00\x00", "bmp:read_bmp", "bmp:write_bmp", alpha=False, holds=("dpi",)),
    ImageFormat("ICO", signature=rb"\x00\x00\x01\x00[^\x00]\x00", reader="bmp:read_ico"),
    _basic(
        "TGA",
        ("tga",),
        # TGA has no signature, so the whole header must be plausible: an image type that agrees with the colour map,
        # a width, a height and a depth.
        rb".(?:\x00[\x02\x03\x0a\x0b].{5}|\x01[\x01\x02\x09\x0a].{4}[\x0f\x10\x18\x20])"
        rb".{4}(?!\0\0)..(?!\0\0)..[\x01\x08\x10\x18\x20][\x00-\x3f]",
        "tga:read_tga",
        "tga:write_tga",
        longest_side=65535,
    ),
    # Pillow gives a grey DDS masks that lie outside its pixels, and other programs refuse that.
    _basic("DDS", ("dds",), rb"DDS \x7c\0\0\0", "textures:read_dds", "textures:write_dds", grey=False),
    _basic("QOI", ("qoi",), rb"qoif", "textures:read_qoi", "textures:write_qoi", grey=False),
    _basic(
        "JPEG XL",
        ("jxl",),
        rb"\xff\x0a|\0\0\0\x0cJXL \r\n\x87\n",
        "jxl:read_jxl",
        "jxl:write_jxl",
        requirement="jxl:load_plugin",
        holds=("EXIF", "XMP"),
    ),
    # One reader takes grey and colour, plain and binary. For writing, the extension chooses among them.
    ImageFormat(
        "PGM or PPM",
        signature=rb"P[2356][\s#]|(?:%b)\x00*P" % b"|".join(map(re.escape, BYTE_ORDER_MARKS)),
        reader="netpbm:read_netpbm",
    ),
    _netpbm("PGM", ("pgm",), writer="netpbm:write_binary", colour=False),
    _netpbm("PPM", ("ppm",), writer="netpbm:write_binary", grey=False),
    _netpbm("PNM", ("pnm",), writer="netpbm:write_plain"),  # plain text, as the thesis's programs write it
    ImageFormat("PBM", signature=rb"P[14][\s#]", reader="netpbm:read_pbm"),
)
READABLE = tuple(each for each in FORMATS if each.reader)
WRITABLE = tuple(each for each in FORMATS if each.writer)


def recognise(start: bytes) -> ImageFormat | None:
    """The format of a file, from its first 64 bytes."""
    return next((each for each in READABLE if each.signature and re.match(each.signature, start, re.DOTALL)), None)


def _load(name: str | None) -> Any:
    assert name is not None
    module, function = name.split(":")
    return getattr(import_module(f"{__package__}.{module}"), function)
