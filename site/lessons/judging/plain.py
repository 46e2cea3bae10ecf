"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array
from erdlite.edges.gradients import sobel


def psnr(truth: Array, result: Array) -> float:
    """Both are floats, from 0 to 255."""
    mean_squared_error = ((truth - result) ** 2).mean()
    return 10 * np.log10(255**2 / mean_squared_error)


def window_ssim(x: Array, y: Array) -> float:
    """Both are 11 × 11. Pixels near the middle count for more."""
    bell = np.exp(-(np.arange(-5, 6) ** 2) / (2 * 1.5**2))
    w = np.outer(bell, bell) / bell.sum() ** 2
    mean_x, mean_y = (w * x).sum(), (w * y).sum()
    dx, dy = x - mean_x, y - mean_y
    c1, c2 = (0.01 * 255) ** 2, (0.03 * 255) ** 2
    bright = (2 * mean_x * mean_y + c1) / (mean_x**2 + mean_y**2 + c1)
    alike = (2 * (w * dx * dy).sum() + c2) / ((w * (dx**2 + dy**2)).sum() + c2)
    return bright * alike


def edge_total(picture: Array) -> float:
    slopes = sobel(picture).magnitude
    is_edge = slopes >= slopes.mean() + slopes.std()
    return slopes[is_edge].sum()


def pee(truth: Array, result: Array) -> float:
    return 100 * (1 - edge_total(result) / edge_total(truth))
