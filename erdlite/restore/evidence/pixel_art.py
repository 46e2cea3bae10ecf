"""Telling pixel art, in which each pixel is a colour that someone chose, from pictures whose pixels are means.

It shows at the corners of slanted edges. Smoothing leaves mixtures there, each a little unlike its neighbours.
A picture that was made pixel by pixel repeats its colours exactly, and has nothing between them.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Mask, Picture
from erdlite.edges.filters import channel_mean, extreme
from erdlite.pixels import has_alpha

# All were tuned on sprites, 1-bit text, dithered pictures and hinted lettering.
STEP = 20.0  #: in levels: a corner counts if the picture changes this much along both axes
FEWEST_CORNERS = 8  #: fewer hard corners may be chance
HARD_SHARE = 0.52  #: pixel art has at least this share of hard corners
SHADED_HARD_SHARE = 0.06  #: a shaded sprite may have only this share
SHADED_THIN_SHARE = 0.36  #: but then this share of the pixels at its edges are fine detail
FEWEST_STAIRS = 30  #: and its outline has this many stairs
MOST_MIXING = 0.73  #: the mean mixing at corners without smoothing. Smoothed edges have 0.75 to 0.9
SOFTENED_SHARE = 0.35  #: in both, at most this share of the stairs have a mixture on them
LARGEST_SPRITE = 64 * 64  #: in pixels
TILE_AREAS = (8 * 8, 32 * 32)  #: the least and the greatest, in pixels
MOST_TILE_COLOURS = 24
TILE_CHANGES = 0.3  #: the least share of a tile's pixels that differ from the ones above and to the left
TILE_PEAKS = 0.12  #: and the least share that stand out from both neighbours in a row or a column
FEWEST_BLOCK_BORDERS = 4  #: along each axis. Fewer may be evenly spaced by chance


@dataclass(frozen=True)
class Hardness:
    """The signs of pixel art in one picture."""

    plain: bool  #: whether they are so plain that its few colours or its dither must be the artist's own
    shaded: bool  #: whether it is pixel art with soft shading, unless it turns out to be dithered

    @staticmethod
    def of(picture: Picture) -> "Hardness":
        if min(picture.shape[:2]) < 2:
            return Hardness(plain=False, shaded=False)
        keys = keys_of(picture)
        if _is_game_art(picture, keys):
            return Hardness(plain=True, shaded=False)
        slanted, hard = (int(each.sum()) for each in find_corners(picture, keys))
        if hard < max(FEWEST_CORNERS, SHADED_HARD_SHARE * slanted):
            return Hardness(plain=False, shaded=False)
        stairs, softened = _count_stairs(picture, keys)
        edges = extreme(keys, 1, np.maximum) != extreme(keys, 1, np.minimum)
        is_fine = stairs >= FEWEST_STAIRS and _is_thin(picture).sum() > SHADED_THIN_SHARE * edges.sum()
        corners, mixing = mixing_at_corners(picture)
        is_fine = is_fine and mixing[corners].mean() < MOST_MIXING
        is_crisp = softened <= SOFTENED_SHARE * stairs
        return Hardness(is_crisp and hard > HARD_SHARE * slanted, bool(is_crisp and is_fine))


def block_side(picture: Array) -> int:
    """The side of the equal squares that a picture is made of, as a heat map or enlarged pixel art is. Mostly 1."""
    side = 0
    for lines in (picture, picture.swapaxes(0, 1)):
        # A few lines rule out most pictures.
        for some in (lines[:, :: lines.shape[1] // 16 + 1], lines):
            gaps = np.diff(np.flatnonzero((some[1:] != some[:-1]).any(axis=tuple(range(1, some.ndim)))))
            if (side := int(np.gcd.reduce(gaps, initial=side))) == 1:
                return 1
        if len(gaps) + 1 < FEWEST_BLOCK_BORDERS:
            return 1
    return side


def mixing_at_corners(picture: Picture) -> tuple[Mask, Floats]:
    """The blocks of 2×2 pixels that are on a slanted edge, and how much of a mixture each holds, from 0 to 1.

    With c a pixel's place between the extremes round it, that is the block's greatest 4 c (1 − c).
    """
    low, high = extreme(picture, 1, np.minimum), extreme(picture, 1, np.maximum)
    mixing = 4 * channel_mean((picture - low) * (high - picture)) / (channel_mean((high - low) ** 2) + 1)
    mixing = np.maximum(mixing[1:], mixing[:-1])
    return _slanted(picture), np.maximum(mixing[:, 1:], mixing[:, :-1])


def _slanted(picture: Picture) -> Mask:
    across, down = (channel_mean(np.diff(picture, axis=axis) ** 2) > STEP**2 for axis in (1, 0))
    both: Mask = (across[1:] | across[:-1]) & (down[:, 1:] | down[:, :-1])
    return both


def keys_of(picture: Picture) -> Floats:
    """A number for each pixel, equal only for equal colours."""
    keys: Floats = picture @ np.array([1, 2**0.5, 3**0.5, 5**0.5])[: picture.shape[2]]
    return keys


def _is_game_art(picture: Picture, keys: Floats) -> bool:
    """A sprite or a tile may have too few corners to judge by. But a sprite is cut out with no partial alpha, and
    a tile has few colours though hardly any of it is flat.
    """
    if keys.size <= LARGEST_SPRITE and has_alpha(picture):
        solid, clear = picture[..., -1] == 255, picture[..., -1] == 0
        corners = np.diff(np.diff(solid, axis=0), axis=1).sum()
        if corners >= FEWEST_CORNERS and (solid | clear).all():
            return True
    if min(keys.shape) < 3 or not TILE_AREAS[0] <= keys.size <= TILE_AREAS[1]:
        return False
    if len(np.unique(keys)) > min(MOST_TILE_COLOURS, keys.size / 8):
        return False
    changes = (keys[1:, 1:] != keys[1:, :-1]) & (keys[1:, 1:] != keys[:-1, 1:])
    peaks = [np.mean(steps[1:] * steps[:-1] < 0) for steps in (np.diff(keys, axis=0), np.diff(keys.T, axis=0))]
    return bool(changes.mean() > TILE_CHANGES and min(peaks) > TILE_PEAKS)


def find_corners(picture: Picture, keys: Floats) -> tuple[Mask, Mask]:
    """Which blocks of 2×2 pixels, each named by its first, are on a slanted edge, and which of those are hard."""
    rows, columns = np.nonzero(_slanted(picture))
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
