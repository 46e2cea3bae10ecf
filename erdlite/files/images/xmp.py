"""Updating XMP for a scaled picture. The text is edited in place, so that everything else stays byte for byte.

Properties are found by their customary prefixes. Each is written either as an attribute or as an element.
"""

import re

#: Properties that describe the old pixels, as regular expressions.
STALE_PROPERTIES = (
    r"x[ma]p:Thumbnails",
    r"exif:(?:SubjectArea|SubjectLocation|FocalPlane[XY]Resolution|MakerNote)",
    r"drone-dji:Calibrated(?:FocalLength|OpticalCenter[XY])",
    r"Iptc4xmpExt:ImageRegion(?=\s*>(?:(?!</Iptc4xmpExt:ImageRegion).){0,4000}rbUnit[^\w]{1,8}pixel)",
)
#: Properties that announce data stored elsewhere in the source file: a video, a gain map, a depth map or more XMP.
ATTACHMENTS = (
    r"G?Camera:(?:MotionPhoto|MicroVideo)\w*",
    r"G?Container:Directory",
    r"(?:hdrgm|HDRGainMap|apdi|GDepth|GImage|GAudio):\w+",
    r"xmpNote:HasExtendedXMP",
)
#: Regions such as faces, given as fractions of the stored picture. They survive scaling, but not turning.
REGIONS = (r"mwg-rs:Regions", r"MP:RegionInfo", r"Iptc4xmpExt:ImageRegion")
#: A panorama's lengths in pixels, across and down. The first of each is the picture's own side.
PANORAMA_LENGTHS = (
    ("GPano:CroppedAreaImageWidthPixels", "GPano:FullPanoWidthPixels", "GPano:CroppedAreaLeftPixels"),
    ("GPano:CroppedAreaImageHeightPixels", "GPano:FullPanoHeightPixels", "GPano:CroppedAreaTopPixels"),
)
_REGION_DIMENSIONS = re.compile(
    rb"<mwg-rs:AppliedToDimensions\b(?:[^<>]*/>|.*?(?:</mwg-rs:AppliedToDimensions\s*>|\Z))", re.DOTALL
)


def corrected_xmp(xmp: bytes, size: tuple[int, int], dpi: tuple[float, float] | None, turned: bool) -> bytes:
    """XMP for an upright picture of this size and resolution. `turned` tells that the source was not upright."""
    if not xmp:
        return xmp
    width, height = size
    values: dict[str, object] = {
        "tiff:Orientation": 1,
        "tiff:ImageWidth": width,
        "tiff:ImageLength": height,
        "exif:PixelXDimension": width,
        "exif:PixelYDimension": height,
    }
    if dpi:
        across, down = (f"{round(each * 100)}/100" for each in dpi)
        values |= {"tiff:XResolution": across, "tiff:YResolution": down, "tiff:ResolutionUnit": 2}
    dropped = [*STALE_PROPERTIES, *ATTACHMENTS, *(REGIONS if turned else ())]
    for names, side in zip(PANORAMA_LENGTHS, size, strict=True):
        if old_side := whole_number(xmp, names[0]):
            lengths = {name: whole_number(xmp, name) for name in names}
            values |= {name: round(old * side / old_side) for name, old in lengths.items() if old is not None}
        else:
            dropped += names
    xmp = _REGION_DIMENSIONS.sub(lambda match: _with_values(match[0], {"stDim:w": width, "stDim:h": height}), xmp)
    return _without(_with_values(xmp, values), dropped)


def whole_number(xmp: bytes, name: str) -> int | None:
    found = re.search(_value_start(name) + rb"\s*(-?\d{1,12})", xmp)
    return int(found[2]) if found else None


def _value_start(name: str) -> bytes:
    return rf"(\s{name}\s*=\s*[\"']|<{name}(?:\s[^<>]*)?(?<!/)>)".encode()


def _with_values(xmp: bytes, values: dict[str, object]) -> bytes:
    """Change the properties that are present. None is added."""
    for name, value in values.items():
        xmp = re.sub(_value_start(name) + rb"[^\"'<]*", rf"\g<1>{value}".encode(), xmp)
    return xmp


def _without(xmp: bytes, patterns: list[str]) -> bytes:
    names = "|".join(patterns).encode()
    xmp = re.sub(rb"(?s)<(%b)(?=[\s/>])(?:[^<>]*/>|.*?(?:</\1\s*>|\Z))" % names, b"", xmp)
    return re.sub(rb"""\s(?:%b)\s*=\s*(?:"[^"<]*"|'[^'<]*')""" % names, b"", xmp)
