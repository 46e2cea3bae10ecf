"""Converting colours from an ICC profile to sRGB (ICC.1:2010, section 10 and annex F).

Nearly every RGB profile is three tone curves and a matrix, and a grey one is one curve. Those are read here, since
Pillow in the browser has no colour management. A profile of look-up tables is left to Pillow.
"""

import io
import struct
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Floats
from erdlite.colour.spaces import SRGB_TO_XYZ, linear_to_srgb

#: From (n, 3) red, green and blue to the same in sRGB, all from 0 to 255.
Conversion: TypeAlias = Callable[[Floats], Floats]

LEVELS = np.linspace(0, 1, 1021)  #: at which a tone curve is tabulated; they include the 256 levels of 8 bits
SRGB_TOLERANCE = 1.5  #: levels. A profile that changes no colour by more is sRGB, stored with rounding


def unchanged(rgb: Floats) -> Floats:
    return rgb


def conversion_to_srgb(icc: bytes) -> Conversion | None:
    """The relative colorimetric conversion, or None if the profile cannot be used here."""
    convert: Conversion | None
    try:
        convert = _from_curves(icc)
    except (KeyError, ValueError, IndexError, struct.error):
        convert = _from_tables(icc)
    if convert is None:
        return None
    grid = np.indices((6, 6, 6)).reshape(3, -1).T * 51.0
    error = np.abs(convert(grid) - grid).max()
    if not np.isfinite(error):
        return None
    return unchanged if error < SRGB_TOLERANCE else convert


def _from_curves(icc: bytes) -> Conversion:
    (count,) = struct.unpack_from(">I", icc, 128)
    entries = struct.iter_unpack(">4sII", icc[132 : 132 + 12 * count])
    tags = {name: icc[start : start + size] for name, start, size in entries}
    if icc[16:20] == b"GRAY":
        return partial(_convert, [_tone_curve(tags[b"kTRC"])] * 3, np.eye(3))
    to_xyz = np.stack([_fixed_point(tags[primary + b"XYZ"][8:20]) for primary in (b"r", b"g", b"b")], axis=1)
    curves = [_tone_curve(tags[primary + b"TRC"]) for primary in (b"r", b"g", b"b")]
    return partial(_convert, curves, np.linalg.inv(SRGB_TO_XYZ) @ to_xyz)


def _convert(curves: list[Floats], matrix: Floats, rgb: Floats) -> Floats:
    light = np.stack([np.interp(part / 255, LEVELS, curve) for part, curve in zip(rgb.T, curves, strict=True)], axis=1)
    return 255 * linear_to_srgb(light @ matrix.T)


def _tone_curve(tag: bytes) -> Floats:
    """The linear light at each of `LEVELS`."""
    if tag[:4] == b"curv":
        table = np.frombuffer(tag, ">u2", struct.unpack_from(">I", tag, 8)[0], 12)
        if len(table) < 2:  # one entry is a gamma, and none means a gamma of 1
            return np.asarray(LEVELS ** (table[0] / 256 if len(table) else 1))
        return np.asarray(np.interp(LEVELS, np.linspace(0, 1, len(table)), table / 65535))
    if tag[:4] != b"para":
        raise ValueError("unknown kind of tone curve")
    # The most general kind is (a x + b)^g + e from x = d upwards, and c x + f below.
    kind, numbers = tag[9], _fixed_point(tag[12:40])
    count = (1, 3, 4, 5, 7)[kind]
    g, a, b, c, d, e, f = np.append(numbers[:count], (1, 1, 0, 0, 0, 0, 0)[count:])
    if kind == 2:  # its fourth number is an offset
        c, e = 0, c
    light: Floats = np.where(d <= LEVELS, np.maximum(a * LEVELS + b, 0) ** abs(g) + e, c * LEVELS + f)
    return light


def _fixed_point(content: bytes) -> Floats:
    return np.asarray(np.frombuffer(content, ">i4") / 65536)


def _from_tables(icc: bytes) -> Conversion | None:
    try:
        from PIL import Image, ImageCms

        source, intent = ImageCms.ImageCmsProfile(io.BytesIO(icc)), ImageCms.Intent.RELATIVE_COLORIMETRIC
        transform = ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), "RGB", "RGB", intent)
    except Exception:  # Pillow has no colour management, or the profile is damaged
        return None
    return lambda rgb: np.array(transform.apply(Image.fromarray(np.rint(rgb[None]).astype(np.uint8))), np.float64)[0]
