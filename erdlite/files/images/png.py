"""PNG and animated PNG at any depth, after the W3C's "Portable Network Graphics (PNG) Specification".

Pillow undoes the filters and the interlacing of each frame. It would cut 16-bit colour to 8, take missing rows for
black and blend half-clear frames wrongly, so those parts are done here.
"""

import io
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, count
from typing import Any, BinaryIO

import numpy as np
from PIL import PngImagePlugin

from erdlite.arrays import Array
from erdlite.files.images.frames import Disposal, Patch, Request, Size, box_at, box_round, changes, compose
from erdlite.files.images.pillow import from_pillow, turned, upright
from erdlite.files.images.png_chunks import COLOUR_CHUNKS as COLOUR_CHUNKS
from erdlite.files.images.png_chunks import SIGNATURE, Chunk, list_chunks, metadata_chunks, pack, read_metadata
from erdlite.files.images.raster import Animation, Metadata, Raster
from erdlite.files.images.samples import in_bands, with_alpha, with_colour_key
from erdlite.provenance import Provenance

GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
SAMPLES = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
#: The first column and row of each pass of an interlaced picture, and its steps across and down.
ADAM7 = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
#: An fcTL chunk: sequence number, width, height, left, top, a delay in seconds as a fraction, disposal, blending.
FRAME_CONTROL = struct.Struct(">5I2H2B")
DISPOSALS: tuple[Disposal, ...] = ("keep", "background", "previous")
PIECE = 1 << 16
SHARED_CHUNKS: tuple[str, ...] = ("IHDR", "PLTE", "tRNS")  #: every frame needs them, in this order


@dataclass
class _Frame:
    size: Size
    corner: tuple[int, int] = (0, 0)
    duration: float = 0
    disposal: Disposal = "keep"
    blend: bool = False
    data: list[Chunk] = field(default_factory=list)


def read_png(file: BinaryIO, request: Request) -> Raster:
    """Read a PNG. Of an animated one, the fallback for viewers that show no animation is not a frame."""
    chunks = list_chunks(file)
    first = {chunk.name: chunk for chunk in reversed(chunks)}
    if "IHDR" not in first or first["IHDR"].length != 13:
        raise ValueError("it has no header")
    shared = {name: first[name].read_checked(file) for name in SHARED_CHUNKS if name in first}
    size: Size = struct.unpack(">II", shared["IHDR"][:8])
    metadata = replace(read_metadata(file, chunks), provenance=Provenance("PNG", palette=shared["IHDR"][9] == PALETTE))
    orientation = metadata.tags.orientation
    frames = _list_frames(file, chunks, size, request.all_frames) if "acTL" in first else []
    declared, plays = struct.unpack(">II", first["acTL"].read_checked(file)) if frames else (1, 0)
    frames = frames or [_Frame(size, data=[chunk for chunk in chunks if chunk.name == "IDAT"])]
    wanted = request.admit(turned(size, orientation), max(declared, len(frames)))
    if wanted > len(frames):
        raise ValueError(f"it has {len(frames)} of {declared} frames")

    def decode(frame: _Frame) -> Array:
        data = b"".join(chunk.read_checked(file)[4 * (chunk.name == "fdAT") :] for chunk in frame.data)
        return _decode(shared, frame.size, data, metadata.icc)

    pixels = decode(frames[0])
    if wanted == 1 and frames[0].size == size:
        return upright(Raster(pixels, metadata), orientation)
    layers = map(with_alpha, chain([pixels], map(decode, frames[1:wanted])))
    patches = (
        Patch(box_at(*frame.corner, *frame.size), layer, frame.blend, frame.disposal)
        for frame, layer in zip(frames, layers, strict=False)
    )
    whole = compose(patches, wanted, size, np.zeros_like(with_alpha(pixels)[0, 0]))
    if np.atleast_3d(pixels).shape[2] % 2 and whole[..., -1].min() == np.iinfo(whole.dtype).max:
        whole = whole[..., 0] if pixels.ndim == 2 else whole[..., :3]
    return upright(Animation.of(whole, [frame.duration for frame in frames], plays, metadata), orientation)


def _list_frames(file: BinaryIO, chunks: Sequence[Chunk], size: Size, all_frames: bool) -> list[_Frame]:
    """Without `all_frames` only the first is listed, so that damage to a later one does not matter."""
    frames: list[_Frame] = []
    for chunk in chunks:
        if chunk.name == "fcTL" and frames and not all_frames:
            break
        if chunk.name == "fcTL" and chunk.length == FRAME_CONTROL.size:
            _, width, height, left, top, delay, unit, disposal, blend = FRAME_CONTROL.unpack(chunk.read_checked(file))
            if not (0 < width <= size[0] - left and 0 < height <= size[1] - top and disposal < len(DISPOSALS)):
                raise ValueError("a frame lies outside the picture")
            frames.append(
                _Frame((width, height), (left, top), 1000 * delay / (unit or 100), DISPOSALS[disposal], blend)
            )
        elif chunk.name in ("IDAT", "fdAT") and frames:
            frames[-1].data.append(chunk)
    return frames


