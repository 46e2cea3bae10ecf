"""GIF, still or animated, after CompuServe's "Graphics Interchange Format, Version 89a".

Pillow codes and decodes each frame's LZW. It merges equal frames when it writes, and loses transparency that starts
after the first frame when it reads, so the blocks round the frames are handled here.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import BinaryIO

import numpy as np
from PIL import GifImagePlugin, Image

from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.images.frames import Disposal, Patch, Request, Size, box_at, box_round, changes, compose
from erdlite.files.images.palette import choose_palette, match, to_codes
from erdlite.files.images.pillow import to_metadata
from erdlite.files.images.raster import Animation, Raster, notice
from erdlite.files.images.tags import Tags, decode_text
from erdlite.provenance import Provenance

EXTENSION, IMAGE, TRAILER = b"!", b",", b";"
CONTROL, COMMENT, APPLICATION = b"\xf9", b"\xfe", b"\xff"  #: kinds of extension
LOOPING = (b"NETSCAPE2.0\x01", b"ANIMEXTS1.0\x01")
HAS_TABLE, INTERLACED = 0x80, 0x40
#: Method 4 is undefined. Some old programs wrote it for "previous", and browsers read it that way.
DISPOSALS: dict[int, Disposal] = {2: "background", 3: "previous", 4: "previous"}
GREYS = np.arange(256, dtype=np.uint8).repeat(3).reshape(-1, 3)  #: for a file with no table
CLEAR = 255  #: the entry that we keep for transparent pixels
OWN_TABLE_ERROR = 4.0  #: levels; a frame that the shared table serves worse than this gets its own
ASPECT_OFFSET = 15  #: the header's aspect byte n means that a pixel is (n + 15) / 64 times as wide as it is high
ASPECT_SCALE = 64
SHORTEST_DELAY = 2  #: hundredths of a second; browsers show a shorter frame for a tenth of a second


@dataclass(frozen=True, eq=False)
class _Frame:
    corner: tuple[int, int]
    size: Size
    interlaced: int
    table: Array
    clear: int | None  #: the entry that is transparent
    duration: int
    disposal: Disposal
    data: bytes  #: the LZW code size and blocks


@dataclass
class _Contents:
    size: Size
    aspect: int  #: 0 if the file does not state the pixels' shape
    frames: list[_Frame] = field(default_factory=list)
    plays: int = 1
    comments: list[bytes] = field(default_factory=list)
    cut_short: bool = False  #: whether the file ends inside a frame or an extension
    has_trailer: bool = False


def read_gif(file: BinaryIO, request: Request) -> Raster:
    """Compose the frames as browsers do: on a transparent canvas, whatever the header's background colour."""
    contents = _parse(file)
    if not contents.frames:
        raise ValueError("it has no whole frame")
    frames = contents.frames if request.all_frames else contents.frames[:1]
    # The screen grows to hold the first frame. Later frames are clipped to it.
    width, height = (max(contents.size[k], frames[0].corner[k] + frames[0].size[k]) for k in (0, 1))
    request.admit((width, height), len(contents.frames) + contents.cut_short)
    if contents.cut_short and request.all_frames:
        raise ValueError(f"it ends in frame {len(frames) + 1}")
    patches = (_decode(frame, (width, height), blend=number > 0) for number, frame in enumerate(frames))
    whole = compose(patches, len(frames), (width, height), np.zeros(4, np.uint8))
    # GIF does not state its number of frames, and some writers omit the trailer, so this cannot be an error.
    if not (contents.has_trailer or contents.cut_short) and (request.all_frames or request.mention_frames):
        notice(f"the GIF has no end marker after frame {len(contents.frames)}, so later frames may have been cut off")
    grey = all((frame.table == frame.table[:, :1]).all() for frame in frames)
    alpha = whole[..., 3].min() == 0 or (len(frames) == 1 and frames[0].clear is not None)
    whole = whole[..., 0] if grey and not alpha else whole[..., [0, 3]] if grey else whole[..., : 3 + alpha]
    tags = Tags(text={"Comment": decode_text(b"\n".join(contents.comments))} if contents.comments else {})
    density = (ASPECT_SCALE, contents.aspect + ASPECT_OFFSET) if contents.aspect else None
    metadata = replace(to_metadata(None, None, density), provenance=Provenance("GIF", palette=True), tags=tags)
    return Animation.of(whole, [frame.duration for frame in frames], contents.plays, metadata)


