"""What the boxes of an AVIF or HEIC say, where the decoders do not pass it on. See ISO/IEC 14496-12 and 23008-12.

Most of these boxes start with a version byte and three bytes of flags. The version sets the width of their numbers.
"""

import io
import math
from collections.abc import Iterator
from functools import partial

from erdlite.files.images.boxes import exif_in, find_box, list_boxes
from erdlite.files.images.tags import Tags

XMP_TYPE = b"application/rdf+xml"
REPEAT = 1  #: the flag of an edit list that repeats until the track's duration is over
MOST_PLAYS = 2**31 - 1  #: the largest count that a PNG holds; more is taken as for ever


def count_frames(data: bytes) -> int:
    sample_sizes = find_box(data, b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsz")
    return max(int.from_bytes(sample_sizes[8:12]), 1)


def count_plays(data: bytes) -> int:
    """How many times an animation is shown, with 0 for ever. Without an edit list, browsers repeat it for ever."""
    track = find_box(data, b"moov", b"trak")
    edits, header = find_box(track, b"edts", b"elst"), find_box(track, b"tkhd")
    if len(edits) < 4 or not header:
        return 0
    if not edits[3] & REPEAT:
        return 1
    once = int.from_bytes(edits[8:16] if edits[0] else edits[8:12])
    duration = bytes(header[28:36] if header[0] else header[20:24])
    indefinite = not duration.strip(b"\xff")
    plays = 0 if indefinite or not once else math.ceil(int.from_bytes(duration) / once)
    return plays if plays <= MOST_PLAYS else 0


def pixel_density(data: bytes) -> tuple[int, int] | None:
    """Pixels across and down in no unit, once the picture is upright, if the file states their shape."""
    properties = find_box(_meta(data), b"iprp", b"ipco")
    if not (spacing := find_box(properties, b"pasp")):
        return None
    width, height = int.from_bytes(spacing[:4]), int.from_bytes(spacing[4:8])
    quarter_turns = int.from_bytes(find_box(properties, b"irot")[:1])
    return (width, height) if quarter_turns % 2 else (height, width)


def read_tags(data: bytes) -> Tags:
    """The EXIF and XMP items that describe the primary image."""
    meta, exif, xmp = _meta(data), b"", b""
    describing, listing = set(_items_describing_primary(meta)), find_box(meta, b"iinf")
    for _, entry in list_boxes(listing[8 if any(listing[:1]) else 6 :]):
        id_end = 8 if bytes(entry[:1]) == b"\x03" else 6
        item, item_type = int.from_bytes(entry[4:id_end]), bytes(entry[id_end + 2 : id_end + 6])
        if item in describing and item_type == b"Exif" and not exif:
            exif = exif_in(_item_content(data, item))
        elif item in describing and item_type == b"mime" and XMP_TYPE in bytes(entry) and not xmp:
            xmp = _item_content(data, item)
    return Tags(exif, xmp)


def _meta(data: bytes) -> memoryview:
    return find_box(data, b"meta")[4:]


def _items_describing_primary(meta: memoryview) -> Iterator[int]:
    primary, references = int.from_bytes(find_box(meta, b"pitm")[4:]), find_box(meta, b"iref")
    width = 4 if any(references[:1]) else 2
    for name, reference in list_boxes(references[4:]):  # each is an item, a count, and the items that it refers to
        targets = (int.from_bytes(reference[at : at + width]) for at in range(width + 2, len(reference), width))
        if name == b"cdsc" and primary in targets:
            yield int.from_bytes(reference[:width])


def _item_content(data: bytes, wanted: int) -> bytes:
    """Join the extents that the iloc box lists for an item. They lie in the file, or in the idat box."""
    locations = io.BytesIO(find_box(_meta(data), b"iloc"))
    take = partial(_take_number, locations)
    try:
        version = take(4) >> 24
        (offset_width, length_width), (base_width, index_width) = divmod(take(1), 16), divmod(take(1), 16)
        id_width = 4 if version == 2 else 2
        for _ in range(take(id_width) if length_width else 0):
            item, in_idat, _, base = take(id_width), version and take(2) & 1, take(2), take(base_width)
            source, content = find_box(_meta(data), b"idat") if in_idat else data, b""
            for _ in range(take(2)):
                _, start, length = version and take(index_width), base + take(offset_width), take(length_width)
                if item == wanted and len(content) < len(data):
                    content += source[start : start + length]
            if item == wanted:
                return content
    except EOFError:
        pass
    return b""


def _take_number(stream: io.BytesIO, width: int) -> int:
    if len(digits := stream.read(width)) < width:
        raise EOFError
    return int.from_bytes(digits)
