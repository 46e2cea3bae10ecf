"""EXIF, XMP and text: what a file says about its picture, and how that is updated for a scaled one.

Tag numbers are those of CIPA's "Exchangeable image file format for digital still cameras" (Exif).
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from PIL import ExifTags

from erdlite.files.images.exif import IFD, LONG, SHORT, Exif
from erdlite.files.images.xmp import corrected_xmp, whole_number

Tag = ExifTags.Base
EXIF_PREFIX = b"Exif\0\0"
NO_UNIT, INCH, CENTIMETRE = 1, 2, 3  #: the values of ResolutionUnit
#: The tags of the main directory that describe the picture. The others describe how a TIFF stores its pixels.
DESCRIPTIVE = frozenset(
    {269, 270, 271, 272, 285, 305, 306, 315, 316, 18246, 18249, 33432, 36867, *range(40091, 40096)}
    | {IFD.Exif, IFD.GPSInfo}
)
SUBJECT_AREA = 37396
#: A maker's note holds previews, and offsets that break when it moves. The others are measured in the old pixels.
STALE = (Tag.MakerNote, Tag.SubjectLocation, SUBJECT_AREA, Tag.FocalPlaneXResolution, Tag.FocalPlaneYResolution)
#: Descriptions in which ImageJ, SCIFIO, OME, tifffile, Aperio and MetaMorph record a TIFF's pages, size and scale.
LAYOUT_DESCRIPTION = re.compile(
    rb'\A(?:ImageJ=|SCIFIO=|shape=|Aperio |<MetaData>|\{(?s:.*)"shape"\s*:)|<(?:\w+:)?OME[\s>]'
)


@dataclass(frozen=True)
class Tags:
    exif: bytes = b""  #: a TIFF structure, without the prefix that it has in a JPEG
    xmp: bytes = b""
    text: Mapping[str, str] = field(default_factory=dict)  #: by PNG's keywords; a JPEG's or GIF's is "Comment"
    losses: tuple[str, ...] = ()  #: notices about tags that are left out, to give if the user asks to keep them

    def __bool__(self) -> bool:
        return bool(self.exif or self.xmp or self.text)

    @property
    def orientation(self) -> int:
        """From EXIF, or else from XMP. 1 is upright, and is also the answer if they are damaged."""
        found = Exif.parse(self.exif).number(Tag.Orientation)
        if found is None:
            found = whole_number(self.xmp, "tiff:Orientation")
        return found if isinstance(found, int) and 1 <= found <= 8 else 1

    def corrected(self, size: tuple[int, int], dpi: tuple[float, float] | None, turned: bool) -> "Tags":
        """The tags for an upright picture of this size and resolution. `turned` tells that the source was not."""
        losses, exif = list(self.losses), b""
        if self.exif:
            source = Exif.parse(self.exif)
            if source.damaged:
                what = "some of its tags are" if source.fields else "it is"
                losses.append(f"the EXIF is damaged, so {what} left out")
            if LAYOUT_DESCRIPTION.search(source.data(Tag.ImageDescription)):
                del source.fields[Tag.ImageDescription]
                losses.append("the image description records the source's size and layout, so it is left out")
            exif = _corrected_exif(source, size, dpi).to_bytes() if source.fields else b""
        return Tags(exif, corrected_xmp(self.xmp, size, dpi, turned or self.orientation != 1), self.text, tuple(losses))


def tags_of(info: Mapping[Any, object]) -> Tags:
    """From the `info` of a Pillow image."""
    exif, xmp, comment = (_as_bytes(info.get(key)) for key in ("exif", "xmp", "comment"))
    while exif.startswith(EXIF_PREFIX):  # some writers repeat it
        exif = exif.removeprefix(EXIF_PREFIX)
    return Tags(exif, xmp, {"Comment": decode_text(comment)} if comment else {})


def decode_text(data: bytes) -> str:
    """Comments state no encoding. What is not UTF-8 is taken as Latin-1."""
    try:
        return data.rstrip(b"\0").decode()
    except UnicodeDecodeError:
        return data.rstrip(b"\0").decode("latin-1")


def descriptive_part(exif: Exif) -> Exif:
    return Exif({tag: value for tag, value in exif.fields.items() if tag in DESCRIPTIVE}, exif.order)


def resolution_of(exif: Exif) -> tuple[tuple[float, float] | None, tuple[float, float] | None]:
    """The dots per inch that the tags state, and the dots in no unit. At least one of the two is None."""
    across, unit = exif.number(Tag.XResolution), exif.number(Tag.ResolutionUnit) or INCH
    if not across:
        return None, None
    scale, down = 2.54 if unit == CENTIMETRE else 1, exif.number(Tag.YResolution) or across
    return (None, (across, down)) if unit == NO_UNIT else ((scale * across, scale * down), None)


def set_resolution(exif: Exif, resolution: tuple[float, float], unit: int) -> None:
    exif.fields[Tag.XResolution], exif.fields[Tag.YResolution] = map(exif.rational, resolution)
    exif.fields[Tag.ResolutionUnit] = exif.integers(SHORT, unit)


def _corrected_exif(source: Exif, size: tuple[int, int], dpi: tuple[float, float] | None) -> Exif:
    exif = descriptive_part(source)
    width, height = (exif.integers(LONG, side) for side in size)
    exif.fields[Tag.Orientation] = exif.integers(SHORT, 1)
    if Tag.ImageWidth in source.fields:
        exif.fields |= {Tag.ImageWidth: width, Tag.ImageLength: height}
    if dpi:
        set_resolution(exif, dpi, INCH)
    if isinstance(camera := exif.fields.get(IFD.Exif), dict):
        for tag in STALE:
            camera.pop(tag, None)
        camera |= {Tag.ExifImageWidth: width, Tag.ExifImageHeight: height}
        if isinstance(interop := camera.get(IFD.Interop), dict) and Tag.RelatedImageWidth in interop:
            interop |= {Tag.RelatedImageWidth: width, Tag.RelatedImageLength: height}
    return exif


def _as_bytes(value: object) -> bytes:
    if isinstance(value, str):
        return value.encode(errors="replace")
    return value if isinstance(value, bytes) else b""
