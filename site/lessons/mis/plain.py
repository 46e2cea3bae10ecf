"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array


def banned(edges: Array) -> Array:
    """The pale band. Growing a mask like this is called dilation."""
    band = np.zeros_like(edges)
    for y, x in np.argwhere(edges):
        band[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2] = True
    return band
