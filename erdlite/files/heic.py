"""HEIC, through the optional pillow-heif."""

from collections.abc import Callable
from typing import BinaryIO

import numpy as np

from erdlite.files.pillow import to_metadata
from erdlite.files.raster import NoDecoderError, Raster, notice
from erdlite.files.samples import to_depth


def read_heic(file: BinaryIO, check: Callable[[tuple[int, int]], None]) -> Raster:
    """Read the primary image. The decoder turns it upright; 10 and 12 bits become 16."""
    try:
        import pillow_heif
    except ImportError as error:
        raise NoDecoderError(
            "HEIC needs erdlite's optional heic extra; add it with: pip install pillow-heif"
        ) from error
    heif = pillow_heif.open_heif(file, convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check(heif.size)
    if len(heif) > 1:
        notice(f"only the main one of {len(heif)} images is used")
    pixels = np.array(heif)
    if pixels.dtype == np.uint16:
        pixels = to_depth(pixels, 65535, white=2 ** heif.info["bit_depth"] - 1)
    return Raster(pixels, to_metadata(heif.info.get("icc_profile"), None))
