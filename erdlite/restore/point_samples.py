"""Finding point samples: pixel art, 1-bit text, patterns and codes, in which a pixel is a colour and not a mean.

They show at the corners of slanted edges. Smoothing leaves mixtures there, each a little unlike its neighbours.
A picture that was made pixel by pixel repeats its colours exactly, and has nothing between them.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture, sum_by
from erdlite.edges.filters import channel_mean, extreme
from erdlite.edges.neighbours import label_graph
from erdlite.pixels import has_alpha

STEP = 20.0  #: in levels: a corner counts if the picture changes so much along both axes
HARD = 0.55  #: a picture is point samples if this share of its corners are hard
SHADED, SHADED_THIN = 0.06, 0.36  #: or this share, as in a sprite with a soft shadow, if so much of it is fine detail
SOFTENED, STAIRS = 0.35, 30  #: and its outline has so many stairs, with a mixture on under this share of them
FEWEST = 8  #: hard corners, or it may be chance
THIN = 0.12  #: in an aliased drawing of large shapes, fewer of the pixels at edges than this share are fine detail
BALANCED, BUSY = 0.33, 0.3  #: a code has at least so much of each colour, and changes at so many of its pixels
SOLID = 0.35  #: or else this share of it lies deep among edges, which along a lone outline nothing does
#: A part has so many hard corners for each step, and this share of its steps on each diagonal.
CORNERED, TURNING = 0.2, 0.25
SURELY, BARE = 0.42, 0.2  #: shares of hard corners and of softened stairs that no reduced palette comes to
SPRITE, TILE = 64 * 64, (8 * 8, 32 * 32)  #: their sizes, in pixels
TILE_COLOURS, PEAKS = 24, 0.12  #: the most in a tile, and the least share of its pixels that stand out in a row


@dataclass(frozen=True, eq=False)
class PointSamples:
    where: Mask  #: the pixels that must keep their colours, with a margin
    square: Mask  #: those of them that must stay square too


def find_point_samples(picture: Picture, *, aliased: bool) -> PointSamples | None:
    """If the picture is an `aliased` drawing, its large shapes are left to the fit, which rounds them better."""
    if min(picture.shape[:2]) < 2:
        return None
    keys = _keys(picture)
    slanted, hard = _corners(picture, keys)
    where = np.full(keys.shape, _is_game_art(picture, keys))
    if hard.sum() < FEWEST:
        return PointSamples(where, ~where) if where.any() else None
    edges = extreme(keys, 1, np.maximum) != extreme(keys, 1, np.minimum)
    thin = _is_thin(picture)
    hardness, fineness = hard.sum() / slanted.sum(), thin.sum() / edges.sum()
    if (hardness > HARD and (fineness > THIN or not aliased)) or (hardness > SHADED and fineness > SHADED_THIN):
        stairs, softened = _count_stairs(picture, keys)
        where |= softened <= SOFTENED * stairs and (hardness > HARD or stairs >= STAIRS)

    # Two colours with nothing between them can be told even in the middle of a photo.
    low, high = extreme(keys, 2, np.minimum), extreme(keys, 2, np.maximum)
    steps = np.abs(np.diff(keys, axis=1, append=keys[:, -1:])), np.abs(np.diff(keys, axis=0, append=keys[-1:]))
    third = (keys != extreme(keys, 1, np.minimum)) & (keys != extreme(keys, 1, np.maximum))
    uneven = [extreme(np.where(step > 0, step, np.inf), 1, np.minimum) < high - low for step in steps]
    inner = ~extreme(third, 1, np.maximum) & ~uneven[0] & ~uneven[1] & (high - low > STEP)
    parts = _label(inner)
    count = int(parts.max()) + 1

    def each(values: Mask) -> Floats:
        return sum_by(parts.ravel(), values.ravel(), count)

    changes = each(steps[0] > 0) + each(steps[1] > 0)
    dark, sizes = each(keys == low), each(inner)
    is_busy = (changes > 2 * BUSY * sizes) | (each(extreme(inner, 3, np.minimum)) > SOLID * sizes)
    is_code = (np.minimum(dark, sizes - dark) > BALANCED * sizes) & is_busy
    # Boxes on the grid have hard corners too, but few. So has a smoothed line at 45°, but it keeps to one direction.
    rising, falling = keys[1:, :-1] != keys[:-1, 1:], keys[1:, 1:] != keys[:-1, :-1]
    rising, falling = each(np.pad(rising, (0, 1))), each(np.pad(falling, (0, 1)))
    is_drawn = (each(hard) > CORNERED * changes) & (np.minimum(rising, falling) > TURNING * (rising + falling))
    wanted = (each(hard) >= FEWEST) & (is_code | is_drawn & ((each(thin) >= THIN * each(edges)) | (not aliased)))
    wanted[0] = False
    where |= extreme(wanted[parts], 2, np.maximum)
    return PointSamples(where, extreme((wanted & is_code)[parts], 2, np.maximum)) if where.any() else None


def is_surely_pixel_art(picture: Picture) -> bool:
    """Beyond doubt, so that its few colours, its dither or its grain are the artist's own and no wear."""
    keys = _keys(picture)
    (slanted, hard), (stairs, softened) = _corners(picture, keys), _count_stairs(picture, keys)
    return _is_game_art(picture, keys) or bool(hard.sum() > SURELY * slanted.sum() and softened <= BARE * stairs)


