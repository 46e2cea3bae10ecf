"""The few colours of a drawing, so that patches which look alike are filled exactly alike."""

from collections import Counter

import numpy as np

from erdlite.arrays import Floats, Ints, sum_by
from erdlite.vector.paints import power
from erdlite.vector.regions.patches import Segmentation, neighbour_lists

# All are tuned on logos, emoji and lettering, clean and as JPEG.
BORDER_SHIFT = 0.5  #: pixels; how far the border of a thin patch may be from where it was found
MOST_MIXED = 0.7  #: the largest share of a patch's colour that may be put down to its neighbours
MIXING_COST = 0.002  #: of the squared difference that mixing explains, so that a plain match is preferred
BOLD_CONTRAST = 160.0  #: levels; a thin patch of less contrast is as likely to be a shade as a finer line
NEIGHBOURS = 3  #: the number of neighbouring colours that may be mixed in
SOLID_PIXELS = 4  #: a patch with so many whole pixels knows its own colour
SCRAP_AREA = 8.0  #: square pixels; the largest scrap that a JPEG leaves at a corner
WIDEST_THIN = 2.2  #: pixels; a bold patch that is wider is taken at its own colour


def gather_inks(
    patches: Segmentation, doubts: Floats, penalty: float, leaders: Ints, *, noisy: bool, found_new: bool = True
) -> Ints:
    """For each patch, the patch whose colour it takes. Those that have a leader already, not -1, keep it.

    The surest patches choose first. Each takes the ink that leaves the least squared error, less `penalty` for each
    pixel of border that this removes. If that is more than its doubt, in levels, and it may `found_new` inks, it does.

    The pixels of a thin patch tell only its width times its contrast. So its colour may also be an ink mixed with its
    neighbours' colours: a pale line is then a finer line of a strong ink, and a halo is a part of the shape beside it.
    """
    colours, areas, count = patches.colours, patches.areas, len(patches.areas)
    neighbours = neighbour_lists(patches.pairs, patches.lengths, count)
    contrasts = _contrasts(patches)
    most_mixed = MOST_MIXED * (1 - 2 * patches.whole / areas).clip(0, 1)
    if found_new:
        widths = 2 * areas / (sum_by(patches.pairs.ravel(), np.repeat(patches.lengths, 2), count) + 1e-9)
        boldness = np.minimum(contrasts / BOLD_CONTRAST, 1)
        most_mixed = np.minimum(most_mixed, 1 - widths / (WIDEST_THIN * boldness + 1e-9))

    # A codec smears the corner of a shape into a scrap between two fills, which is wider than any border's shift.
    solid = patches.whole >= SOLID_PIXELS
    fills_beside = sum_by(patches.pairs.ravel(), solid[patches.pairs[:, ::-1]].ravel(), count)
    smeared = noisy & (areas < SCRAP_AREA) & (fills_beside > 1)
    most_mixed[smeared] = MOST_MIXED

    chosen = leaders.tolist()
    inks = np.setdiff1d(leaders[leaders >= 0], list(patches.gradients))
    for patch in np.lexsort((-contrasts, -patches.whole * solid)).tolist():
        if chosen[patch] >= 0:
            continue
        borders = Counter[int]()
        for other, length in neighbours[patch]:
            borders[chosen[other] if chosen[other] >= 0 else other] += length
        misses = colours[patch] - colours[inks]
        costs = power(misses)
        if most_mixed[patch] > 0 and borders and len(inks) and costs.min() > 1:
            near, lengths = map(np.array, zip(*borders.most_common(NEIGHBOURS), strict=True))
            limits = np.minimum(BORDER_SHIFT * lengths / areas[patch] + smeared[patch] * solid[near], most_mixed[patch])
            left = _unexplained(misses, colours[near][:, None] - colours[inks], limits, most_mixed[patch])
            costs = power(left) + MIXING_COST * power(misses - left)
        for other, length in borders.items():
            costs[inks == other] -= penalty * length / areas[patch]
        if len(inks) and (costs.min() < doubts[patch] ** 2 or not found_new):
            chosen[patch] = int(inks[costs.argmin()])
        else:
            chosen[patch], inks = patch, np.append(inks, patch)
    return np.array(chosen, np.intp)


def _contrasts(patches: Segmentation) -> Floats:
    """How far each patch's colour is from the mean colour round it, in levels."""
    own, other = patches.pairs.T.ravel(), patches.pairs[:, ::-1].T.ravel()
    count, lengths = len(patches.areas), np.tile(patches.lengths, 2)
    around = sum_by(own, patches.colours[other] * lengths[:, None], count) / (
        sum_by(own, lengths, count)[:, None] + 1e-9
    )
    return np.sqrt(power(patches.colours - around))


def _unexplained(misses: Floats, directions: Floats, limits: Floats, total: float) -> Floats:
    """What is left of each of the (inks, channels) `misses` after mixing in a share of each neighbour.

    `directions`, (neighbours, inks, channels), lead from each ink to each neighbour's colour. Each share is at most its
    limit, and together they are at most `total`. One may be a little negative, as in a line that was found too narrow.
    The least-squares shares are found by coordinate descent.
    """
    shares, left = np.zeros(directions.shape[:2]), misses.copy()
    squares = np.einsum("nkc,nkc->nk", directions, directions) + 1e-9
    for _ in range(1 if len(limits) == 1 else 3):
        for share, direction, square, limit in zip(shares, directions, squares, limits, strict=True):
            room = np.minimum(limit, total - shares.sum(axis=0) + share)
            best = np.minimum(np.maximum(share + (left * direction).sum(axis=1) / square, -0.4 * limit), room)
            left -= (best - share)[:, None] * direction
            share[:] = best
    return left
