"""What a TIFF's samples mean: their black and white, their colour space, and which of them is alpha."""

import numpy as np
from PIL import Image

from erdlite.arrays import Array
from erdlite.errors import ErdliteError
from erdlite.files.images.pillow import from_pillow
from erdlite.files.images.raster import NoDecoderError, notice
from erdlite.files.images.samples import to_depth
from erdlite.files.images.tiff_samples import Directory, Tag, sample_type, values
from erdlite.pixels import LUMA

WHITE_IS_ZERO, GREY, RGB, PALETTE, CMYK, YCBCR, LAB = 0, 1, 2, 3, 5, 6, 8
COLOURS = {WHITE_IS_ZERO: 1, GREY: 1, RGB: 3, PALETTE: 1, CMYK: 4, YCBCR: 3, LAB: 3}  #: samples, before any extra
UNSPECIFIED, PREMULTIPLIED, STRAIGHT = 0, 1, 2
USUAL_WHITES = (1, 255, 65535)
OVERSHOOT = 0.5  #: the share by which a filter or a highlight may leave floats beyond black or white


def to_pixels(samples: Array, tags: Directory, photometric: int) -> Array:
    """Grey or RGB with straight alpha, as uint8, uint16 or floats in 0-1."""
    colours, bits = COLOURS[photometric], sample_type(tags)[1]
    if samples.shape[2] < colours or tags.get(Tag.InkSet, 1) != 1:
        raise NoDecoderError("the channels of this TIFF are not those of grey, RGB, CMYK, YCbCr or Lab")
    alpha, premultiplied = _find_alpha(samples[..., colours:], values(tags, Tag.ExtraSamples))
    alpha = None if alpha is None else _normalise(alpha, bits)
    if photometric == PALETTE:
        colour = _look_up(samples[..., 0], values(tags, Tag.ColorMap))
    elif photometric == LAB:
        colour = _from_lab(samples[..., :3])
    else:
        colour = _normalise(samples[..., :colours], bits)
    if alpha is not None and premultiplied:
        colour = _like(_to_unit(colour) / np.maximum(_to_unit(alpha), 1e-6), colour)
    if photometric == WHITE_IS_ZERO:
        colour = 1 - colour if colour.dtype.kind == "f" else ~colour
    elif photometric == YCBCR:
        colour = _from_ycbcr(colour, tags, bits)
    elif photometric == CMYK:
        colour = _by_pillow("CMYK", to_depth(colour, 255), colour.itemsize > 1, tags.get(Tag.InterColorProfile))
    if alpha is not None:
        return np.dstack([colour, alpha if alpha.dtype == colour.dtype else _like(_to_unit(alpha), colour)])
    return colour[..., 0] if colour.shape[2] == 1 else colour


def _find_alpha(extras: Array, meanings: tuple[int, ...]) -> tuple[Array | None, bool]:
    """The first extra channel that is alpha, and whether the colour is multiplied by it."""
    count = extras.shape[2]
    if count == 1 and not meanings:  # as old writers have it
        meanings = (STRAIGHT,)
    found = next((k for k, meaning in enumerate(meanings[:count]) if meaning != UNSPECIFIED), None)
    if spare := count - (found is not None):
        notice(f"{spare} extra {'channel is' if spare == 1 else 'channels are'} neither colour nor alpha, and left out")
    return (None, False) if found is None else (extras[..., found, None], meanings[found] == PREMULTIPLIED)


