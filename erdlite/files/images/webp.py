"""The container of WebP, after RFC 9649, "WebP Image Format". Pillow codes the pixels."""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np
from PIL import Image, WebPImagePlugin

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.images.frames import Request, box_round, changes
from erdlite.files.images.plugins import read_opened, require_codec
from erdlite.files.images.raster import Animation, Raster

ANIMATED, XMP, EXIF, ALPHA, PROFILE = 2, 4, 8, 16, 32  #: the flags of a VP8X chunk
REPLACE = 2  #: the flag of a frame that is not blended with the canvas
LONGEST_FRAME = 2**24 - 1  #: milliseconds


def read_webp(file: BinaryIO, request: Request) -> Raster:
    data = file.read()
    if len(data) >= 8 + int.from_bytes(data[4:8], "little"):
        return read_opened(open_webp(data), request)
    # libwebp refuses a file that is cut short, so the first frame is repacked without the broken end.
    chunks = list(_whole_chunks(data))
    if request.all_frames or not any(chunk.startswith(b"ANMF") for chunk in chunks):
        raise ValueError("its end is missing")
    return read_opened(open_webp(_riff(chunks)), request, lost_frames=1)


def open_webp(data: bytes) -> Image.Image:
    require_codec("WebP")
    limits.check_input(*_size(data[:30]))  # Pillow allocates the pixels as it opens the file
    return WebPImagePlugin.WebPImageFile(io.BytesIO(data))


def write_webp(file: BinaryIO, raster: Raster, quality: int | None) -> None:
    """Write 8-bit RGB or RGBA. Without a `quality` it is lossless."""
    file.write(_encode_file(raster, quality))


def _size(header: bytes) -> tuple[int, int]:
    """The size in the file's first chunk."""
    if header[12:16] == b"VP8 ":
        return int.from_bytes(header[26:28], "little") & 0x3FFF, int.from_bytes(header[28:30], "little") & 0x3FFF
    start, bits = (21, 14) if header[12:16] == b"VP8L" else (24, 24)
    height, width = divmod(int.from_bytes(header[start:], "little") % 4**bits, 2**bits)
    return width + 1, height + 1


def _whole_chunks(data: bytes) -> Iterator[bytes]:
    """Each chunk that lies wholly in the file, with its header and padding."""
    start = 12
    while True:
        length = int.from_bytes(data[start + 4 : start + 8], "little")
        end = start + 8 + length + length % 2
        if end > len(data):
            return
        yield data[start:end]
        start = end


def _encode_file(raster: Raster, quality: int | None) -> bytes:
    icc, tags = raster.metadata.profile_for(colour=True) or b"", raster.metadata.tags_to_write(raster.size)
    if not isinstance(raster, Animation):
        return _encode(raster.pixels, quality, icc_profile=icc, exif=tags.exif, xmp=tags.xmp)
    # Pillow's own writer of animations would merge equal frames.
    flags = ANIMATED | XMP * bool(tags.xmp) | EXIF * bool(tags.exif) | PROFILE * bool(icc)
    # The flag must be set if any frame has alpha. Lossy frames use it even when the animation is opaque.
    flags |= ALPHA * (raster.frames.shape[3] == 4 or bool(quality))
    chunks = [
        _pack(b"VP8X", flags.to_bytes(4, "little") + _triples(raster.size[0] - 1, raster.size[1] - 1)),
        _pack(b"ICCP", icc),
        _pack(b"ANIM", bytes(4) + min(raster.plays, 65535).to_bytes(2, "little")),
        *_frames(raster, quality),
        _pack(b"EXIF", tags.exif),
        _pack(b"XMP ", tags.xmp),
    ]
    return _riff(chunks)


def _frames(animation: Animation, quality: int | None) -> Iterator[bytes]:
    """Each frame replaces the box that has changed, which must start at an even row and column."""
    durations = np.diff(np.rint(np.cumsum(animation.durations)), prepend=0)
    for number, duration in enumerate(durations):
        changed = changes(animation.frames, number)
        rows, columns = box_round(changed)
        box = np.s_[rows.start & ~1 : rows.stop, columns.start & ~1 : columns.stop]
        patch, flags = animation.frames[number][box], REPLACE
        if quality and number and (patch.shape[2] == 3 or (patch[changed[box], 3] == 255).all()):
            # Unchanged pixels would flicker if they were coded again with loss, so they are left transparent.
            patch, flags = np.dstack([patch[..., :3], changed[box] * np.uint8(255)]), 0
        place = _triples(columns.start // 2, rows.start // 2, patch.shape[1] - 1, patch.shape[0] - 1)
        timing = _triples(min(int(duration), LONGEST_FRAME)) + bytes([flags])
        yield _pack(b"ANMF", place + timing + _bitstream(_encode(patch, quality)))


def _encode(pixels: Array, quality: int | None, **metadata: bytes) -> bytes:
    settings: dict[str, Any] = {"quality": int(quality)} if quality else {"lossless": True}
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "WEBP", exact=True, **settings, **metadata)  # exact keeps colour under alpha 0
    return file.getvalue()


def _bitstream(still: bytes) -> bytes:
    """The chunks of a still file that hold its pixels: all that follow the header, or the VP8X chunk."""
    return still[30:] if still[12:16] == b"VP8X" else still[12:]


def _riff(chunks: list[bytes]) -> bytes:
    return _pack(b"RIFF", b"".join([b"WEBP", *chunks]))


def _triples(*numbers: int) -> bytes:
    return b"".join(number.to_bytes(3, "little") for number in numbers)


def _pack(name: bytes, body: bytes) -> bytes:
    """A chunk, or nothing for an empty body."""
    return name + len(body).to_bytes(4, "little") + body + bytes(len(body) % 2) if body else b""