def _parse(file: BinaryIO) -> _Contents:
    width, height, flags, aspect = struct.unpack("<6x2HBxB", _take(file, 13))
    shared = _read_table(file, flags)
    contents = _Contents((width, height), aspect)
    control = None  # the graphic control extension of the next frame
    try:
        while (kind := file.read(1)) not in (TRAILER, b""):
            if kind == EXTENSION:
                label, body = _take(file, 1), b"".join(block[1:] for block in _blocks(file))
                if label == CONTROL and len(body) >= 4:
                    control = body[:4]
                elif label == COMMENT:
                    contents.comments.append(body)
                elif label == APPLICATION and body.startswith(LOOPING):  # it counts the plays after the first
                    repeats = int.from_bytes(body[12:14], "little")
                    contents.plays = repeats and repeats + 1
            elif kind == IMAGE:
                contents.frames.append(_read_frame(file, control or bytes(4), shared))
                control = None
        contents.has_trailer = kind == TRAILER
        contents.cut_short = control is not None and not contents.has_trailer
    except EOFError:
        contents.cut_short = True
    return contents


def _read_frame(file: BinaryIO, control: bytes, shared: Array | None) -> _Frame:
    left, top, width, height, flags = struct.unpack("<4HB", _take(file, 9))
    table = next(each for each in (_read_table(file, flags), shared, GREYS) if each is not None)
    settings, delay, clear = struct.unpack("<BHB", control)
    data = _take(file, 1) + b"".join(_blocks(file)) + b"\0"
    disposal = DISPOSALS.get(settings >> 2 & 7, "keep")
    clear = clear if settings & 1 else None
    return _Frame((left, top), (width, height), flags & INTERLACED, table, clear, 10 * delay, disposal, data)


def _read_table(file: BinaryIO, flags: int) -> Array | None:
    if not flags & HAS_TABLE:
        return None
    return np.frombuffer(_take(file, 6 << (flags & 7)).ljust(768, b"\0"), np.uint8).reshape(-1, 3)


def _blocks(file: BinaryIO) -> Iterator[bytes]:
    """A run of blocks, each with the byte that gives its length. An empty one ends the run, and so may the file."""
    while (length := file.read(1)) not in (b"\0", b""):
        yield length + _take(file, length[0])


def _take(file: BinaryIO, length: int) -> bytes:
    if len(data := file.read(length)) < length:
        raise EOFError
    return data


def _decode(frame: _Frame, canvas: Size, blend: bool) -> Patch:
    """Hand Pillow a GIF of this frame alone. With no colour table, Pillow returns the indices as grey levels."""
    limits.check_input(*frame.size)
    entries = np.zeros(frame.size[::-1], np.uint8)
    if entries.size:
        screen, place = struct.pack("<2H3x", *frame.size), struct.pack("<4x2HB", *frame.size, frame.interlaced)
        entries = np.asarray(GifImagePlugin.GifImageFile(io.BytesIO(b"GIF89a" + screen + IMAGE + place + frame.data)))
    colours = np.column_stack([frame.table, 255 * (np.arange(256) != frame.clear)]).astype(np.uint8)
    across, down = (max(side - start, 0) for side, start in zip(canvas, frame.corner, strict=True))
    return Patch(box_at(*frame.corner, *frame.size), colours[entries[:down, :across]], blend, frame.disposal)


def write_gif(file: BinaryIO, raster: Raster, _quality: int | None) -> None:
    file.writelines(_encode(raster))


