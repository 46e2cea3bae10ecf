"""The AV1 video tracks of an animated AVIF, for a decoder that takes one sample at a time. See ISO/IEC 14496-12.

An animation has a track for its colour and may have another for its alpha. Each frame is one sample of each track.
"""

import struct
from dataclasses import dataclass
from itertools import islice

from erdlite.files.images.boxes import find_box, list_boxes

SAMPLE_ENTRY_LENGTH = 78  #: bytes of a visual sample entry, before the boxes that it holds


@dataclass(frozen=True)
class Track:
    codec: str  #: as in a MIME type, such as "av01.0.04M.08"
    size: tuple[int, int]  #: as stored
    samples: list[tuple[int, int]]  #: the offset and length of each in the file
    durations: list[float]  #: in milliseconds
    matrix: int | None  #: the code of ITU-T H.273 for converting YCbCr; None if only the bitstream states it
    full_range: bool | None
    icc: bytes | None
    quarter_turns: int  #: anticlockwise, to show it
    mirror: int | None  #: after turning: 0 exchanges top and bottom, and 1 left and right


def read_tracks(data: bytes, most_samples: int) -> list[Track]:
    """The colour track, then any alpha track. The list is empty for a still picture, or tracks that cannot be used."""
    boxes = [content for name, content in list_boxes(find_box(data, b"moov")) if name == b"trak"]
    if not boxes or find_box(boxes[0], b"tref", b"prem"):  # colour that is multiplied by alpha is not handled
        return []
    alpha = [box for box in boxes[1:] if find_box(box, b"tref", b"auxl")]
    try:
        return [_read_track(box, most_samples) for box in [boxes[0], *alpha[:1]]]
    except (struct.error, IndexError, ZeroDivisionError):
        return []


def _read_track(track: memoryview, most_samples: int) -> Track:
    table = find_box(track, b"mdia", b"minf", b"stbl")
    entry = find_box(find_box(table, b"stsd")[8:], b"av01")
    properties = entry[SAMPLE_ENTRY_LENGTH:]
    _, level, flags = struct.unpack_from("3B", find_box(properties, b"av1C"))
    depth = 8 if not flags & 0x40 else 12 if flags & 0x20 else 10
    colours = {bytes(content[:4]): content[4:] for name, content in list_boxes(properties) if name == b"colr"}
    matrix, range_flag = struct.unpack_from(">4xHB", colours[b"nclx"]) if b"nclx" in colours else (None, None)
    header, mirror = find_box(track, b"mdia", b"mdhd"), find_box(properties, b"imir")
    (ticks_per_second,) = struct.unpack_from(">I", header, 20 if header[0] else 12)
    ticks = (each for count, each in struct.iter_unpack(">2I", find_box(table, b"stts")[8:]) for _ in range(count))
    return Track(
        codec=f"av01.{level >> 5}.{level & 31:02}{'MH'[flags >> 7]}.{depth:02}",
        size=struct.unpack_from(">2H", entry, 24),
        samples=_locate_samples(table, most_samples),
        durations=[round(1000 * each / ticks_per_second) for each in islice(ticks, most_samples)],
        matrix=matrix,
        full_range=None if range_flag is None else bool(range_flag >> 7),
        icc=bytes(colours.get(b"prof") or colours.get(b"rICC") or b"") or None,
        quarter_turns=int.from_bytes(find_box(properties, b"irot")[:1]) & 3,
        mirror=mirror[0] & 1 if mirror else None,
    )


def _locate_samples(table: memoryview, most: int) -> list[tuple[int, int]]:
    """Samples lie one after another in chunks. Boxes list their lengths, and each chunk's offset and count."""
    sizes, offsets = find_box(table, b"stsz"), find_box(table, b"stco")
    common_length, count = struct.unpack_from(">4x2I", sizes)
    count = min(count, most)
    lengths = [common_length] * count if common_length else struct.unpack_from(f">{count}I", sizes, 12)
    changes = {first: number for first, number, _ in struct.iter_unpack(">3I", find_box(table, b"stsc")[8:])}
    chunks = (
        struct.iter_unpack(">I", offsets[8:]) if offsets else struct.iter_unpack(">Q", find_box(table, b"co64")[8:])
    )
    samples: list[tuple[int, int]] = []
    in_chunk = 0
    for chunk, (offset,) in enumerate(chunks, start=1):
        in_chunk = changes.get(chunk, in_chunk)
        for length in lengths[len(samples) : len(samples) + in_chunk]:
            samples.append((offset, length))
            offset += length
    return samples
