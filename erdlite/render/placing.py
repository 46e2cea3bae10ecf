"""Where source points fall among the output pixels."""

import numpy as np

from erdlite.arrays import Array
from erdlite.view import View

#: Lattice meshes put edges exactly through pixel centres, where rounding would choose the side, and not always the
#: same way twice. So centres are tested a hair's breadth off, in a direction that no edge has.
NUDGE = 2e-7 + 2e-7j / np.pi


def place(points: Array, view: View) -> Array:
    """Complex source points as complex points of the whole output, less the nudge."""
    (xx, xy, dx), (yx, yy, dy) = view.matrix
    x, y = points.real, points.imag
    placed = np.empty_like(points)
    placed.real = xx * x + xy * y + (dx - NUDGE.real)
    placed.imag = yx * x + yy * y + (dy - NUDGE.imag)
    return placed


def handedness(view: View) -> int:
    """1, or -1 for a view that mirrors."""
    (xx, xy, _), (yx, yy, _) = view.matrix
    return 1 if xx * yy > xy * yx else -1
