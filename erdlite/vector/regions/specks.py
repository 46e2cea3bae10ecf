"""Leaving out dust: shapes and holes that are too small to matter."""

from collections import Counter

import numpy as np

from erdlite.arrays import Floats
from erdlite.vector.regions.colouring import Ink, Regions
from erdlite.vector.regions.patches import neighbour_lists


def region_boxes(regions: Regions) -> Floats:
    """(regions, 4): the left, top, right and bottom of each, in pixels."""
    labels = regions.labels
    opens = np.ones(labels.shape, np.bool_)
    opens[:, 1:] = labels[:, 1:] != labels[:, :-1]
    starts = np.flatnonzero(opens)
    rows, columns = np.divmod(starts, labels.shape[1])
    # The right and the bottom are negated, so that all four are least values.
    runs = np.stack([columns, rows, -columns - np.diff(starts, append=labels.size), -rows - 1], axis=1)
    boxes = np.full((len(regions.inks), 4), np.inf)
    np.minimum.at(boxes, labels.ravel()[starts], runs)
    return np.asarray(np.abs(boxes) / regions.factor)


def despeckle(regions: Regions, side: float) -> Regions:
    """Each region that fits in a square of this side, in pixels, joins the one that it has most border with."""
    while True:
        boxes = region_boxes(regions)
        sides = (boxes[:, 2:] - boxes[:, :2]).max(axis=1)
        small = sides <= side + 1e-6
        small[sides.argmax()] = False  # something must be left to join
        if not small.any():
            return regions
        inks, neighbours = list(regions.inks), neighbour_lists(regions.pairs, regions.lengths, len(sides))
        for speck in np.flatnonzero(small).tolist():
            borders = Counter[Ink]()
            for other, length in neighbours[speck]:
                if not small[other]:
                    borders[inks[other]] += length  # type: ignore[assignment]
            if borders:  # one that lies among other specks waits for the next round
                inks[speck] = borders.most_common(1)[0][0]
        regions = regions.with_inks(inks)
