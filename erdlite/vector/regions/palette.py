"""The few colours of a drawing, so that regions which look alike are filled exactly alike."""

import numpy as np

from erdlite.arrays import Floats, Ints
from erdlite.vector.paints import power


def gather_inks(colours: Floats, doubts: Floats, surroundings: Floats, thin: Floats) -> Ints:
    """For each region, the region whose colour it takes. The surest choose first.

    A region takes an ink that is within its doubt. The pixels of a thin one tell only its width times its contrast
    with its surroundings. So, in the measure that it is `thin`, it may also take an ink of the same hue but stronger.
    """
    leaders, inks = np.arange(len(colours)), np.empty(0, np.intp)
    for region in np.lexsort((-power(colours - surroundings), doubts)):
        apart, contrast = colours[inks] - colours[region], colours[region] - surroundings[region]
        stronger = apart @ contrast / (contrast @ contrast + 1e-9)
        excused = np.clip(stronger, -0.3 * thin[region], thin[region])[:, None] * contrast
        distances = power(apart - excused) + 0.002 * power(excused)
        if len(inks) and distances.min() < doubts[region] ** 2:
            leaders[region] = inks[distances.argmin()]
        else:
            inks = np.append(inks, region)
    return leaders


def reduce_inks(colours: Floats, areas: Floats, count: int) -> tuple[Ints, Floats]:
    """Join inks by Ward's method until `count` are left. Returns each one's leader, and the leaders' colours.

    An ink that has most of its group's area keeps its colour exactly, since a blend of two is in neither place.
    """
    leaders, means, weights = np.arange(len(colours)), colours.copy(), areas.copy()
    alive = np.ones(len(colours), np.bool_)

    def costs_of(ink: int) -> Floats:
        costs = weights * weights[ink] / (weights + weights[ink]) * power(means - means[ink])
        return np.where(alive & (np.arange(len(alive)) != ink), costs, np.inf)

    costs = np.array([costs_of(ink) for ink in range(len(colours))])
    for _ in range(len(colours) - count):
        kept, gone = sorted(divmod(int(costs.argmin()), len(colours)), key=lambda ink: -areas[ink])
        means[kept] = np.average(means[[kept, gone]], axis=0, weights=weights[[kept, gone]])
        weights[kept] += weights[gone]
        leaders[leaders == gone], alive[gone] = kept, False
        costs[gone] = costs[:, gone] = np.inf
        costs[kept] = costs[:, kept] = costs_of(kept)
    return leaders, np.where((areas > weights / 2)[:, None], colours, means)
