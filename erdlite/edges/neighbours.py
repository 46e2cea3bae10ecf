"""The marked pixels of a mask as a graph: who is next to whom, and which pixels hang together."""

import numpy as np

from erdlite.arrays import Ints, Mask
from erdlite.edges.filters import extreme

#: The eight steps (dx, dy) round a pixel, from east through north. Even ones are straight, odd ones diagonal.
RING = ((1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1))


def find_neighbours(mask: Mask) -> Ints:
    """Number the marked pixels in reading order. Returns (8, n): each one's neighbour along each step, or -1."""
    rows, columns = np.nonzero(mask)
    number = np.full((mask.shape[0] + 2, mask.shape[1] + 2), -1, np.intp)
    number[rows + 1, columns + 1] = np.arange(len(rows))
    return np.stack([number[rows + 1 + dy, columns + 1 + dx] for dx, dy in RING])


def label_pieces(mask: Mask) -> Ints:
    """For each marked pixel in reading order, the number of the first pixel of its 8-connected piece."""
    onward = find_neighbours(mask)[:4]  # the other four steps are the same links, backwards
    step, one = np.nonzero(onward >= 0)
    return label_graph(onward.shape[1], one, onward[step, one])


def label_graph(count: int, one: Ints, other: Ints) -> Ints:
    """For each of `count` nodes, the first node that links from `one` to `other` connect it to."""
    label = np.arange(count)
    # Union-find for all links at once: hang the later root of each link on the earlier one, then shorten the paths.
    while len(one):
        label[np.maximum(one, other)] = np.minimum(one, other)
        while not np.array_equal(shorter := label[label], label):
            label = shorter
        apart = label[one] != label[other]
        one, other = label[one[apart]], label[other[apart]]
    return label


def grow(mask: Mask) -> Mask:
    """Mark the eight neighbours of every marked pixel too."""
    return extreme(mask, 1, np.maximum)
