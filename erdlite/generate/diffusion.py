"""Points by error diffusion: Yang, Wernick and Brankov's ED method dithers a map of how much the picture bends."""

import numpy as np

from erdlite.arrays import Floats, Mask
from erdlite.steps import Step, Steps, within

TRIES = 6  #: the most passes that the search for a threshold makes
CLOSE_ENOUGH = 0.005  #: the search stops when the count is off by no more than this share


def diffuse_row(row: list[float], threshold: float) -> tuple[list[int], list[float]]:
    """Run along a row, marking each pixel that holds the threshold. Returns those, and the error left at each."""
    marked, errors, error = [], [], 0.0
    for x, value in enumerate(row):
        error = value + error * (7 / 16)
        if error >= threshold:
            marked.append(x)
            error -= 2 * threshold
        errors.append(error)
    return marked, errors


def diffuse(density: Floats, threshold: float) -> Steps[Mask]:
    """Floyd-Steinberg dithering, to and fro. Each mark uses up twice the threshold of density."""
    height, width = density.shape
    marks, from_above = np.zeros((height, width), np.bool_), np.zeros(width)
    for y in range(height):
        way = slice(None, None, -1 if y % 2 else 1)
        # Each pixel waits on the one before it, so this is the one loop over pixels that NumPy cannot take over.
        marked, errors = diffuse_row((density[y] + from_above)[way].tolist(), threshold)
        marks[y, way][marked] = True
        from_above = np.convolve(errors, [3 / 16, 5 / 16, 1 / 16])[1:-1][way]
        if (y + 1) % max(1, 200_000 // width) == 0:
            yield Step("Error diffusion", y / height)
    return marks


def diffuse_points(density: Floats, free: Mask, count: int) -> Steps[Floats]:
    """Exactly `count` of the free pixels, as (x, y), spread as the density says. So many must be free."""
    if count == 0:
        return np.empty((0, 2))
    density = np.where(free, density + 1e-3, 0)  # even a flat picture must take its points somewhere
    threshold = float(density.sum()) / (2 * count)
    # Marks come only once error has built up. A run-up over mirrored rows keeps the top from being bare.
    run_up = density[: density.size // count][::-1]
    longer = np.concatenate([run_up, density])
    for attempt in range(TRIES):
        marks = yield from within(attempt / TRIES, (attempt + 1) / TRIES, diffuse(longer, threshold))
        marks = marks[len(run_up) :] & free
        if abs(marks.sum() - count) <= CLOSE_ENOUGH * count:
            break
        threshold *= max(marks.sum() / count, 0.5)  # some density is lost over the border
    # The last few: drop the marks of least density, or add the densest other pixels.
    merit = np.where(free, density + marks * 2 * density.max(), -1).ravel()
    chosen = np.flatnonzero(merit >= np.partition(merit, -count)[-count])
    y, x = np.divmod(chosen[np.argsort(-merit[chosen], kind="stable")[:count]], density.shape[1])
    return np.stack([x, y], axis=1).astype(np.float64)
