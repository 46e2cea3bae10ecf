"""A TIFF's directories, and its samples as they are stored, after Adobe's "TIFF Revision 6.0".

Pillow has modes for few of the sample types and layouts, and misreads some. So each strip or tile is only
decompressed, and NumPy gives the bytes their meaning.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, BinaryIO, Literal

import numpy as np
from PIL import ExifTags, TiffImagePlugin

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.errors import LimitError
from erdlite.files.images.raster import NoDecoderError
from erdlite.files.images.tiff_codecs import BYTE_CODECS, UNCOMPRESSED, decode_picture, decompress

Tag = ExifTags.Base
Directory = TiffImagePlugin.ImageFileDirectory_v2
HORIZONTAL, FLOATING_POINT = 2, 3  #: predictors
KINDS = {1: "u", 2: "i", 3: "f", 4: "u"}  #: by SampleFormat; 4 is "undefined"
#: The tags that say what the samples are.
MEANING = (Tag.BitsPerSample, Tag.Compression, Tag.PhotometricInterpretation, Tag.SamplesPerPixel, Tag.SampleFormat)
MOST_SAMPLES = 16
MOST_PAGES = 64  #: a resource limit on the pages that are searched for the main one
USUAL_TILE_PIXELS = 2048 * 2048  #: a tile up to this size is accepted however small the picture is


def directories(file: BinaryIO) -> Iterator[Directory]:
    """The tags of each page."""
    file.seek(0)
    header = file.read(16)
    big = b"+" in header[2:4]
    place = Directory(b"II+\0" + header[4:] if big else header[:8], header[:2]).next
    seen: set[int] = set()
    while place and place not in seen and len(seen) < MOST_PAGES and place < file.seek(0, 2):
        seen.add(place)
        # Pillow knows a BigTIFF only by its little-endian header, but takes the byte order separately.
        tags = Directory(b"II+\0" + header[4:] if big else header[:8], header[:2])
        file.seek(place)
        tags.load(file)
        if len(seen) == 1:
            _check_whole(file, tags, big)
        yield tags
        place = tags.next


def _check_whole(file: BinaryIO, tags: Directory, big: bool) -> None:
    """Pillow skips a tag that it cannot read. The default in its place would give the samples another meaning."""
    order: Literal["little", "big"] = "little" if tags.prefix == b"II" else "big"
    file.seek(tags.offset or 0)
    count, length = int.from_bytes(file.read(8 if big else 2), order), 20 if big else 12
    entries = file.read(min(count, 1 << 16) * length)
    listed = {int.from_bytes(entries[start : start + 2], order) for start in range(0, len(entries), length)}
    if len(entries) < count * length or any(tag in listed and tag not in tags for tag in MEANING):
        raise ValueError("some of its tags cannot be read")


def values(tags: Directory, tag: int, *default: Any) -> tuple[Any, ...]:
    """A tag's values as a tuple, however many it has."""
    found = tags.get(tag, default)
    return tuple(found) if isinstance(found, tuple | bytes) else (found,)


@dataclass(frozen=True)
class Layout:
    """How a page's samples are cut into segments, which are its strips or tiles."""

    size: tuple[int, int]
    segment: tuple[int, int]  #: width and height
    samples: int  #: for each pixel
    planes: int  #: 1 if a pixel's samples lie together
    offsets: tuple[int, ...]
    lengths: tuple[int, ...]

    @staticmethod
    def of(tags: Directory) -> "Layout":
        width, height = size = tags[Tag.ImageWidth], tags[Tag.ImageLength]
        samples = tags.get(Tag.SamplesPerPixel, 1)
        if Tag.TileWidth in tags:
            segment = tags[Tag.TileWidth], tags[Tag.TileLength]
        else:
            segment = width, min(tags.get(Tag.RowsPerStrip) or height, height)
        offsets = values(tags, Tag.TileOffsets) or values(tags, Tag.StripOffsets)
        lengths = values(tags, Tag.TileByteCounts) or values(tags, Tag.StripByteCounts)
        return Layout(
            size, segment, samples, samples if tags.get(Tag.PlanarConfiguration) == 2 else 1, offsets, lengths
        )

    def check(self, file_length: int) -> None:
        """Refuse, before any memory is taken, tiles that are far too large and segments that are not there."""
        (width, height), (across, down) = self.size, self.segment
        if across * down > limits.input_pixels:
            raise LimitError(
                f"a tile of {across}×{down} pixels is over the limit of {limits.input_pixels:,}; "
                "raise it with --max-input-pixels or erdlite.limits.input_pixels"
            )
        if not 0 < across * down <= max(4 * width * height, USUAL_TILE_PIXELS):
            raise ValueError(f"it declares tiles of {across}×{down} for a picture of {width}×{height}")
        if not 0 < self.samples <= MOST_SAMPLES:
            raise NoDecoderError(f"a TIFF of {self.samples} channels is no picture; at most {MOST_SAMPLES} are read")
        needed = self.planes * math.ceil(width / across) * math.ceil(height / down)
        present = sum(0 < offset < file_length for offset in self.offsets[:needed])
        if present < needed:
            raise ValueError(f"it has {present} of {needed} strips or tiles")


