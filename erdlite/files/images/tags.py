"""EXIF, XMP and text: what a file says about its picture, and how that is made true of a scaled one.

Tag numbers are those of CIPA's "Exchangeable image file format for digital still cameras" (Exif).
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from PIL import ExifTags, Image

Tag = ExifTags.Base
EXIF_PREFIX = b"Exif\0\0"
#: The tags of the main directory that describe the picture. The others describe how a TIFF stores its pixels.
DESCRIPTIVE = frozenset(
    {269, 270, 271, 272, 285, 305, 306, 315, 316, 18246, 18249, 33432, 36867, *range(40091, 40096)}
    | {ExifTags.IFD.Exif, ExifTags.IFD.GPSInfo}
)
#: A maker's note holds previews, and offsets that break when it moves. The others are places in the old pixels.
STALE = (Tag.MakerNote, Tag.SubjectLocation, 37396, Tag.FocalPlaneXResolution, Tag.FocalPlaneYResolution)
_XMP_THUMBNAILS = re.compile(rb"<(x[ma]p:Thumbnails)\b(?:[^<>]*/>|.*?(?:</\1\s*>|\Z))", re.DOTALL)


@dataclass(frozen=True)
class Tags:
    exif: bytes = b""  #: a TIFF structure, without the prefix that it has in a JPEG
    xmp: bytes = b""
    text: Mapping[str, str] = field(default_factory=dict)  #: by PNG's keywords; a JPEG's or GIF's is "Comment"

    def __bool__(self) -> bool:
        return bool(self.exif or self.xmp or self.text)

    @property
    def orientation(self) -> int:
        """From EXIF, or else from XMP. 1 is upright, and is also the answer if they are damaged."""
        found = None
        with suppress(Exception):  # Pillow raises all kinds on damaged EXIF, which is no reason to lose the picture
            found = load_exif(self.exif).get(Tag.Orientation)
        if found is None and (stated := re.search(rb"tiff:Orientation(?:=[\"']|>)(\d)", self.xmp)):
            found = int(stated[1])
        return found if isinstance(found, int) and 1 <= found <= 8 else 1


def tags_of(info: Mapping[Any, object]) -> Tags:
    """From the `info` of a Pillow image."""
    exif, xmp, comment = (_as_bytes(info.get(key)) for key in ("exif", "xmp", "comment"))
    return Tags(exif.removeprefix(EXIF_PREFIX), xmp, {"Comment": decode_text(comment)} if comment else {})


def decode_text(data: bytes) -> str:
    """Comments state no encoding. What is not UTF-8 is taken as Latin-1."""
    try:
        return data.rstrip(b"\0").decode()
    except UnicodeDecodeError:
        return data.rstrip(b"\0").decode("latin-1")


def load_exif(data: bytes) -> Image.Exif:
    exif = Image.Exif()
    exif.load(data)
    return exif


def describing(exif: Image.Exif) -> Image.Exif:
    """A copy of the tags that describe the picture, with their directories. The thumbnail's directory stays behind."""
    copy = Image.Exif()
    for tag in DESCRIPTIVE.intersection(exif):
        copy[tag] = dict(exif.get_ifd(tag)) if tag in (ExifTags.IFD.Exif, ExifTags.IFD.GPSInfo) else exif[tag]
    camera = copy.get(ExifTags.IFD.Exif, {})
    for tag in STALE:
        camera.pop(tag, None)
    if ExifTags.IFD.Interop in camera:
        camera[ExifTags.IFD.Interop] = exif.get_ifd(ExifTags.IFD.Interop)
    return copy


def corrected_exif(data: bytes, size: tuple[int, int], dpi: tuple[float, float] | None) -> bytes:
    """EXIF for an upright picture of this size and resolution, with no thumbnail."""
    source = load_exif(data)
    exif = describing(source)
    exif[Tag.Orientation] = 1
    if Tag.ImageWidth in source:
        exif[Tag.ImageWidth], exif[Tag.ImageLength] = size
    if dpi:
        exif[Tag.XResolution], exif[Tag.YResolution], exif[Tag.ResolutionUnit] = *dpi, 2
    if camera := exif.get(ExifTags.IFD.Exif):
        camera[Tag.ExifImageWidth], camera[Tag.ExifImageHeight] = size
    return exif.tobytes().removeprefix(EXIF_PREFIX)


def corrected_xmp(xmp: bytes, size: tuple[int, int], dpi: tuple[float, float] | None) -> bytes:
    """The same for XMP. Its text is edited in place, so that all else stays byte for byte."""
    values = {"tiff:Orientation": "1"}
    for names, side in zip((("ImageWidth", "PixelXDimension"), ("ImageLength", "PixelYDimension")), size, strict=True):
        values |= {f"tiff:{names[0]}": str(side), f"exif:{names[1]}": str(side)}
    if dpi:
        across, down = (f"{round(each * 100)}/100" for each in dpi)
        values |= {"tiff:XResolution": across, "tiff:YResolution": down, "tiff:ResolutionUnit": "2"}
    for name, value in values.items():  # a property is either an attribute or an element
        pattern = rf"(\s{name}\s*=\s*[\"']|<{name}>)[^\"'<]*"
        xmp = re.sub(pattern.encode(), rb"\g<1>" + value.encode(), xmp)
    return _XMP_THUMBNAILS.sub(b"", xmp)


def _as_bytes(value: object) -> bytes:
    if isinstance(value, str):
        return value.encode(errors="replace")
    return value if isinstance(value, bytes) else b""
