"""Curves from coverage: the line at which a field of ink is half way between its two values (marching squares)."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extreme
from erdlite.fit.network import Network
from erdlite.fit.plane import reduced, sample
from erdlite.fit.refine.remesh import thin
from erdlite.fit.structure.inks import Inks
from erdlite.restore.phase_field import FINE

LOWEST = 0.2  #: a stroke too thin to reach 1 is cut at half its height, but not under this level
LOWEST_IN_NOISE = 0.45  #: in a noisy picture, a faint bump is more likely noise than a stroke
LONGEST, TOLERANCE = 1.7, 0.1  #: of the links that are left, in pixels


def find_contours(field: Floats, inks: Inks, noisy: bool = False) -> Network:
    """The outlines in the fine part of the picture, with an ink on each side."""
    lowest = LOWEST_IN_NOISE if noisy else LOWEST
    level = np.clip((extreme(field, 2, np.minimum) + extreme(field, 2, np.maximum)) / 2, lowest, 1 - lowest)
    heights = np.pad(field - level, ((0, 1), (0, 1)), "edge")
    above, stride = heights > 0, heights.shape[1]
    crossed = (
        (above[:-1, :-1] != above[1:, 1:]) | (above[:-1, 1:] != above[1:, :-1]) | (above[:-1, :-1] != above[1:, :-1])
    )
    rows, columns = np.nonzero(crossed[:-1, :-1])
    wanted = inks.fine[(rows + 1) // FINE, (columns + 1) // FINE] & inks.fine[rows // FINE, columns // FINE]
    corners = (rows * stride + columns)[wanted, None] + np.array([0, 1, stride + 1, stride])  # round each cell

    # A link runs from a side of its cell that leaves the light ink to the next side that enters it, or in a saddle
    # whose middle is dark, to the one before. A side is numbered by its first sample and by whether it is upright.
    light = above.ravel()[corners]
    cell, leaving = np.nonzero(light & ~np.roll(light, -1, axis=1))
    enters = (~light & np.roll(light, -1, axis=1))[cell[:, None], (leaving[:, None] + np.arange(4)) % 4]
    dark_middle = heights.ravel()[corners].sum(axis=1)[cell] < 0
    entering = (leaving + np.where(dark_middle & enters[:, 3], 3, enters.argmax(axis=1))) % 4
    sides = 2 * corners[:, [0, 1, 3, 0]] + [0, 1, 0, 1]
    used, links = np.unique(np.stack([sides[cell, leaving], sides[cell, entering]], axis=1), return_inverse=True)
    first, upright = np.divmod(used, 2)
    here, there = heights.ravel()[first], heights.ravel()[first + np.where(upright, stride, 1)]
    points = (
        first % stride + 1j * (first // stride) + np.clip(here / (here - there), 0.02, 0.98) * np.where(upright, 1j, 1)
    )
    points, links = reduced(points, FINE), links.reshape(-1, 2)

    middles = points[links].mean(axis=1)
    network = Network(points, links, np.stack([sample(inks.light, middles), sample(inks.dark, middles)], axis=1))
    for _ in range(4):
        network = thin(network, LONGEST, TOLERANCE)
    return network
