"""The lesson's ideas in plain code. tests/figures/test_plain.py holds each against the package."""

# To spare the reader, results are not given annotated names before they are returned.
# mypy: disable-error-code="no-any-return"

import numpy as np

from erdlite.arrays import Array
from erdlite.edges.neighbours import grow
from erdlite.edges.sampling import bilinear


def gradient_at(picture: Array, x: int, y: int) -> tuple[float, float]:
    weights = np.array([[-1, 0, 1], [-2, 0, 2], [-1, 0, 1]]) / 8
    block = picture[y - 1 : y + 2, x - 1 : x + 2]
    across = (weights * block).sum()
    down = (weights.T * block).sum()
    return across, down


def blur_row(row: Array, sigma: float) -> Array:
    places = np.arange(len(row))
    blurred = np.zeros(len(row))
    for x in places:
        weights = np.exp(-((places - x) ** 2) / (2 * sigma**2))
        blurred[x] = (weights * row).sum() / weights.sum()
    return blurred


def is_crest(slopes: Array, x: int, y: int, dx: float, dy: float) -> bool:
    """(dx, dy) is the gradient. bilinear reads between pixels."""
    reach = max(abs(dx), abs(dy))  # step to the ring of neighbours
    step = np.array([dx, dy]) / reach
    ahead = bilinear(slopes, x + step[0], y + step[1])
    behind = bilinear(slopes, x - step[0], y - step[1])
    return slopes[y, x] > ahead and slopes[y, x] >= behind


def score(values: Array, cut: float) -> float:
    lower, upper = values[values <= cut], values[values > cut]
    w0, w1 = lower.size / values.size, upper.size / values.size
    return w0 * w1 * (upper.mean() - lower.mean()) ** 2


def best_cut(values: Array) -> float:
    cuts = np.unique(values)[:-1]  # each leaves something above it
    return max(cuts, key=lambda cut: score(values, cut))


def spread(ridges: Array, low: float, high: float) -> Array:
    """As in the figure. grow adds each pixel's eight neighbours."""
    kept = ridges > high
    while True:
        more = grow(kept) & (ridges > low)
        if (more == kept).all():
            return kept
        kept = more


def usan_area(picture: Array, x: int, y: int) -> float:
    area = 0.0
    for v in range(-3, 4):
        for u in range(-3, 4):
            if u * u + v * v <= 10:  # the disc of 37 pixels
                difference = picture[y + v, x + u] - picture[y, x]
                # Near 1 within 27 levels, and near 0 beyond.
                area += np.exp(-((difference / 27) ** 6))
    return area
