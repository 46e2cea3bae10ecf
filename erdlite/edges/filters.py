"""Separable filters for (height, width) and (height, width, channels) arrays. Border pixels repeat outwards."""

from collections.abc import Sequence

import numpy as np

from erdlite.arrays import Array, Floats


def extend(image: Array, reach: int, *axes: int) -> Array:
    """With the border repeated outwards along some axes. `np.pad` does the same, but is slow on small arrays.

    >>> extend(np.array([[1, 2]]), 2, 1)
    array([[1, 1, 1, 2, 2, 2]])
    """
    shape, inside = list(image.shape), [slice(None)] * image.ndim
    for axis in axes:
        shape[axis], inside[axis] = shape[axis] + 2 * reach, slice(reach, reach + shape[axis])
    padded = np.empty(shape, image.dtype)
    padded[tuple(inside)] = image
    for axis in axes if reach else ():
        lines = padded.swapaxes(0, axis)
        lines[:reach], lines[-reach:] = lines[reach], lines[-reach - 1]
    return padded


def correlate(image: Array, taps: Sequence[float] | Floats, axis: int) -> Floats:
    """Replace each pixel by a weighted sum of its neighbours along one axis. There is an odd number of taps.

    >>> correlate(np.array([[0, 0, 4, 0, 0]]), [0.25, 0.5, 0.25], axis=1)
    array([[0., 1., 2., 1., 0.]], dtype=float32)
    """
    reach, length = len(taps) // 2, image.shape[axis]
    padded = extend(image.astype(np.float32, copy=False), reach, axis)
    total, term = np.zeros(image.shape, np.float32), np.empty(image.shape, np.float32)
    # One pass for each tap, not for each pixel: a shifted slice holds that neighbour of every pixel at once.
    for shift, tap in enumerate(taps):
        if tap:
            total += np.multiply(padded[(slice(None),) * axis + (slice(shift, shift + length),)], float(tap), out=term)
    return total


def separable(image: Array, across: Sequence[float] | Floats, down: Sequence[float] | Floats) -> Floats:
    """Filter along the rows with `across`, then along the columns with `down`."""
    return correlate(correlate(image, across, axis=1), down, axis=0)


def gaussian_taps(sigma: float, *, truncate: float = 4.0) -> Floats:
    """The bell curve at whole offsets out to `truncate` sigmas, scaled to sum to 1."""
    reach = int(truncate * sigma + 0.5)
    if reach == 0:
        return np.ones(1)
    bell: Floats = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    return bell / float(bell.sum())


def gaussian(image: Array, sigma: float, *, truncate: float = 4.0) -> Floats:
    """Blur each channel with a Gaussian of `sigma` pixels. The result is float32, in the shape of the image."""
    taps = gaussian_taps(sigma, truncate=truncate)
    return separable(image, taps, taps)


def extreme(raster: Array, reach: int, pick: np.ufunc) -> Array:
    """The least or the greatest, as `pick` has it, in the square that reaches so far from each pixel.

    >>> extreme(np.array([[0, 0, 5, 0, 0]]), 1, np.maximum)
    array([[0, 5, 5, 5, 0]])
    """
    result, covered = extend(raster, reach, 0, 1), 1
    while covered < 2 * reach + 1:
        stride = min(covered, 2 * reach + 1 - covered)
        result = pick(result[stride:], result[:-stride])
        result = pick(result[:, stride:], result[:, :-stride])
        covered += stride
    return result


def channel_mean(picture: Floats) -> Floats:
    """As `mean(axis=2)`, which is slow on so short an axis."""
    total: Floats = sum(picture[..., channel] for channel in range(1, picture.shape[2])) + picture[..., 0]
    mean: Floats = total / picture.shape[2]
    return mean


def differences(planes: Floats) -> tuple[Floats, Floats]:
    """The step from each pixel to the next, across and down, as (channels, rows, columns).

    Step `i` comes just before pixel `i`, so there is one more than there are pixels, and the outer two are 0.
    """
    planes = np.ascontiguousarray(planes)
    across, down = (np.diff(planes, axis=axis) for axis in (2, 1))
    return np.pad(across, ((0, 0), (0, 0), (1, 1))), np.pad(down, ((0, 0), (1, 1), (0, 0)))
