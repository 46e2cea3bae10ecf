"""Otsu's threshold: the cut that best splits a histogram in two (thesis 2.4)."""

import numpy as np

from erdlite.arrays import Array, Floats, Ints


def histogram(values: Array, bins: int = 256) -> tuple[Ints, Floats]:
    """Count the values in equal bins from the least to the greatest. Returns the counts and the bins' centres."""
    counts, borders = np.histogram(values.astype(np.float64), bins)
    return counts, (borders[:-1] + borders[1:]) / 2


def between_class_variance(counts: Ints, centres: Floats) -> Floats:
    """For a cut after each bin but the last, how far apart the two classes are, weighted by their sizes."""
    share = counts / counts.sum()
    below, moment = np.cumsum(share)[:-1], np.cumsum(share * centres)[:-1]
    mean = np.sum(share * centres)
    # This is w0 w1 (mean0 - mean1)², rearranged so that running sums give it for every cut at once.
    variance: Floats = (mean * below - moment) ** 2 / np.maximum(below * (1 - below), 1e-12)
    return variance


def otsu(values: Array, bins: int = 256) -> float:
    """The threshold that sets the two classes furthest apart. Values above it are the upper class.

    >>> 2 < otsu(np.array([1, 2, 2, 3, 8, 9, 9])) < 8
    True
    """
    if values.min() == values.max():
        return float(values.max())
    counts, centres = histogram(values, bins)
    return float(centres[np.argmax(between_class_variance(counts, centres))])
