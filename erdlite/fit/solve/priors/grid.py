"""The grid prior: a curve that runs along an edge drawn on the grid lies exactly on the border of the pixels."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.fit.network import Network
from erdlite.fit.structure.grid import PixelGrid

STIFFNESS = 1.0  #: of the spring to the border, as a share of how firmly the pixels hold the curve
ALIGNED = 0.9  #: the least cosine between a link and the border


def pull_to_grid(network: Network, grid: PixelGrid) -> tuple[Floats, Floats]:
    """For each end of each link, the weight of its spring, and how far to the link's left the border is."""
    directions, ends = network.directions[::2].repeat(2), network.points[network.origins]
    inner = ends + network.spans / 4  # an end at a corner belongs to the border that its link runs along
    weights, offsets = np.zeros(len(ends)), np.zeros(len(ends))
    for borders, across, along, facing in (
        (grid.upright, ends.real, inner.imag, -directions.imag),
        (grid.level.T, ends.imag, inner.real, directions.real),
    ):
        rows = np.clip(np.rint(along), 0, len(borders) - 1).astype(np.intp)
        columns = np.clip(np.rint(across + 0.5), 0, borders.shape[1] - 1).astype(np.intp)
        on_border = borders[rows, columns] & (np.abs(facing) > ALIGNED)
        weights[on_border], offsets[on_border] = STIFFNESS, (facing * (columns - 0.5 - across))[on_border]
    return weights, offsets
