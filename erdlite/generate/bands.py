"""Filtering a large picture a band of rows at a time, so that the work can be cancelled between bands."""

from collections.abc import Callable

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.steps import Step, Steps

BAND_PIXELS = 1 << 17


def in_bands(name: str, work: Callable[[Picture], Floats], picture: Picture, reach: int) -> Steps[Floats]:
    """Give what `work(picture)` would, if no row of its result depends on rows more than `reach` away."""
    height, width = picture.shape[:2]
    rows = max(BAND_PIXELS // width, 4 * reach)
    parts = []
    for top in range(0, height, rows):
        above = min(top, reach)
        parts.append(work(picture[top - above : top + rows + reach])[above : above + rows])
        yield Step(name, min(1, (top + rows) / height))
    return np.concatenate(parts)
