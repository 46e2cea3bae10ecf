"""Thinning to lines one pixel wide: Guo and Hall, "Parallel Thinning with Two-Subiteration Algorithms"."""

import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.edges.neighbours import RING


def spare(ring: Mask) -> Mask:
    """Whether each pixel can go, given its (8, n) neighbours in the order of `RING`."""
    straight, diagonal = ring[0::2], ring[1::2]
    next_straight = np.roll(straight, -1, axis=0)
    one_piece = (~straight & (diagonal | next_straight)).sum(axis=0) == 1  # so taking it away cuts nothing
    crowd = np.minimum((straight | diagonal).sum(axis=0), (diagonal | next_straight).sum(axis=0))
    result: Mask = one_piece & (crowd >= 2) & (crowd <= 3)  # a crowd of one is the end of a line
    return result


def thin(mask: Mask) -> Mask:
    """Peel pixels from alternate sides until none can go without cutting or shortening a line."""
    padded = np.pad(mask, 1)
    rows, columns = np.nonzero(padded)
    while True:
        before = len(rows)
        for steps in (RING, RING[4:] + RING[:4]):
            ring = np.stack([padded[rows + dy, columns + dx] for dx, dy in steps])
            covered = (ring[1] | ring[2] | ~ring[7]) & ring[0]  # on the side that is being peeled
            gone = spare(ring) & ~covered
            padded[rows[gone], columns[gone]] = False
            rows, columns = rows[~gone], columns[~gone]
        if len(rows) == before:
            return padded[1:-1, 1:-1]


def thin_weakest_first(strength: Floats) -> Mask:
    """Thin the pixels whose strength is above 0, taking the weaker wherever there is a choice.

    A slanting ridge is a staircase two pixels thick. `thin` alone always peels it from the same side, which moves
    an outline by about an eighth of a pixel.
    """
    padded = np.pad(strength > 0, 1)
    rows, columns = np.nonzero(padded)
    rivals = np.full(padded.shape, np.inf, np.float32)
    while len(rows):
        can_go = spare(np.stack([padded[rows + dy, columns + dx] for dx, dy in RING]))
        rivals[rows, columns] = np.where(can_go, strength[rows - 1, columns - 1], np.inf)
        rows, columns = rows[can_go], columns[can_go]
        # Two pixels that share a side never go at once: each may be spare only because the other is there.
        gone = np.all([rivals[rows, columns] < rivals[rows + dy, columns + dx] for dx, dy in RING[::2]], axis=0)
        if not gone.any():
            break
        padded[rows[gone], columns[gone]], rivals[rows[gone], columns[gone]] = False, np.inf
        rows, columns = rows[~gone], columns[~gone]
    return thin(padded[1:-1, 1:-1])
