"""Finding the parts of a picture in which a pixel is a colour and not a mean: 1-bit text, patterns and codes."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture, sum_by
from erdlite.edges.filters import extreme
from erdlite.edges.neighbours import label_graph
from erdlite.restore.evidence.pixel_art import FEWEST_CORNERS, STEP, find_corners, keys_of, mixing_at_corners

# All were tuned on bar codes, 2D codes, 1-bit text, icons and charts.
CODE_BALANCE = 0.33  #: a code has at least this share of each colour
CODE_CHANGES = 0.3  #: and it changes colour at this share of its pixels, along each axis
CODE_DEPTH = 0.35  #: or else this share of it lies deep among edges, which along a lone outline nothing does
HARD_CORNER_SHARE = 0.2  #: 1-bit artwork has at least this many hard corners for each change of colour
SMOOTHED_MIXING = 0.74  #: a smoothed part has at least this mean mixing at its corners
SMOOTHED_HARDNESS = 0.25  #: and at most this share of them are hard
DIAGONAL_SHARE = 0.25  #: and at least this share of its changes lie on each diagonal


@dataclass(frozen=True, eq=False)
class PointSamples:
    where: Mask  #: the pixels that must keep their colours, with a margin
    square: Mask  #: those of them that must stay square too


def find_point_samples(picture: Picture, *, aliased: bool = False) -> PointSamples | None:
    """The parts in just two colours, with nothing between them. These can be told even in the middle of a photo.

    In an `aliased` picture, every such part with a hard corner counts.
    """
    if min(picture.shape[:2]) < 2:
        return None
    keys = keys_of(picture)
    _, hard = find_corners(picture, keys)
    if hard.sum() < FEWEST_CORNERS:
        return None
    low, high = extreme(keys, 2, np.minimum), extreme(keys, 2, np.maximum)
    steps = np.abs(np.diff(keys, axis=1, append=keys[:, -1:])), np.abs(np.diff(keys, axis=0, append=keys[-1:]))
    third = (keys != extreme(keys, 1, np.minimum)) & (keys != extreme(keys, 1, np.maximum))
    uneven = [extreme(np.where(step > 0, step, np.inf), 1, np.minimum) < high - low for step in steps]
    two_colours = ~extreme(third, 1, np.maximum) & ~uneven[0] & ~uneven[1] & (high - low > STEP)
    parts = _label(two_colours)

    def count(pixels: Mask) -> Floats:
        """In each part."""
        return sum_by(parts.ravel(), pixels.ravel(), int(parts.max()) + 1)

    changes, dark, sizes = count(steps[0] > 0) + count(steps[1] > 0), count(keys == low), count(two_colours)
    is_busy = (changes > 2 * CODE_CHANGES * sizes) | (count(extreme(two_colours, 3, np.minimum)) > CODE_DEPTH * sizes)
    is_code = (np.minimum(dark, sizes - dark) > CODE_BALANCE * sizes) & is_busy
    # Boxes on the grid have hard corners too, but few. So has a smoothed line at 45°, but it keeps to one direction.
    rising, falling = (
        count(np.pad(a != b, (0, 1))) for a, b in ((keys[1:, :-1], keys[:-1, 1:]), (keys[1:, 1:], keys[:-1, :-1]))
    )
    turns = np.minimum(rising, falling) > DIAGONAL_SHARE * (rising + falling)
    is_drawn = (count(hard) > HARD_CORNER_SHARE * changes) & turns
    wanted = (count(hard) >= FEWEST_CORNERS) & (is_code | is_drawn | aliased)
    wanted[0] = False
    where = extreme(wanted[parts], 2, np.maximum)
    return PointSamples(where, extreme((wanted & is_code)[parts], 2, np.maximum)) if where.any() else None


def find_smoothed_parts(picture: Picture) -> Mask:
    """In pixel art, the separate things that were drawn with smoothing, such as the labels of a diagram."""
    keys = keys_of(picture)
    parts = _label(extreme(keys, 1, np.maximum) != extreme(keys, 1, np.minimum))
    (slanted, mixing), hard = mixing_at_corners(picture), find_corners(picture, keys)[1][:-1, :-1]
    corners, mixed, hard_ones = (
        np.bincount(parts[:-1, :-1][slanted], each[slanted], parts.max() + 1) for each in (slanted, mixing, hard)
    )
    smoothed: Mask = (
        (corners > FEWEST_CORNERS) & (mixed > SMOOTHED_MIXING * corners) & (hard_ones < SMOOTHED_HARDNESS * corners)
    )[parts]
    return smoothed


def _label(mask: Mask) -> Ints:
    """A number from 1 up for each connected part, and 0 outside them."""
    numbers = np.where(mask, np.cumsum(mask).reshape(mask.shape), 0)
    across, down = mask[:, 1:] & mask[:, :-1], mask[1:] & mask[:-1]
    one = np.concatenate([numbers[:, 1:][across], numbers[1:][down]])
    other = np.concatenate([numbers[:, :-1][across], numbers[:-1][down]])
    return label_graph(int(mask.sum()) + 1, one, other)[numbers]
