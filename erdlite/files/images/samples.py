"""Changing the depth and the channels of samples."""

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.errors import ErdliteError
from erdlite.pixels import LUMA, has_alpha

BAND_PIXELS = 1 << 18  #: a resource limit on the pixels that are converted at once


def sample_range(samples: Array) -> tuple[float, float]:
    """The black and white of 32-bit or float samples, which have no fixed scale: the least usual range to hold them."""
    if not np.isfinite(samples).all():
        raise ErdliteError("the image holds NaN or infinite values")
    low, high = float(samples.min(initial=0)), float(samples.max(initial=0))
    return low, next((peak for peak in (1, 255, 65535) if high <= peak), high)


def with_colour_key(pixels: Array, key: object) -> Array:
    """Add an alpha channel that is clear wherever a pixel equals `key`, if there is one."""
    if key is None:
        return pixels
    opaque = (np.atleast_3d(pixels) != np.array(key)).any(axis=2)
    return np.dstack([pixels, opaque * pixels.dtype.type(np.iinfo(pixels.dtype).max)])


def with_alpha(pixels: Array) -> Array:
    """Add an opaque alpha channel to whole-number pixels that have none."""
    pixels = np.atleast_3d(pixels)
    return (
        pixels if has_alpha(pixels) else np.dstack([pixels, np.full_like(pixels[..., 0], np.iinfo(pixels.dtype).max)])
    )


def to_depth(pixels: Array, peak: int, white: int | None = None) -> Array:
    """Round samples whose white is `white`, by default that of their dtype, to whole numbers from 0 to `peak`."""
    dtype = np.uint8 if peak < 256 else np.uint16
    if pixels.dtype.kind == "f":
        return np.asarray(np.rint(np.clip(pixels, 0, 1, dtype=np.float32) * peak), dtype)
    white = white or int(np.iinfo(pixels.dtype).max)
    if white == peak:
        return pixels.astype(dtype, copy=False)
    rounded: Array = np.rint(np.arange(white + 1) * (peak / white)).astype(dtype)[pixels]
    return rounded


def luma(samples: Array) -> Floats:
    """The grey level of grey or RGB samples, whose last axis is the channel."""
    grey: Floats = (samples * LUMA).sum(axis=-1) if samples.shape[-1] == 3 else samples[..., 0]
    return grey


def on_white(values: Floats) -> Floats:
    """Values on the scale of a working picture as they look on white, without their alpha."""
    return values[..., :-1] + (255 - values[..., -1:]) if has_alpha(values) else values


def in_bands(pixels: Array) -> list[Array]:
    """Split a picture into bands of whole rows, so that work on one needs little memory."""
    rows = max(1, BAND_PIXELS // pixels.shape[1])
    return [pixels[top : top + rows] for top in range(0, len(pixels), rows)]