def _decode(shared: dict[str, bytes], size: Size, data: bytes, icc: bytes | None) -> Array:
    """Decode one frame, by handing Pillow a PNG that holds nothing else."""
    depth, colour_type, _, _, interlaced = shared["IHDR"][8:]
    _check_rows(data, size, depth * SAMPLES[colour_type], bool(interlaced))
    bodies = shared | {"IHDR": struct.pack(">II", *size) + shared["IHDR"][8:], "IDAT": data, "IEND": b""}
    bare = b"".join([SIGNATURE, *(pack(name, body) for name, body in bodies.items())])
    image = PngImagePlugin.PngImageFile(io.BytesIO(bare))
    key = image.info.get("transparency")
    if depth == 16 and colour_type == GREY_ALPHA:  # four bytes a pixel, just like 8-bit RGBA
        return _decode_as(bare, "RGBA").view(">u2").astype(np.uint16)
    if depth == 16 and colour_type != GREY:
        # Pillow keeps each sample's high byte. Told that they have the other byte order, it keeps the low one.
        low = _decode_as(bare, f"{image.mode};16L")
        return with_colour_key(np.asarray(image).astype(np.uint16) << 8 | low, key)
    if depth < 8 and colour_type == GREY and key is not None:  # Pillow widens the samples, but not the key
        white = 2**depth - 1
        key = (int.from_bytes(shared["tRNS"][:2]) & white) * (255 // white)
        return with_colour_key(np.asarray(image.convert("L")), key)
    image.info["icc_profile"] = icc  # a palette of greys stays RGB under a profile for RGB
    return from_pillow(image).pixels


def _decode_as(png: bytes, layout: str) -> Array:
    image: Any = PngImagePlugin.PngImageFile(io.BytesIO(png))
    image.tile = [tile._replace(args=layout) for tile in image.tile]
    return np.asarray(image)


def _check_rows(data: bytes, size: Size, bits: int, interlaced: bool) -> None:
    """Check that the data unpack to as many bytes as the rows need. Each row starts with one that names its filter."""
    missing = 0
    for left, top, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        if columns := len(range(left, size[0], across)):
            missing += len(range(top, size[1], down)) * (1 + (columns * bits + 7) // 8)
    unpacker = zlib.decompressobj()
    for start in range(0, len(data), PIECE):
        missing -= len(unpacker.decompress(data[start : start + PIECE], missing))
        if not missing:
            return
    raise ValueError("rows are missing")


def write_png(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    if isinstance(raster, Animation):
        file.writelines(encode_apng(raster))
    else:
        file.writelines(encode_png(in_bands(raster.pixels), len(raster.pixels), raster.metadata))


def encode_png(bands: Iterable[Array], height: int, metadata: Metadata, level: int = 5) -> Iterator[bytes]:
    """Yield a PNG file piece by piece, from full-width bands of uint8 or uint16 pixels, so none need be kept."""
    bands = iter(bands)
    first = next(bands)
    yield _opening(first, height, metadata)
    for piece in _compress(chain([first], bands), level):
        yield pack("IDAT", piece) if piece else b""
    yield pack("IEND", b"")


def encode_apng(animation: Animation) -> Iterator[bytes]:
    """Yield an animated PNG. Each frame after the first replaces just the box that has changed."""
    frames, sequence = animation.frames, count()
    yield _opening(frames[0], frames.shape[1], animation.metadata)
    yield pack("acTL", struct.pack(">II", len(frames), animation.plays))
    for number, duration in enumerate(animation.durations):
        rows, columns = box = box_round(changes(frames, number))
        patch = frames[number][box]
        delay = Fraction(min(duration / 1000, 65535)).limit_denominator(int(65535 / max(duration / 1000, 1)) or 1)
        place = patch.shape[1], patch.shape[0], columns.start, rows.start
        yield pack("fcTL", FRAME_CONTROL.pack(next(sequence), *place, delay.numerator, delay.denominator, 0, 0))
        data = b"".join(_compress([patch]))
        yield pack("fdAT", next(sequence).to_bytes(4) + data) if number else pack("IDAT", data)
    yield pack("IEND", b"")


def _opening(band: Array, height: int, metadata: Metadata) -> bytes:
    _, width, channels = np.atleast_3d(band).shape
    colour_type = (GREY, GREY_ALPHA, RGB, RGBA)[channels - 1]
    header = struct.pack(">IIBBBBB", width, height, 8 * band.itemsize, colour_type, 0, 0, 0)
    return SIGNATURE + pack("IHDR", header) + b"".join(metadata_chunks(metadata, (width, height), colour=channels > 2))


def _compress(bands: Iterable[Array], level: int = 5) -> Iterator[bytes]:
    """A piece of the compressed rows for each band, which may be empty, and then the rest."""
    packer, above = zlib.compressobj(level), None
    for band in bands:
        rows = np.ascontiguousarray(band, band.dtype.newbyteorder(">")).view(np.uint8).reshape(len(band), -1)
        # Filter 2 stores each byte less the one above it. In an enlarged picture that is nearly always about zero.
        filtered = np.full((len(rows), 1 + rows.shape[1]), 2, np.uint8)
        above = np.zeros_like(rows[:1]) if above is None else above
        np.subtract(rows, np.concatenate([above, rows[:-1]]), out=filtered[:, 1:])
        above = rows[-1:].copy()
        yield packer.compress(filtered.data)
    yield packer.flush()
