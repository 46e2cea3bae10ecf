"""JPEG XL, through the optional pillow-jxl-plugin.

The plug-in decodes a file as it opens it, so the size is first read here, from the header of ISO/IEC 18181-1.
"""

import io
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, BinaryIO

from PIL import Image

from erdlite.files.images.boxes import exif_in, find_box, list_boxes, pack_box
from erdlite.files.images.frames import FIRST_FRAME_ONLY, Request, Size
from erdlite.files.images.jpeg import read_jpeg
from erdlite.files.images.pillow import from_pillow, turned
from erdlite.files.images.raster import NoDecoderError, Raster, notice

CODESTREAM = b"\xff\x0a"  #: the signature of a file that has no container
#: How the decoder marks the sRGB profiles that it makes up, for RGB and for grey.
SRGB_MARKS = (b"cicp\0\0\0\0\x01\x0d", "Gra_D65_Rel_SRG".encode("utf-16-be"))
TAG_BOXES = {b"Exif": "EXIF", b"xml ": "XMP"}
MOST_METADATA = 1 << 26  #: a resource limit on the bytes that a compressed box may unpack to
RATIOS = ((1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))


def load_plugin() -> Any:
    try:
        return import_module("pillow_jxl.JpegXLImagePlugin")
    except ImportError as error:
        raise NoDecoderError("JPEG XL needs a plug-in; add it with: pip install pillow-jxl-plugin") from error


@dataclass
class Header:
    size: Size  #: as stored
    orientation: int = 1
    animated: bool = False
    depth: int = 8  #: bits a sample


def read_jxl(file: BinaryIO, request: Request) -> Raster:
    plugin, data = load_plugin(), file.read()
    header = read_header(data)
    request.admit(turned(header.size, header.orientation))
    if header.animated and request.mention_frames:
        notice(FIRST_FRAME_ONLY)
    raster = _decode_recompressed_jpeg(plugin, data, header) or _decode(plugin, data, header)
    return with_box_tags(raster, data)


def write_jxl(file: BinaryIO, raster: Raster, quality: int | None) -> None:
    """Write 8-bit pixels. Without a `quality`, and at 100, it is lossless."""
    load_plugin()
    tags = raster.metadata.tags_to_write(raster.size)
    settings: dict[str, Any] = {"quality": int(quality)} if quality and quality < 100 else {"lossless": True}
    Image.fromarray(raster.pixels).save(file, "JXL", use_container=bool(tags.exif or tags.xmp), **settings)
    # The plug-in's own Exif box would lack the offset that the standard puts before the TIFF structure.
    if tags.exif:
        file.write(pack_box(b"Exif", bytes(4) + tags.exif))
    if tags.xmp:
        file.write(pack_box(b"xml ", tags.xmp))


def read_header(data: bytes) -> Header:
    # A codestream is bare, in one box, or in several parts that each start with their number.
    codestream = data if data.startswith(CODESTREAM) else find_box(data, b"jxlc") or find_box(data, b"jxlp")[4:]
    if not codestream:
        raise ValueError("it has no picture")
    bits = _Bits(int.from_bytes(codestream[2:64], "little"))
    header = Header(bits.size())
    if bits.take(1):  # every other field has its default
        return header
    if bits.take(1):  # the extra fields are present
        header.orientation = 1 + bits.take(3)
        if bits.take(1):
            bits.size()  # the size to show it at
        has_preview = bits.take(1)
        header.animated = not has_preview and bool(bits.take(1))
        if has_preview or header.animated:  # their own headers follow, and are not parsed here
            return header
    header.depth = 32 if bits.take(1) else (8, 10, 12, 1 + bits.value // 4 % 64)[bits.value % 4]
    return header


def with_box_tags(raster: Raster, data: bytes) -> Raster:
    """Add the EXIF and XMP of the container. A brob box holds another box's name and its content in Brotli."""
    found: dict[bytes, bytes] = {}
    losses = []
    for name, content in list_boxes(b"" if data.startswith(CODESTREAM) else data):
        inner = bytes(content[:4]) if name == b"brob" else name
        if inner in TAG_BOXES and inner not in found:
            try:
                found[inner] = _unpack_brotli(content[4:]) if name == b"brob" else bytes(content)
            except ValueError as error:
                found[inner] = b""
                losses.append(f"the compressed {TAG_BOXES[inner]} is left out, since {error}")
    decoded = raster.metadata.tags
    exif, xmp = exif_in(found.get(b"Exif", b"")) or decoded.exif, found.get(b"xml ") or decoded.xmp
    tags = replace(decoded, exif=exif, xmp=xmp, losses=() if decoded.exif or decoded.xmp else tuple(losses))
    return replace(raster, metadata=replace(raster.metadata, tags=tags))


def _decode_recompressed_jpeg(plugin: Any, data: bytes, header: Header) -> Raster | None:
    """For a file that was made from a JPEG, the decoder rebuilds that JPEG, which is still to be turned upright."""
    if data.startswith(CODESTREAM) or not find_box(data, b"jbrd"):
        return None
    is_jpeg, _, content, *_ = plugin.Decoder()(data)
    return read_jpeg(io.BytesIO(content), Request(), header.orientation) if is_jpeg else None


def _decode(plugin: Any, data: bytes, header: Header) -> Raster:
    """Here the decoder turns the picture upright."""
    raster = from_pillow(plugin.JXLImageFile(io.BytesIO(data)))
    if header.depth > 8 and raster.pixels.itemsize == 1:
        notice(f"the JPEG XL plug-in decodes this file's {header.depth} bits to 8")
    # The decoder makes up a profile for a file that has none. An sRGB one adds nothing, so it is dropped.
    icc = raster.metadata.icc
    made_up = icc and icc[4:8] == b"jxl " and any(mark in icc for mark in SRGB_MARKS)
    return Raster(raster.pixels, replace(raster.metadata, icc=None if made_up else icc))


def _unpack_brotli(packed: memoryview) -> bytes:
    try:
        brotli = import_module("brotli")
    except ImportError as error:
        raise ValueError("it needs the Python package brotli") from error
    unpacker = brotli.Decompressor()
    try:
        content: bytes = unpacker.process(packed, output_buffer_limit=MOST_METADATA)
    except brotli.error as error:
        raise ValueError("it is damaged") from error
    except TypeError as error:
        raise ValueError("it needs version 1.2 of the Python package brotli") from error
    if not unpacker.is_finished():
        raise ValueError(f"it is cut short or unpacks to over {MOST_METADATA >> 20} MiB")
    return content


@dataclass
class _Bits:
    value: int  #: the bits that are not yet read; the next one is the least significant

    def take(self, count: int) -> int:
        self.value, taken = divmod(self.value, 1 << count)
        return taken

    def size(self) -> Size:
        small = self.take(1)

        def side() -> int:
            return 8 * (1 + self.take(5)) if small else 1 + self.take((9, 13, 18, 30)[self.take(2)])

        height, ratio = side(), self.take(3)
        return height * RATIOS[ratio - 1][0] // RATIOS[ratio - 1][1] if ratio else side(), height
