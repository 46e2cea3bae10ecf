"""The parts of PNG that Pillow leaves out: 16-bit colour, and the chunks that describe colour.

The format is that of the W3C's "Portable Network Graphics (PNG) Specification".
"""

import struct
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import BinaryIO

import numpy as np
from PIL import Image

from erdlite.arrays import Array
from erdlite.files.deep import decode_as
from erdlite.files.pillow import from_pillow, metadata_of
from erdlite.files.raster import Metadata, Raster
from erdlite.files.samples import with_colour_key

SIGNATURE = b"\x89PNG\r\n\x1a\n"
COLOUR_CHUNKS = {"cICP": 4, "gAMA": 4, "cHRM": 32, "sRGB": 1}  #: with their lengths
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
INCHES_PER_METRE = 1 / 0.0254


def decode_png(image: Image.Image, file: BinaryIO) -> Raster:
    """Decode an opened PNG at its full depth."""
    chunks = _leading_chunks(file)
    depth, colour_type = chunks["IHDR"][8:10]
    key = image.info.get("transparency")
    if depth == 16 and colour_type == GREY_ALPHA:  # four bytes a pixel, just like 8-bit RGBA
        pixels = decode_as(image, file, lambda _: "RGBA").view(">u2").astype(np.uint16)
    elif depth == 16 and colour_type != GREY:
        low = decode_as(image, file, lambda layout: layout.replace(";16B", ";16L"))
        pixels = with_colour_key(np.asarray(image).astype(np.uint16) << 8 | low, key)
    elif depth < 8 and colour_type == GREY and key is not None:  # Pillow widens the samples, but not the key
        white = 2**depth - 1
        key = (int.from_bytes(chunks["tRNS"][:2]) & white) * (255 // white)
        pixels = with_colour_key(np.asarray(image.convert("L")), key)
    else:
        pixels = from_pillow(image).pixels
    colour = {name: chunks[name] for name, length in COLOUR_CHUNKS.items() if len(chunks.get(name, b"")) == length}
    return Raster(pixels, replace(metadata_of(image), colour_chunks=colour))


def encode_png(bands: Iterable[Array], height: int, metadata: Metadata) -> Iterator[bytes]:
    """Yield a PNG file piece by piece, from full-width bands of uint8 or uint16 pixels, so none need be kept."""
    bands = iter(bands)
    first = np.atleast_3d(next(bands))
    _, width, channels = first.shape
    colour_type = (GREY, GREY_ALPHA, RGB, RGBA)[channels - 1]
    header = struct.pack(">IIBBBBB", width, height, 8 * first.itemsize, colour_type, 0, 0, 0)
    yield SIGNATURE + _chunk("IHDR", header) + b"".join(_describe(metadata, colour=channels > 2))
    packer = zlib.compressobj(6)
    above = np.zeros((1, first[0].nbytes), np.uint8)
    for band in chain([first], bands):
        rows = np.ascontiguousarray(band, band.dtype.newbyteorder(">")).view(np.uint8).reshape(len(band), -1)
        # Filter 2 stores each byte less the one above it. In an enlarged picture that is nearly always about zero.
        filtered = np.full((len(rows), 1 + rows.shape[1]), 2, np.uint8)
        np.subtract(rows, np.concatenate([above, rows[:-1]]), out=filtered[:, 1:])
        above = rows[-1:].copy()
        packed = packer.compress(filtered.data)
        yield _chunk("IDAT", packed) if packed else b""
    yield _chunk("IDAT", packer.flush()) + _chunk("IEND", b"")


def _describe(metadata: Metadata, colour: bool) -> Iterator[bytes]:
    """The chunks that say how the pixels are to be shown."""
    if icc := metadata.profile_for(colour):
        yield _chunk("iCCP", b"ICC profile\0\0" + zlib.compress(icc))
    for name, body in metadata.colour_chunks.items():
        if not (icc and name == "sRGB"):  # a file may have only one of the two
            yield _chunk(name, body)
    if metadata.dpi:
        across, down = (min(max(round(dpi * INCHES_PER_METRE), 1), 2**31 - 1) for dpi in metadata.dpi)
        yield _chunk("pHYs", struct.pack(">IIB", across, down, 1))


def _chunk(name: str, body: bytes) -> bytes:
    return len(body).to_bytes(4) + name.encode() + body + zlib.crc32(body, zlib.crc32(name.encode())).to_bytes(4)


def _leading_chunks(file: BinaryIO) -> dict[str, bytes]:
    """The first 32 bytes of each chunk that comes before the pixels."""
    chunks: dict[str, bytes] = {}
    place = len(SIGNATURE)
    while True:
        file.seek(place)
        length, name = struct.unpack(">I4s", file.read(8))
        if name == b"IDAT":
            return chunks
        chunks[name.decode("latin-1")] = file.read(min(length, 32))
        place += length + 12
