"""Thinning to lines one pixel wide: Guo and Hall, "Parallel Thinning with Two-Subiteration Algorithms"."""

import numpy as np

from erdlite.arrays import Mask
from erdlite.edges.neighbours import RING


def spare(ring: Mask) -> Mask:
    """Whether each pixel can go, given its (8, n) neighbours in the order of `RING`."""
    straight, diagonal = ring[0::2], ring[1::2]
    next_straight = np.roll(straight, -1, axis=0)
    one_piece = (~straight & (diagonal | next_straight)).sum(axis=0) == 1  # so taking it away cuts nothing
    crowd = np.minimum((straight | diagonal).sum(axis=0), (diagonal | next_straight).sum(axis=0))
    exposed = ~((ring[1] | ring[2] | ~ring[7]) & ring[0])  # on the side that is being peeled
    result: Mask = one_piece & (crowd >= 2) & (crowd <= 3) & exposed  # a crowd of one is the end of a line
    return result


def thin(mask: Mask) -> Mask:
    """Peel pixels from alternate sides until none can go without cutting or shortening a line."""
    padded = np.pad(mask, 1)
    rows, columns = np.nonzero(padded)
    while True:
        before = len(rows)
        for steps in (RING, RING[4:] + RING[:4]):
            gone = spare(np.stack([padded[rows + dy, columns + dx] for dx, dy in steps]))
            padded[rows[gone], columns[gone]] = False
            rows, columns = rows[~gone], columns[~gone]
        if len(rows) == before:
            return padded[1:-1, 1:-1]