def _keys(picture: Picture) -> Floats:
    """A number for each pixel, equal only for equal colours."""
    keys: Floats = picture @ np.array([1, 2**0.5, 3**0.5, 5**0.5])[: picture.shape[2]]
    return keys


def _is_game_art(picture: Picture, keys: Floats) -> bool:
    """A sprite or a tile may have too few corners to judge by. But a sprite is cut out with no partial alpha, and
    a tile has few colours though hardly any of it is flat.
    """
    if keys.size <= SPRITE and has_alpha(picture):
        solid, clear = picture[..., -1] == 255, picture[..., -1] == 0
        corners = np.diff(np.diff(solid, axis=0), axis=1).sum()
        if corners >= FEWEST and (solid | clear).all():
            return True
    if not TILE[0] <= keys.size <= TILE[1] or len(np.unique(keys)) > min(TILE_COLOURS, keys.size / 8):
        return False
    changes = (keys[1:, 1:] != keys[1:, :-1]) & (keys[1:, 1:] != keys[:-1, 1:])
    peaks = [np.mean(steps[1:] * steps[:-1] < 0) for steps in (np.diff(keys, axis=0), np.diff(keys.T, axis=0))]
    return bool(changes.mean() > BUSY and min(peaks) > PEAKS)


def _corners(picture: Picture, keys: Floats) -> tuple[Mask, Mask]:
    """Which blocks of 2×2 pixels, each named by its first, are on a slanted edge, and which of those are hard."""
    across, down = (channel_mean(np.diff(picture, axis=axis) ** 2) > STEP**2 for axis in (1, 0))
    rows, columns = np.nonzero((across[1:] | across[:-1]) & (down[:, 1:] | down[:, :-1]))
    padded, hard = np.pad(keys, 1, constant_values=-1), np.ones(len(rows), np.bool_)
    around = np.lib.stride_tricks.sliding_window_view(padded, (3, 3))
    block = [(rows + row, columns + column) for row in (0, 1) for column in (0, 1)]
    for pixels in block:
        hard &= (around[pixels] == keys[pixels][:, None, None]).sum(axis=(1, 2)) > 1
    # A smoothed edge at 45° repeats its mixture too. But that lies between the colours on its two sides.
    wide = np.pad(picture, ((1, 1), (1, 1), (0, 0)), "edge")
    for row, column in block:
        here, mixed = wide[row + 1, column + 1], np.ones(len(rows), np.bool_)
        for before, after in (
            (wide[row, column + 1], wide[row + 2, column + 1]),
            (wide[row + 1, column], wide[row + 1, column + 2]),
        ):
            mixed &= ((here - before) * (after - here)).sum(axis=1) > 0.05 * ((after - before) ** 2).sum(axis=1) + 1
        hard &= ~mixed
    found = np.zeros((2, *keys.shape), np.bool_)
    found[0, rows, columns], found[1, rows, columns] = True, hard
    return found[0], found[1]


def _count_stairs(picture: Picture, keys: Floats) -> tuple[int, int]:
    """The steps of outlines against flat ground, and those of them that carry on into the next pixel."""
    stairs = softened = 0
    for turn in range(4):
        turned, colours = np.rot90(keys, turn), np.rot90(picture, turn)
        ground = turned[1:-1, 1:-2]
        on_stair = (turned[1:-1, :-3] == ground) & ((turned[:-2, 2:-1] == ground) != (turned[2:, 2:-1] == ground))
        rows, columns = np.nonzero(on_stair & (turned[1:-1, 2:-1] != ground))
        step, following = np.diff([colours[rows + 1, columns + offset] for offset in (1, 2, 3)], axis=0)
        strong = (squares := (step**2).mean(axis=1)) > (STEP / 2) ** 2
        stairs += int(strong.sum())
        softened += int((strong & ((step * following).mean(axis=1) > 0.3 * squares)).sum())
    return stairs, softened


def _is_thin(picture: Picture) -> Mask:
    """The pixels that belong to no block of 2×2 with about one colour."""
    across, down = (channel_mean(np.diff(picture, axis=axis) ** 2) < (STEP / 2) ** 2 for axis in (1, 0))
    even = np.pad(across[1:] & across[:-1] & down[:, 1:], 1)
    return ~(even[1:, 1:] | even[1:, :-1] | even[:-1, 1:] | even[:-1, :-1])


def _label(mask: Mask) -> Ints:
    """A number from 1 up for each connected part, and 0 outside them."""
    numbers = np.where(mask, np.cumsum(mask).reshape(mask.shape), 0)
    across, down = mask[:, 1:] & mask[:, :-1], mask[1:] & mask[:-1]
    one = np.concatenate([numbers[:, 1:][across], numbers[1:][down]])
    other = np.concatenate([numbers[:, :-1][across], numbers[:-1][down]])
    return label_graph(int(mask.sum()) + 1, one, other)[numbers]
