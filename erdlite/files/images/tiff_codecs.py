"""Decompressing one strip or tile of a TIFF.

Which codecs libtiff has depends on how Pillow was built. So Python's own modules and Pillow's JPEG and WebP decoders
come first, and libtiff is left with LZW and PackBits, which it always has.
"""

import io
import zlib
from functools import cache
from importlib import import_module
from typing import Any, BinaryIO

import numpy as np
from PIL import ExifTags, Image, TiffImagePlugin, features

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.images.frames import Request
from erdlite.files.images.jpeg import open_jpeg, read_jpeg
from erdlite.files.images.webp import open_webp

Tag = ExifTags.Base
UNCOMPRESSED, LZW, OLD_JPEG, JPEG, DEFLATE, OLD_DEFLATE, PACKBITS = 1, 5, 6, 7, 8, 32946, 32773
LZMA, ZSTD, WEBP = 34925, 50000, 50001
#: The codecs that compress any bytes, whatever samples they hold.
BYTE_CODECS = (UNCOMPRESSED, LZW, DEFLATE, OLD_DEFLATE, PACKBITS, LZMA, ZSTD)
#: The codecs that libtiff may be built without.
OPTIONAL_CODECS = (OLD_JPEG, JPEG, LZMA, ZSTD, WEBP)
#: Python's decompressors. Zstandard came with Python 3.14.
DECOMPRESSORS = {LZMA: ("lzma", "LZMADecompressor"), ZSTD: ("compression.zstd", "ZstdDecompressor")}
#: One zero byte in each of those codings, to find out whether libtiff can decode it.
PROBES = {
    LZMA: bytes.fromhex(
        "fd377a585a000000ff12d9410200210116000000742fe5a3010000000000000000011101ada6580406729e7a010000000000595a"
    ),
    ZSTD: bytes.fromhex("28b52ffd200109000000"),
}
JPEG_SAMPLES = (1, 3, 4)  #: the numbers of components that Pillow's JPEG decoder takes
PIECE_BYTES = 1 << 16


def can_decode(compression: int, samples: int, bits: int) -> bool:
    """Whether `decompress` or `decode_picture` can read segments of this kind."""
    if compression == JPEG:
        return bits == 8 and samples in JPEG_SAMPLES
    if compression == WEBP:
        return bits == 8 and samples in (3, 4) and bool(features.check("webp"))
    if compression in DECOMPRESSORS:
        return _decompressor(compression) is not None or _libtiff_has(compression)
    return compression in BYTE_CODECS


def decompress(data: bytes, compression: int, rows: int, row_bytes: int) -> Array:
    """The first rows of a segment in one of the `BYTE_CODECS`, as (rows, row_bytes) bytes."""
    length = rows * row_bytes
    if compression in (DEFLATE, OLD_DEFLATE):
        data = _inflate(data, length)
    elif decompressor := _decompressor(compression):
        data = decompressor().decompress(data, length)
    elif compression != UNCOMPRESSED:
        data = _decompress_with_libtiff(data, compression, rows, row_bytes)
    if len(data) < length:
        raise ValueError("rows are missing")
    return np.frombuffer(data, np.uint8, length).reshape(rows, row_bytes)


def decode_picture(data: bytes, compression: int, shape: tuple[int, int, int], tables: bytes, ycbcr: bool) -> Array:
    """The (rows, columns, samples) at the top left of a JPEG or WebP segment. YCbCr is converted to RGB.

    `tables` is the JPEGTables tag: a JPEG stream of the tables that the segments share, with no picture.
    """
    rows, columns, samples = shape
    if compression == WEBP:
        decoded = np.asarray(open_webp(data).convert("RGBA" if samples == 4 else "RGB"))
    else:  # join the two streams without the end marker of the first and the start marker of the second
        decoded = _decode_jpeg(io.BytesIO(tables[:-2] + data[2:] if tables else data), ycbcr and samples == 3)
    pixels = np.atleast_3d(decoded)[:rows, :columns]
    if pixels.shape != shape:
        raise ValueError("a strip or tile is smaller than its tags say")
    return pixels


def load_unchecked(image: Any) -> Image.Image:
    """Decode an opened TIFF whose size we have checked. Pillow skips its own size limit if it is given the memory."""
    image.im = Image.new(image.mode, (image.tag_v2[Tag.ImageWidth], image.tag_v2[Tag.ImageLength]), None).im
    image.load()
    loaded: Image.Image = image
    return loaded


def _decode_jpeg(file: BinaryIO, ycbcr: bool) -> Array:
    if ycbcr:
        return read_jpeg(file, Request(), orientation=1).pixels
    image: Any = open_jpeg(file)
    limits.check_input(*image.size)
    # Take the components as they are stored. Otherwise the decoder may assume YCbCr, and Pillow inverts CMYK.
    image.tile = [tile._replace(args=(image.mode, image.mode)) for tile in image.tile]
    return np.asarray(image)


def _inflate(data: bytes, length: int) -> bytes:
    """The first bytes of a zlib stream. The rest is unpacked and discarded, to reach the checksum at its end."""
    unpacker = zlib.decompressobj()
    wanted = unpacker.decompress(data, length)
    has_more = False
    while not unpacker.eof and unpacker.decompress(unpacker.unconsumed_tail, PIECE_BYTES):
        has_more = True
    if has_more and not unpacker.eof:  # a stream of just the right length may lack its end, as libtiff allows
        raise ValueError("a strip or tile has no end")
    return wanted


def _decompressor(compression: int) -> Any:
    try:
        module, name = DECOMPRESSORS[compression]
        return getattr(import_module(module), name)
    except (KeyError, ImportError):
        return None


@cache
def _libtiff_has(compression: int) -> bool:
    try:
        return _decompress_with_libtiff(PROBES[compression], compression, 1, 1) == b"\0"
    except OSError:
        return False


def _decompress_with_libtiff(data: bytes, compression: int, rows: int, row_bytes: int) -> bytes:
    """Present the segment to Pillow as the one strip of an 8-bit grey picture."""
    tags, file = TiffImagePlugin.ImageFileDirectory_v2(), io.BytesIO()
    tags.update({Tag.ImageWidth: row_bytes, Tag.ImageLength: rows, Tag.RowsPerStrip: rows, Tag.BitsPerSample: 8})
    tags.update({Tag.Compression: compression, Tag.PhotometricInterpretation: 1})
    tags.update({Tag.StripOffsets: 0, Tag.StripByteCounts: len(data)})  # Pillow counts from the tags' end
    tags.save(file)
    return load_unchecked(TiffImagePlugin.TiffImageFile(io.BytesIO(file.getvalue() + data))).tobytes()