def _encode(raster: Raster) -> Iterator[bytes]:
    """Yield a GIF of 8-bit RGB or RGBA pixels, with a notice of what that loses."""
    moving = raster if isinstance(raster, Animation) else None
    frames = moving.frames if moving else raster.pixels[None]
    see_through = frames.shape[3] == 4 and frames[..., 3].min() < 128
    if frames.shape[3] == 4 and any(((frame[..., 3] > 0) & (frame[..., 3] < 255)).any() for frame in frames):
        notice("a GIF's pixels are either clear or opaque, so soft outlines become hard; PNG and WebP keep them")

    def drawn(number: int) -> Array:
        """An opaque frame is laid on the one before it. One with clear pixels needs an empty canvas."""
        return frames[number, ..., 3] >= 128 if see_through else changes(frames, number)

    def codes(number: int, mask: Array) -> Array:
        return to_codes(frames[number][mask])

    samples = (codes(number, drawn(number)) for number in range(len(frames)))
    # The later frames are thinned to bound the memory, but none of their colours is lost.
    thinned = [np.concatenate([each[:: len(frames)], np.unique(each)]) for each in samples]
    shared = choose_palette(np.concatenate(thinned), CLEAR if moving or see_through else 256)
    screen = struct.pack("<2H3B", *raster.size, HAS_TABLE | 0x77, CLEAR * see_through, _aspect(raster.metadata.density))
    yield b"GIF89a" + screen + _table(shared)
    if moving and moving.plays != 1:
        repeats = min(max(moving.plays - 1, 0), 65535)
        yield EXTENSION + APPLICATION + b"\x0bNETSCAPE2.0\x03\x01" + repeats.to_bytes(2, "little") + b"\0"
    if comment := raster.metadata.tags_to_write(raster.size).text.get("Comment", "").encode():
        blocks = (comment[start : start + 255] for start in range(0, len(comment), 255))
        yield EXTENSION + COMMENT + b"".join(bytes([len(block)]) + block for block in blocks) + b"\0"
    worst = 0.0
    for number, delay in enumerate(_delays(moving.durations) if moving else [0]):
        mask, table = drawn(number), None
        entries, error = match(colours := codes(number, mask), shared)
        if error > OWN_TABLE_ERROR and moving and not see_through:
            entries, error = match(colours, table := choose_palette(colours, CLEAR))
        worst = max(worst, error)
        canvas = np.full(mask.shape, CLEAR, np.uint8)
        canvas[mask] = entries
        rows, columns = box = box_round(mask) if number else box_at(0, 0, *raster.size)
        settings = (2 if see_through else 1) << 2 | (see_through or number > 0)
        yield EXTENSION + CONTROL + struct.pack("<2BH2B", 4, settings, delay, CLEAR, 0)
        yield _encode_frame(canvas[box], (columns.start, rows.start), table)
    yield TRAILER
    if worst:
        notice("GIF has 256 colours, so the picture's are rounded to those; PNG and WebP keep them all")


def _encode_frame(entries: Array, corner: tuple[int, int], table: Array | None) -> bytes:
    image = Image.fromarray(entries)
    if table is not None:
        image.putpalette(_table(table))
    return b"".join(GifImagePlugin.getdata(image, corner, include_color_table=table is not None))


def _aspect(density: tuple[float, float] | None) -> int:
    """The header's byte for the shape of a pixel."""
    if not density:
        return 0
    aspect = round(ASPECT_SCALE * density[1] / density[0]) - ASPECT_OFFSET
    if 1 <= aspect <= 255:
        return aspect
    notice("GIF cannot hold the shape of the source's pixels, so the picture may look stretched")
    return 0


def _table(palette: Array) -> bytes:
    return palette.tobytes().ljust(768, b"\0")


def _delays(durations: tuple[float, ...]) -> list[int]:
    """In hundredths of a second. It is each frame's end that is rounded, so that the errors do not add up."""
    ends = np.rint(np.cumsum(durations) / 10)
    least = [SHORTEST_DELAY if duration > 10 else 0 for duration in durations]
    delays = np.clip(np.diff(ends, prepend=0), least, 65535)
    if not np.allclose(10 * delays, durations):
        notice("GIF counts time in hundredths of a second, so the frames' times are rounded")
    return [int(delay) for delay in delays]
