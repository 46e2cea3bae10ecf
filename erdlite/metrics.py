"""Measures of how close a result is to the truth.

Each takes two arrays or Pillow images of one size and one number of channels. Their types may differ: both are put on
the scale 0-255 first. Alpha counts as a channel, and colour counts as far as it can be seen.
"""

import math

import numpy as np
from PIL import Image

from erdlite.arrays import Array, Floats, Picture
from erdlite.edges.filters import gaussian_taps, separable
from erdlite.errors import ErdliteError
from erdlite.files.images.pillow import from_pillow
from erdlite.pixels import to_picture

__all__ = ["edge_error", "pee", "psnr", "ssim"]

_BAND = 1 << 16  #: pixels that SSIM works on at once
_FLAT = 1e-3  #: a slope under this many levels a pixel is rounding noise


def psnr(truth: Array | Image.Image, result: Array | Image.Image) -> float:
    """Peak signal-to-noise ratio in decibels, over all channels. Higher is better; equal images give infinity.

    >>> round(psnr(np.zeros((4, 4)), np.full((4, 4), 0.1)), 2)
    20.0
    """
    first, second = _pictures(truth, result)
    error = float(np.mean(np.square(first - second), dtype=np.float64))
    return 10 * math.log10(255**2 / error) if error else math.inf


def ssim(truth: Array | Image.Image, result: Array | Image.Image) -> float:
    """Structural similarity, as the mean over all windows and channels. Higher is better; equal images give 1.

    From Wang, Bovik, Sheikh and Simoncelli, "Image Quality Assessment: From Error Visibility to Structural
    Similarity". The window is an 11×11 Gaussian with a sigma of 1.5, cut down if the image is smaller than that.
    """
    first, second = _pictures(truth, result)
    height, width, channels = first.shape
    across, down = (gaussian_taps(1.5, truncate=min(5, (side - 1) // 2) / 1.5) for side in (width, height))
    rows, columns = height - len(down) + 1, width - len(across) + 1
    step = max(32, _BAND // width)
    bands = (slice(top, top + step + len(down) - 1) for top in range(0, rows, step))
    total = sum(float(_similarity(first[band], second[band], across, down).sum()) for band in bands)
    return total / int(rows * columns * channels)


def pee(truth: Array | Image.Image, result: Array | Image.Image) -> float:
    """Percentage edge error: the share of the truth's edge strength that the result lacks, wherever its edges are.

    From section 2.11.3 of Mostafavian's thesis. 0 is as sharp as the truth, positive is blurrier, negative is sharper.
    """
    strengths = (_strength(_gradient(picture)) for picture in _pictures(truth, result))
    wanted, found = (float(each.sum(where=each >= _threshold(each), dtype=np.float64)) for each in strengths)
    return _percentage(wanted - found, wanted)


def edge_error(truth: Array | Image.Image, result: Array | Image.Image) -> float:
    """An edge error that counts misplaced edges as well as blurred ones, in percent. Lower is better.

    PEE sums each image's gradients and then subtracts, so it cannot tell where they were. This subtracts first, pixel
    by pixel, wherever either image has an edge. Equal images give 0, a result with no edges gives 100, and one whose
    edges are all somewhere else gives 200: each is missing from one place and wrong in another.
    """
    wanted, found = (_gradient(picture) for picture in _pictures(truth, result))
    strength = _strength(wanted)
    threshold = _threshold(strength)
    true_edges, found_edges = strength >= threshold, _strength(found) >= threshold
    error = _strength(wanted - found).sum(where=true_edges | found_edges, dtype=np.float64)
    return _percentage(float(error), float(strength.sum(where=true_edges, dtype=np.float64)))


def _pictures(truth: Array | Image.Image, result: Array | Image.Image) -> tuple[Picture, Picture]:
    first, second = (
        to_picture(from_pillow(image).pixels if isinstance(image, Image.Image) else image)[0]
        for image in (truth, result)
    )
    if first.shape != second.shape:
        raise ErdliteError(
            f"the images must match, but the truth is {_describe(first)} and the result {_describe(second)}"
        )
    return first, second


def _describe(picture: Picture) -> str:
    height, width, channels = picture.shape
    return f"{width}×{height} {('grey', 'grey with alpha', 'RGB', 'RGBA')[channels - 1]}"


def _similarity(first: Picture, second: Picture, across: Floats, down: Floats) -> Floats:
    """SSIM in each window that fits. A variance is a small difference of large means, hence float64."""

    def mean(values: Floats) -> Floats:
        values = np.lib.stride_tricks.sliding_window_view(values, len(down), axis=0) @ down
        return np.lib.stride_tricks.sliding_window_view(values, len(across), axis=1) @ across

    x, y = first.astype(np.float64), second.astype(np.float64)
    mean_x, mean_y = mean(x), mean(y)
    product, squares = mean_x * mean_y, mean_x**2 + mean_y**2
    covariance, variances = mean(x * y) - product, mean(x * x + y * y) - squares
    c1, c2 = (0.01 * 255) ** 2, (0.03 * 255) ** 2
    return (2 * product + c1) * (2 * covariance + c2) / ((squares + c1) * (variances + c2))


def _gradient(picture: Picture) -> Floats:
    """Sobel's slopes in x and y for every channel, side by side: (height, width, 2 × channels)."""
    slope, smooth = (-0.5, 0, 0.5), (0.25, 0.5, 0.25)
    return np.concatenate([separable(picture, slope, smooth), separable(picture, smooth, slope)], axis=2)


def _strength(gradient: Floats) -> Floats:
    length: Floats = np.sqrt(np.einsum("yxc,yxc->yx", gradient, gradient))
    return length


def _threshold(strength: Floats) -> float:
    """Edges are a standard deviation stronger than the mean."""
    return max(float(strength.mean(dtype=np.float64) + strength.std(dtype=np.float64)), _FLAT)


def _percentage(part: float, whole: float) -> float:
    """Against a truth with no edges, any edge at all is infinitely wrong."""
    if whole:
        return 100 * part / whole
    return math.copysign(math.inf, part) if part else 0.0
