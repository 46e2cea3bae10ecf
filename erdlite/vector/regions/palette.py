"""Bringing the inks that were found down to a given number, or to given colours."""

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, sum_by
from erdlite.colour.spaces import split_alpha, to_lab
from erdlite.vector.regions.patches import neighbour_lists

# Tuned by eye, on logos and emoji.
LIGHTNESS_WEIGHT = 0.6  #: of L* beside a* and b*, so that shades of one hue merge before two hues do
OPACITY_WEIGHT = 60.0  #: the distance in CIELAB units between opaque white and transparent
AREA_EXPONENT = 1 / 3  #: an ink's importance grows as this power of its area, so a small accent counts for much
EDGE_WEIGHT = 3.0  #: the cost of erasing all of an ink's outline, beside that of changing its colour as much
BLEND_DISCOUNT = 0.6  #: an ink that lies between two others, as a step of a gradient does, is missed so much less
FEW_INKS = 16  #: resource limit: the best subset is sought among so many
MOST_CANDIDATES = 1000  #: resource limit; of more inks, only the largest of each group of similar ones may stay


def appearance(colours: Array) -> Floats:
    """(n, channels) working colours as points whose distances are how different they look."""
    rgb, alpha = split_alpha(colours)
    return np.hstack([to_lab(255 + alpha * (rgb - 255)) * (LIGHTNESS_WEIGHT, 1, 1), OPACITY_WEIGHT * alpha])


def choose_inks(looks: Floats, areas: Floats, count: int, fixed: Mask) -> Ints:
    """Which inks to keep: `count` of them, besides the `fixed` ones. None is a blend, so all are in the picture."""
    candidates = _candidates(looks, areas, fixed)
    kept, weights = _thinned(looks[candidates], areas[candidates], max(count, FEW_INKS), fixed[candidates])
    kept = candidates[kept]
    looks, chosen = looks[kept], _best_subset(looks[kept], weights**AREA_EXPONENT, count, fixed[kept])
    # Those stand for their groups, but may be compromises. What is painted is the colour that fills most of each.
    distances = np.linalg.norm(looks[:, None] - looks, axis=2)
    groups = distances[chosen].argmin(axis=0)
    for group, ink in enumerate(chosen):
        members = np.flatnonzero(groups == group)
        if len(members) and not fixed[kept[ink]]:
            chosen[group] = members[(distances[np.ix_(members, members)] @ weights[members]).argmin()]
    return kept[np.array(chosen, np.intp)]


def _thinned(looks: Floats, areas: Floats, count: int, fixed: Mask) -> tuple[Ints, Floats]:
    """The ink that would be missed least goes, again and again, and the one most like it inherits its area."""
    gaps = ((looks[:, None] - looks) ** 2).sum(axis=2) + np.diag(np.full(len(looks), np.inf))
    nearest, spare, areas = gaps.argmin(axis=1), ~fixed, areas.copy()
    while spare.sum() > count:
        gone = np.where(spare, areas**AREA_EXPONENT * gaps[np.arange(len(looks)), nearest], np.inf).argmin()
        areas[nearest[gone]] += areas[gone]
        gaps[:, gone], spare[gone] = np.inf, False
        nearest[nearest == gone] = gaps[nearest == gone].argmin(axis=1)
    return np.flatnonzero(spare | fixed), areas[spare | fixed]


def _best_subset(looks: Floats, weights: Floats, count: int, fixed: Mask) -> list[int]:
    """k-medoids: drop the least missed inks down to `count`, and then swap while that lowers the loss."""
    always, spare = np.flatnonzero(fixed).tolist(), np.flatnonzero(~fixed).tolist()

    def loss(chosen: list[int]) -> float:
        targets = looks[always + chosen]
        nearest = targets[((looks[:, None] - targets) ** 2).sum(axis=2).argmin(axis=1)]
        offsets, ways = looks - nearest, targets - nearest[:, None]
        along, squares = np.einsum("ic,ikc->ik", offsets, ways), np.einsum("ikc,ikc->ik", ways, ways) + 1e-9
        shares = (along / squares).clip(0, 1)
        blended = (shares * (2 * along - shares * squares)).max(axis=1)  # what a blend of two targets explains
        return float(weights @ ((offsets**2).sum(axis=1) - BLEND_DISCOUNT * blended))

    chosen = spare
    while len(chosen) > count:
        chosen = min((chosen[:place] + chosen[place + 1 :] for place in range(len(chosen))), key=loss)
    for place in [*range(len(chosen))] * 2 * (len(chosen) < len(spare)):
        swaps = ([*chosen[:place], ink, *chosen[place + 1 :]] for ink in spare if ink not in chosen)
        chosen = min(chosen, *swaps, key=loss)
    return always + chosen


def _candidates(looks: Floats, areas: Floats, fixed: Mask) -> Ints:
    order = candidates = np.lexsort((-areas, ~fixed))
    cell = 1.0
    while len(candidates) > MOST_CANDIDATES:
        candidates = order[np.unique(looks[order] // cell, axis=0, return_index=True)[1]]
        cell *= 1.5
    return np.union1d(candidates, np.flatnonzero(fixed))


def match_inks(looks: Floats, areas: Floats, pairs: Ints, lengths: Floats, targets: Floats, known: Ints) -> Ints:
    """For each ink, the target that it becomes. Those in `known` that are not -1 are settled already.

    It is the most similar one, unless that would merge it with a neighbour from which it stood out. So yellow on white
    stays visible in a drawing of black and white, while yellow letters on black become white.
    """
    matches, neighbours = known.copy(), neighbour_lists(pairs, lengths, len(looks))
    perimeters = sum_by(pairs.ravel(), np.repeat(lengths, 2), len(looks))
    for ink in np.argsort(-areas).tolist():
        if matches[ink] >= 0:
            continue
        costs = ((targets - looks[ink]) ** 2).sum(axis=1)
        for other, length in neighbours[ink]:
            if matches[other] >= 0:
                contrast = min(((looks[ink] - looks[other]) ** 2).sum(), costs[matches[other]])
                costs[matches[other]] += EDGE_WEIGHT * length / perimeters[ink] * contrast
        matches[ink] = costs.argmin()
    return matches
