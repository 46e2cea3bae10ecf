"""What the pixels say of the borders: which way each link should move for the drawing's pixel means to be the input."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Picture, sum_by
from erdlite.mesh.predicates import as_pairs
from erdlite.render.coverage import cut_at_pixels
from erdlite.vector.paints import Flat, Paint, power
from erdlite.view import View

MESH_WEIGHT = 60.0  #: levels²; a border of this squared contrast follows the pixels and the mesh equally; tuned
RESIDUAL_WEIGHT = 30.0  #: the mesh's weight grows by this times the error that no move could remove; tuned


class PaintTable:
    """The colour of any region at any place."""

    def __init__(self, paints: list[Paint]) -> None:
        self.count = len(paints)
        self.flat = np.array([paint.colours[0] for paint in (*paints, paints[0])])
        self.shaded = {region: paint for region, paint in enumerate(paints) if not isinstance(paint, Flat)}

    def at(self, regions: Ints, points: Array) -> Floats:
        colours: Floats = self.flat[regions]
        for region, gradient in self.shaded.items():
            inside = np.flatnonzero(regions == region)
            colours[inside] = gradient.at(points[inside])
        return colours


@dataclass(frozen=True, eq=False)
class Evidence:
    """For each link. Moving it by d into its first region changes the squared error by weight × d² − 2 × force × d."""

    forces: Floats
    weights: Floats
    doubts: Floats  #: a weight for leaving it be, which grows with the error in its pixels that no move could mend

    def first(self, count: int) -> "Evidence":
        return Evidence(self.forces[:count], self.weights[:count], self.doubts[:count])


def weigh_links(starts: Array, ends: Array, sides: Ints, table: PaintTable, pixels: Picture) -> Evidence:
    """The links must close round every region. `sides`, (2, n), has the region at 1j × direction, and the other."""
    height, width, channels = pixels.shape
    starts, ends = (as_pairs(end).clip(1e-5, (width - 1e-5, height - 1e-5)) - 0.5 for end in (starts, ends))
    pieces = cut_at_pixels(starts, ends, View.scaled((width, height), 1))
    link, share = pieces.segment, pieces.leave - pieces.enter
    steps = (ends - starts)[link]
    lengths, rise = np.hypot(*steps.T) * share, -steps[:, 1] * share
    column = pieces.pixel % width
    on_right = column + 0.5 - (starts[link, 0] + steps[:, 0] * (pieces.enter + pieces.leave) / 2)

    # As in a font rasteriser: along a row, a region's coverage is the running sum of the heights of its borders.
    keys = (sides[:, link].astype(np.int64) * (width * height) + pieces.pixel).ravel()
    keys, cell = np.unique(keys, return_inverse=True)
    rises = sum_by(cell, np.concatenate([rise, -rise]), len(keys))
    coverage = np.cumsum(rises) - rises + sum_by(cell, np.concatenate([rise * on_right, -rise * on_right]), len(keys))
    region, place = (part.astype(np.intp) for part in np.divmod(keys, width * height))
    coverage[region == table.count] = 0
    colours = table.at(region, place % width + 0.5 + 1j * (place // width + 0.5))
    touched, pixel = np.unique(place, return_inverse=True)
    residual = pixels.reshape(-1, channels)[touched] - sum_by(pixel, colours * coverage[:, None], len(touched))

    own, other = cell.reshape(2, -1)
    jumps = (colours[other] - colours[own]) * (sides.max(axis=0) < table.count)[link, None]
    pixel, contrast = pixel[own], np.sqrt(power(jumps))
    agreement = (jumps * residual[pixel]).mean(axis=1)
    # Each link allows for all the others in its pixel moving too, as in SART, so that together they do not overshoot.
    crowd = sum_by(pixel, contrast * lengths, len(touched))[pixel]
    rest = np.maximum(power(residual)[pixel] - (agreement / (contrast + 1e-6)) ** 2, 0)
    terms = agreement, contrast * crowd, MESH_WEIGHT + RESIDUAL_WEIGHT * rest
    return Evidence(*(sum_by(link, term * lengths, len(starts)) for term in terms))
