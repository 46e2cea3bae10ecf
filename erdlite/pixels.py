"""Between users' arrays and the one kind of picture that every method works on."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.budget import limits
from erdlite.errors import ErdliteError

LUMA = np.array([0.299, 0.587, 0.114])  #: ITU-R BT.601
LIGHTNESS = np.array([0.3, 0.59, 0.11, 0.05], np.float32)  #: orders colours of one to four channels by lightness
PEAKS = {"uint8": 255, "uint16": 65535, "float16": 1, "float32": 1, "float64": 1}


@dataclass(frozen=True)
class PixelFormat:
    """How a user's array holds its pixels, so that the result can be handed back the same way."""

    dtype: str = "uint8"
    channels: int = 1  #: grey, grey and alpha, RGB or RGBA
    flat: bool = True  #: (height, width), with no axis for the channel

    def empty(self, width: int, height: int) -> Array:
        return np.empty((height, width) if self.flat else (height, width, self.channels), self.dtype)

    def restore(self, picture: Picture) -> Array:
        """Turn a working picture, or any part of one, into an array of this format."""
        peak = PEAKS[self.dtype]
        samples = np.clip(picture, 0, 255)
        if has_alpha(samples):
            alpha = samples[..., -1:]
            visible = alpha > (0 if peak == 1 else 127.5 / peak)
            samples[..., :-1] = np.minimum(samples[..., :-1], alpha) * (visible * 255 / np.maximum(alpha, 1e-6))
        if peak != 255:
            samples *= peak / 255
        if peak != 1:
            np.rint(samples, out=samples)
        return np.minimum(samples, peak, out=samples).astype(self.dtype)[..., 0 if self.flat else slice(None)]


def has_alpha(picture: Array) -> bool:
    """Two or four channels mean that the last one is alpha."""
    return picture.shape[-1] in (2, 4)


def to_picture(image: Array, premultiply: bool = True, *, check_size: bool = True) -> tuple[Picture, PixelFormat]:
    """Check a user's array, and return it as a working picture with the format that it came in."""
    if not isinstance(image, np.ndarray):
        raise ErdliteError(f"an image must be a NumPy array or a Pillow image, not {type(image).__name__}")
    if image.ndim not in (2, 3) or (image.ndim == 3 and not 1 <= image.shape[2] <= 4):
        raise ErdliteError(f"an image must have shape (H, W) or (H, W, 1 to 4 channels), not {image.shape}")
    if image.size == 0:
        raise ErdliteError(f"the image is empty: its shape is {image.shape}")
    if image.dtype.name not in PEAKS:
        raise ErdliteError(f"an image must be uint8, uint16 or float in 0-1, not {image.dtype.name}")
    if check_size:
        limits.check_input(image.shape[1], image.shape[0])
    if image.dtype.kind == "f":
        _check_floats(image)
    picture = np.array(np.atleast_3d(image), np.float32, order="C")
    if image.dtype != np.uint8:
        picture *= 255 / PEAKS[image.dtype.name]
        np.clip(picture, 0, 255, out=picture)
    if premultiply and has_alpha(picture):
        picture[..., :-1] *= picture[..., -1:] / 255
    return picture, PixelFormat(image.dtype.name, picture.shape[2], image.ndim == 2)


def _check_floats(image: Array) -> None:
    """Refuse floats on another scale. The slight overshoot that a filter leaves is clipped later."""
    if not np.isfinite(image).all():
        raise ErdliteError("the image holds NaN or infinite values")
    if image.min() < -0.5 or image.max() > 1.5:
        raise ErdliteError(f"a float image must lie in 0-1, but this one spans {image.min():g} to {image.max():g}")


def telling_channels(picture: Picture) -> int:
    """The number of non-redundant channels. Three equal ones count as one, and an opaque alpha does not count."""
    bands = [picture[top : top + 64] for top in range(0, len(picture), 64)]  # so no temporary is large
    channels = picture.shape[2] - (has_alpha(picture) and all(band[..., -1].min() == 255 for band in bands))
    grey = channels == 3 and all(np.array_equal(band[..., 0], band[..., k]) for band in bands for k in (1, 2))
    return 1 if grey else channels