def sample_type(tags: Directory) -> tuple[np.dtype[Any], int]:
    """The type that holds a sample, and how many of its bits are used."""
    (bits, *other_bits), (code, *other_codes) = (
        dict.fromkeys(values(tags, tag, 1)) for tag in (Tag.BitsPerSample, Tag.SampleFormat)
    )
    kind = KINDS.get(code)
    if other_bits or other_codes:
        raise NoDecoderError("a TIFF whose channels differ in depth or type cannot be read")
    if kind is None:
        raise NoDecoderError("a TIFF of complex numbers is no picture")
    if bits not in {"u": (*range(1, 17), 32, 64), "i": (8, 16, 32, 64), "f": (16, 32, 64)}[kind]:
        raise NoDecoderError(f"this TIFF's type of {bits}-bit sample cannot be read")
    return np.dtype(f"{kind}{math.ceil(bits / 8)}"), bits


def read_samples(file: BinaryIO, tags: Directory, layout: Layout, ycbcr: bool) -> Array:
    """(height, width, samples), of a page for which `tiff_codecs.can_decode` is true."""
    (width, height), (across, down) = layout.size, layout.segment
    dtype, bits = sample_type(tags)
    together = layout.samples // layout.planes
    row_bytes = math.ceil(across * together * bits / 8)
    samples = np.empty((height, width, layout.samples), dtype)
    places = product(range(layout.planes), range(0, height, down), range(0, width, across))
    end, compression = file.seek(0, 2), tags.get(Tag.Compression, UNCOMPRESSED)
    for number, (plane, top, left) in enumerate(places):
        rows, start = min(down, height - top), layout.offsets[number]
        file.seek(start)
        data = file.read(min(layout.lengths[number] if layout.lengths else end, end - start))
        shape = rows, across, together
        if compression in BYTE_CODECS:
            if tags.get(Tag.FillOrder) == 2:
                data = np.packbits(np.unpackbits(np.frombuffer(data, np.uint8)), bitorder="little").tobytes()
            segment = _to_samples(decompress(data, compression, rows, row_bytes), tags, dtype, bits, shape)
        else:
            segment = decode_picture(data, compression, shape, bytes(values(tags, Tag.JPEGTables)), ycbcr)
        samples[top : top + rows, left : left + across, plane : plane + together] = segment[:, : width - left]
    return samples


def _to_samples(packed: Array, tags: Directory, dtype: np.dtype[Any], bits: int, shape: tuple[int, int, int]) -> Array:
    rows, across, together = shape
    compressed = tags.get(Tag.Compression, UNCOMPRESSED) != UNCOMPRESSED
    predictor = tags.get(Tag.Predictor, 1) if compressed else 1
    if predictor not in (1, HORIZONTAL, FLOATING_POINT) or (predictor != 1 and bits % 8):
        raise NoDecoderError(f"this TIFF's predictor ({predictor}) cannot be read")
    if bits % 8:  # the most significant bit comes first, in either byte order
        digits = np.unpackbits(packed, axis=1, count=across * together * bits).reshape(*shape, bits)
        return np.asarray((digits.astype(dtype) << np.arange(bits, dtype=dtype)[::-1]).sum(axis=3, dtype=dtype))
    if predictor == FLOATING_POINT:  # a row holds its samples' first bytes, then their second, each as a difference
        planes = packed.reshape(rows, -1, together).cumsum(axis=1, dtype=np.uint8).reshape(rows, dtype.itemsize, -1)
        return np.ascontiguousarray(planes.swapaxes(1, 2)).view(dtype.newbyteorder(">")).reshape(shape)
    whole = np.dtype(f"u{dtype.itemsize}")
    words = packed.view(whole.newbyteorder("<" if tags.prefix == b"II" else ">")).reshape(shape).astype(whole)
    return (words.cumsum(axis=1, dtype=whole) if predictor == HORIZONTAL else words).view(dtype)
