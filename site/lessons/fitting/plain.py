"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array
from erdlite.edges.filters import gaussian


def photograph(ends: Array, width: int = 7, height: int = 5) -> Array:
    """The pixel means of a scene that is 200 above a tear and 40 below.

    ends are the tear's y at the left and right of the picture.
    """
    means = np.zeros((height, width))
    tops = np.arange(height) - 0.5
    for strip in range(100 * width):  # thin strips, 100 to a pixel
        y = ends[0] + (ends[1] - ends[0]) * (strip + 0.5) / (100 * width)
        light = np.clip(y - tops, 0, 1)  # each row's share above the tear
        means[:, strip // 100] += (40 + 160 * light) / 100
    return means


def gauss_newton(ends: Array, pixels: Array) -> Array:
    """One round. Slopes are found by nudging each unknown in turn."""
    means = photograph(ends)
    columns = []
    for nudge in 0.001 * np.eye(len(ends)):
        columns.append((photograph(ends + nudge) - means).ravel() / 0.001)
    J, r = np.column_stack(columns), (pixels - means).ravel()
    return ends + np.linalg.solve(J.T @ J, J.T @ r)


def fit_edge(pixels: Array) -> Array:
    """Guess from the steepest place in the outer columns, then polish."""
    steps = np.abs(np.diff(pixels, axis=0))
    ends = np.argmax(steps[:, [0, -1]], axis=0) + 0.5
    for _ in range(5):
        ends = gauss_newton(ends, pixels)
    return ends


def trust_in(residual: Array, roughness: Array) -> Array:
    """Both are sizes in levels, with one for each pixel.

    A smooth enlargement goes wrong where the picture is rough.
    So the mesh is trusted if its own error is small beside that.
    """
    mesh_error = gaussian(residual**2, 1.5)
    smooth_error = gaussian(roughness**2, 1.5) + 2  # never 0
    # The mesh was fitted to these very pixels, so its residual
    # understates its true error. This factor, found by trial,
    # makes up for that. The trust is 1/2 where the residual is
    # a seventh of the roughness, since 7 * 7 is about 50.
    caution = 50
    return 1 / (1 + caution * mesh_error / smooth_error)
