"""The two HEIF formats: AVIF through Pillow, and HEIC through the optional pillow-heif."""

import re
from dataclasses import replace
from typing import BinaryIO

import numpy as np
from PIL import AvifImagePlugin

from erdlite.files.images import heif_boxes
from erdlite.files.images.frames import Request
from erdlite.files.images.pillow import to_metadata
from erdlite.files.images.plugins import read_opened, require_codec
from erdlite.files.images.raster import Animation, NoDecoderError, Raster, notice
from erdlite.files.images.samples import to_depth
from erdlite.files.images.tags import tags_of
from erdlite.pixels import has_alpha
from erdlite.provenance import Provenance

LONGEST_HEADER = 1 << 16
DEEP = 0x40  #: the bit of an AV1 configuration that means more than 8 bits
UNSTATED, SRGB, WIDE_PRIMARIES, HDR_TRANSFERS = 2, (1, 13), (9, 11, 12), (16, 18)


def read_avif(file: BinaryIO, request: Request) -> Raster:
    require_codec("AVIF")
    raster = read_opened(AvifImagePlugin.AvifImageFile(file), request)
    file.seek(0)
    return with_coded_colour(with_box_metadata(raster, file.read()), file)


def read_heic(file: BinaryIO, request: Request) -> Raster:
    """Read the primary image. The decoder turns it upright; 10 and 12 bits become 16."""
    try:
        import pillow_heif
    except ImportError as error:
        raise NoDecoderError(
            "HEIC needs erdlite's optional heic extra; add it with: pip install pillow-heif"
        ) from error
    heif = pillow_heif.open_heif(file, convert_hdr_to_8bit=False, hdr_to_16bit=False)
    request.admit(heif.size)
    if len(heif) > 1:
        notice(f"only the main one of {len(heif)} images is used")
    pixels = np.array(heif)
    if pixels.dtype == np.uint16:
        pixels = to_depth(pixels, 65535, white=2 ** heif.info["bit_depth"] - 1)
    if heif.premultiplied_alpha and pixels.ndim == 3 and has_alpha(pixels):
        peak = int(np.iinfo(pixels.dtype).max)
        pixels[..., :-1] = to_depth(pixels[..., :-1] / np.maximum(pixels[..., -1:], np.float32(1)), peak)
    metadata = to_metadata(heif.info.get("icc_profile"), None)
    metadata = replace(metadata, provenance=Provenance("HEIF", lossy=True), tags=tags_of(heif.info))
    file.seek(0)
    return with_coded_colour(with_box_metadata(Raster(pixels, metadata), file.read()), file)


def with_box_metadata(raster: Raster, data: bytes) -> Raster:
    """Add what the decoders leave out: the number of plays, the pixels' shape, and the tags as they are stored.

    Pillow rewrites the EXIF of an AVIF that is rotated, and so damages its text.
    """
    stored, decoded = heif_boxes.read_tags(data), raster.metadata.tags
    tags = replace(decoded, exif=stored.exif or decoded.exif, xmp=stored.xmp or decoded.xmp)
    density = to_metadata(None, None, heif_boxes.pixel_density(data)).density
    raster = replace(raster, metadata=replace(raster.metadata, tags=tags, density=density))
    return replace(raster, plays=heif_boxes.count_plays(data)) if isinstance(raster, Animation) else raster


def with_coded_colour(raster: Raster, file: BinaryIO) -> Raster:
    """Keep a wide gamut or HDR that the file names by the codes of ITU-T H.273, which a PNG's cICP chunk also uses."""
    file.seek(0)
    header = file.read(LONGEST_HEADER).partition(b"mdat")[0]
    if raster.pixels.dtype == np.uint8 and (av1 := re.search(rb"av1C..(.)", header, re.DOTALL)) and av1[1][0] & DEEP:
        notice("this AVIF's 10 or 12 bits are decoded to 8")
    codes = re.search(rb"colrnclx\0(.)\0(.)", header, re.DOTALL)
    if raster.metadata.icc or not codes:
        return raster
    primaries, transfer = codes[1][0], codes[2][0]
    if primaries not in WIDE_PRIMARIES and transfer not in HDR_TRANSFERS:
        return raster
    chunk = bytes(
        [SRGB[0] if primaries == UNSTATED else primaries, SRGB[1] if transfer == UNSTATED else transfer, 0, 1]
    )
    return replace(raster, metadata=replace(raster.metadata, colour_chunks={"cICP": chunk}))
