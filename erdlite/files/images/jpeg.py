"""JPEG, after ITU-T T.81. Pillow does the coding."""

import io
import re
from dataclasses import replace
from typing import Any, BinaryIO

from PIL import Image, JpegImagePlugin

from erdlite.files.images.exif import SHORT, Exif
from erdlite.files.images.frames import Request
from erdlite.files.images.jpeg_chroma import decode_interpolating, needs_interpolating
from erdlite.files.images.pillow import from_pillow, turned, upright
from erdlite.files.images.raster import Raster, notice
from erdlite.files.images.tags import EXIF_PREFIX, Tag, tags_of

QUALITY = 95
CENTRED = 1  #: the YCbCrPositioning of a JFIF file
END_OF_IMAGE = 0xD9
READ_AHEAD = 32  #: bytes that a decoder may ask for beyond the last that it needs
LONGEST_SEGMENT = 65_500  #: bytes of EXIF, XMP or comment, with room for the segment's own header
_MARKER = re.compile(rb"\xff+([^\x00\xd0-\xd7\xff])")  # one that ends a scan: no stuffed byte and no restart


def read_jpeg(file: BinaryIO, request: Request, orientation: int | None = None) -> Raster:
    """An `orientation` overrides that of the file's tags."""
    image = open_jpeg(file)
    orientation = orientation or tags_of(image.info).orientation
    request.admit(turned(image.size, orientation))
    raster = from_pillow(image)
    if needs_interpolating(raster.metadata.provenance, image.size) and (rgb := decode_interpolating(file)) is not None:
        raster = replace(raster, pixels=rgb)
    return upright(raster, orientation)


def open_jpeg(file: BinaryIO) -> Image.Image:
    """Open the main picture so that missing rows raise an error. A phone's further pictures are previews and depth.

    Where a scan meets the closing marker too soon, libjpeg makes up grey rows. Without the marker, it asks for more.
    """
    image = JpegImagePlugin.JpegImageFile(file)
    scan = file.tell()
    file.seek(0)
    data = file.read()
    end = _MARKER.search(data, scan)
    if image.info.get("progressive") or not end or end[1][0] != END_OF_IMAGE:
        return image
    return JpegImagePlugin.JpegImageFile(io.BytesIO(data[: end.start()] + bytes(READ_AHEAD)))


def write_jpeg(file: BinaryIO, raster: Raster, quality: int | None) -> None:
    metadata = raster.metadata
    tags = metadata.tags_to_write(raster.size)
    settings: dict[str, Any] = {"icc_profile": metadata.profile_for(colour=raster.pixels.ndim == 3) or b""}
    if metadata.dpi:
        settings["dpi"] = tuple(min(max(dpi, 1), 65535) for dpi in metadata.dpi)
    comment = tags.text.get("Comment", "").encode()
    for name, body in (("EXIF", tags.exif and _exif_segment(tags.exif)), ("XMP", tags.xmp), ("comment", comment)):
        if len(body) > LONGEST_SEGMENT:
            notice(f"JPEG holds at most 64 KB of {name}, so it is left out")
        elif body:
            settings[name.lower()] = body
    # Colour is kept at full resolution: halving it would blur the very edges that were made sharp.
    Image.fromarray(raster.pixels).save(file, "JPEG", quality=int(quality or QUALITY), subsampling=0, **settings)


def _exif_segment(data: bytes) -> bytes:
    """Exif requires a JPEG to state where its chroma samples lie."""
    exif = Exif.parse(data)
    exif.fields[Tag.YCbCrPositioning] = exif.integers(SHORT, CENTRED)
    return EXIF_PREFIX + exif.to_bytes()