def _normalise(samples: Array, bits: int) -> Array:
    """Samples of up to 16 bits span their type. Wider ones and floats have no fixed scale, so their values tell it."""
    if samples.dtype.kind == "i" and bits <= 16:  # flipping the sign bit moves the least value to 0
        return np.asarray(samples.view(f"u{samples.itemsize}") ^ (1 << bits - 1))
    if samples.dtype.kind == "u" and bits <= 16:
        return to_depth(samples, 255 if bits <= 8 else 65535, white=2**bits - 1)
    if not np.isfinite(samples).all():
        raise ErdliteError("the image holds NaN or infinite values")
    low, high = float(samples.min()), float(samples.max())
    black, white, standard = _scale_of(samples.dtype, low, high)
    if not standard:
        notice(f"the samples have no fixed scale; {black:g} is taken as black and {white:g} as white")
    if low < black - (white - black) / 512 or high > white + (white - black) / 512:
        notice(f"the samples span {low:g} to {high:g}, and those beyond {black:g} to {white:g} are clipped")
    return np.clip((samples.astype(np.float64) - black) / (white - black), 0, 1).astype(np.float32)


def _scale_of(dtype: np.dtype[np.generic], low: float, high: float) -> tuple[float, float, bool]:
    """Black and white, and whether they are the standard ones for the type."""
    if dtype.kind != "f":
        least, most = float(np.iinfo(dtype.name).min), float(np.iinfo(dtype.name).max)
        if max(-low, high) > most / 256:
            return least, most, True
    slack = OVERSHOOT if dtype.kind == "f" else 0
    for white in USUAL_WHITES:
        if -slack * white <= low and high <= (1 + slack) * white and (white == 1 or high > white / 16):
            return 0, white, white == 1
    return min(low, 0), max(high, 0), False


def _look_up(entries: Array, colour_map: tuple[int, ...]) -> Array:
    """The map has 16 bits, but most hold 8-bit colours: in both bytes, in the high one, or wrongly in the low one."""
    table = np.array(colour_map, np.uint16).reshape(3, -1).T
    if entries.dtype.kind != "u" or entries.max() >= len(table):
        raise ValueError("its samples are not entries of its colour map")
    if table.max() < 256 or not (table % 256).any() or not (table % 257).any():
        table = (table if table.max() < 256 else table >> 8).astype(np.uint8)
    return np.asarray((table[:, :1] if (table == table[:, :1]).all() else table)[entries])


def _from_lab(samples: Array) -> Array:
    if samples.dtype.name not in ("uint8", "uint16"):
        raise NoDecoderError("a Lab TIFF can be read only with 8 or 16 bits")
    return _by_pillow("LAB", (samples >> 8 * (samples.itemsize - 1)).astype(np.uint8), samples.itemsize > 1, None)


def _by_pillow(mode: str, samples: Array, deep: bool, icc: object) -> Array:
    if deep:
        notice(f"{'Lab' if mode == 'LAB' else mode} is turned into RGB at 8 bits")
    image = Image.frombytes(mode, samples.shape[1::-1], samples.tobytes())
    image.info["icc_profile"] = icc
    return from_pillow(image).pixels


def _from_ycbcr(samples: Array, tags: Directory, bits: int) -> Array:
    """Section 21 of the specification."""
    if samples.dtype.kind == "f" or bits != 8:
        raise NoDecoderError("a YCbCr TIFF can be read only with 8 bits")
    red, green, blue = map(float, values(tags, Tag.YCbCrCoefficients, *LUMA))
    reference = np.array(values(tags, Tag.ReferenceBlackWhite, 0, 255, 128, 255, 128, 255), np.float32)
    black, white = reference[::2], reference[1::2]
    y, cb, cr = np.moveaxis(
        (samples - black) / np.maximum(white - black, 1) * np.array([1, 127 / 255, 127 / 255], np.float32), 2, 0
    )
    r, b = y + cr * (2 - 2 * red), y + cb * (2 - 2 * blue)
    return to_depth(np.dstack([r, (y - red * r - blue * b) / green, b]), 255)


def _to_unit(samples: Array) -> Array:
    return samples if samples.dtype.kind == "f" else samples / np.float32(np.iinfo(samples.dtype).max)


def _like(unit: Array, model: Array) -> Array:
    return np.clip(unit, 0, 1) if model.dtype.kind == "f" else to_depth(unit, int(np.iinfo(model.dtype).max))
