"""Tracing in which every pixel stays a square."""

from collections import defaultdict

import numpy as np

from erdlite.arrays import Array, Picture
from erdlite.errors import LimitError
from erdlite.steps import Steps
from erdlite.vector.filling import fill_regions, frame_shape
from erdlite.vector.paints import opacities
from erdlite.vector.planar import PlanarMap
from erdlite.vector.regions.colouring import Ink, Regions
from erdlite.vector.regions.patches import Segmentation
from erdlite.vector.shapes import Shape

MOST_PATCHES = 100_000  #: resource limit; so many take about a minute, and make a file of several megabytes


def square_patches(picture: Picture) -> Segmentation:
    """The patches of exactly equal colour, at the 8 bits that a drawing holds."""
    keys = np.zeros(picture.shape[:2], np.int64)
    for channel in np.moveaxis(picture, 2, 0):  # finer than 8 bits, since colour is multiplied by alpha
        keys = keys << 16 | np.rint(channel * 256).astype(np.int64)
    patches = Segmentation.of_keys(keys, picture, picture, picture)
    if len(patches.areas) > MOST_PATCHES:
        raise LimitError(
            f"pixels would make {len(patches.areas):,} shapes of this picture, and the most is {MOST_PATCHES:,}; "
            "it is meant for pixel art"
        )
    return patches


def fill_squares(planar: PlanarMap, regions: Regions, *, stacked: bool) -> Steps[list[tuple[Shape, Ink]]]:
    """Cut-outs. If they are `stacked`, those of one colour are one shape, and the first colour lies under them all."""
    inked = yield from fill_regions(planar, regions, 0, stacked=False, strokes=False)
    if not stacked:
        return inked
    paths: dict[Ink, list[Array]] = defaultdict(list)
    for shape, ink in sorted(inked, key=lambda pair: not pair[1].is_background):
        paths[ink] += shape.paths
    merged = [(Shape(own, ink.shown), ink) for ink, own in paths.items()]
    if all(opacities(ink.shown).min() == 1 for ink in set(regions.inks)):
        merged[0] = frame_shape(planar.size, merged[0][1]), merged[0][1]
    return merged
