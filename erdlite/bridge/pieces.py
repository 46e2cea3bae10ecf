"""Working on a piece of a source in place of the whole."""

import math

import numpy as np

from erdlite.view import View


def piece_under(view: View, size: tuple[int, int], margin: int = 0) -> tuple[slice, slice, View]:
    """The rows and columns that an upright view covers in a source of `size`, and the same view of those alone."""
    spans = []
    for centres, factor, side in zip(view.source_axes(), view.factors, size, strict=True):
        reach = 0.5 / factor + margin
        spans.append(slice(max(math.floor(centres[0] - reach), 0), min(math.ceil(centres[-1] + reach) + 1, side)))
    columns, rows = spans
    matrix = np.column_stack([view.matrix[:, :2], view.matrix @ (columns.start, rows.start, 1)])
    return rows, columns, View(view.width, view.height, matrix, view.left, view.top)
