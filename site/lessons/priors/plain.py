"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

from collections import Counter

import numpy as np

from erdlite.arrays import Array


def likeliest_line(dip: float, expected: float, weight: float) -> tuple[float, float]:
    """Try every width and contrast. dip is how much darker the pixels are."""
    offers = []
    for width in np.arange(1, 101) / 100:
        for contrast in range(256):
            data = (dip - width * contrast) ** 2
            prior = weight * (contrast - expected) ** 2
            offers.append((data + prior, width, contrast))
    return min(offers)[1:]


def find_inks(picture: Array) -> Array:
    """The colours of the flat places, with the commonest first."""
    flat: Counter[tuple[float, ...]] = Counter()
    for y in range(len(picture) - 1):
        for x in range(picture.shape[1] - 1):
            block = picture[y : y + 2, x : x + 2]
            if np.abs(block - picture[y, x]).max() <= 2:  # so it is not mixed
                flat[tuple(picture[y, x])] += 1
    inks: list[Array] = []
    for colour, _ in flat.most_common():
        if all(np.abs(ink - colour).max() > 30 for ink in inks):
            inks.append(np.array(colour))
    return np.array(inks)


def measure_line(coverage: Array) -> tuple[float, float]:
    """The two sides of a line, from a row of coverages across it."""
    width = coverage.sum()
    middle = (coverage * np.arange(len(coverage))).sum() / width
    return middle - width / 2, middle + width / 2


def steady_widths(measured: Array, weight: float) -> Array:
    n = len(measured)
    D = np.zeros((n - 1, n))  # one row for each pair of neighbours
    for i in range(n - 1):
        D[i, i], D[i, i + 1] = -1, 1
    # The normal equations. The data's own matrix is the identity.
    return np.linalg.solve(np.eye(n) + weight * D.T @ D, measured)


def mixed_share(picture: Array) -> float:
    """Of the 2 × 2 blocks on slanted edges, how many hold a third grey."""
    mixed = []
    for y in range(len(picture) - 1):
        for x in range(picture.shape[1] - 1):
            block = picture[y : y + 2, x : x + 2]
            across = np.abs(block[:, 1] - block[:, 0]).max()
            down = np.abs(block[1] - block[0]).max()
            if across > 20 and down > 20:
                mixed.append(len(np.unique(block)) > 2)
    return sum(mixed) / max(len(mixed), 1)
