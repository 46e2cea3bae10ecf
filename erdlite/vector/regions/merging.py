"""Region merging: join neighbours while that costs less error than their common border is worth.

This lowers the Mumford-Shah energy, squared error + penalty × length of border, greedily. Lengths and areas are in
pixels of the source.
"""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Picture, sum_by
from erdlite.vector.paints import power
from erdlite.vector.regions.patches import cracks_between, gather_borders, label_runs, renumber

COLOUR_STEP = 4  #: levels; samples start in one region if their colours round to the same step; tuned
LEAST_AREA = 0.4  #: square pixels; a smaller region always joins a neighbour; tuned
REGION_COST = 1.5  #: pixels; removing a region is worth as much as removing this length of border; tuned
HIDDEN_STEP_COST = 1.0  #: of hiding a step within a slope, for each squared level and pixel of border; tuned


@dataclass(frozen=True, eq=False)
class RegionGraph:
    """Regions, and the borders between them."""

    #: (regions, 6 + 3 × channels) integrals of 1, x, y, x², xy, y², and of the colour times 1, x and y
    moments: Floats
    pairs: Ints  #: (borders, 2)
    borders: Floats  #: (borders, 2) the length of each, and the integral of the squared step across it
    members: Ints  #: the region that each of the first regions now belongs to

    @property
    def areas(self) -> Floats:
        return self.moments[:, 0]

    @property
    def means(self) -> Floats:
        return np.split(self.moments[:, 6:], 3, axis=1)[0] / self.moments[:, :1]

    def joined(self, leaders: Ints) -> "RegionGraph":
        """Put each region with its leader, which leads itself."""
        number = renumber(leaders)
        count = int(number.max()) + 1
        pairs, borders = gather_borders(number[self.pairs], self.borders, count)
        return RegionGraph(sum_by(number, self.moments, count), pairs, borders, number[self.members])


def first_regions(samples: Picture, factor: int) -> tuple[Ints, RegionGraph]:
    """Label the connected patches of nearly equal colour. There are `factor` samples along a pixel's side."""
    height, width, channels = samples.shape
    codes = np.zeros((height, width, 4), np.uint8)
    codes[..., :channels] = samples * (1 / COLOUR_STEP) + 0.5
    keys = codes.view(np.uint32)[..., 0]

    run, starts, region = label_runs(keys)
    labels, count = region[run], int(region.max()) + 1

    colours, lengths = samples.reshape(-1, channels), np.diff(starts, append=keys.size)
    x, y = (starts % width + lengths / 2) / factor, (starts // width + 0.5) / factor
    area, colour = lengths / factor**2, np.add.reduceat(colours, starts).T / factor**2
    terms = [area, area * x, area * y, area * (x * x + (lengths / factor) ** 2 / 12), area * x * y, area * y * y]
    moments = np.stack([sum_by(region, term, count) for term in (*terms, *colour, *colour * x, *colour * y)], axis=1)

    one, other = cracks_between(keys, starts)
    cracks = np.stack([np.ones(len(one)), power(colours[one] - colours[other])], axis=1) / factor
    pairs, borders = gather_borders(labels[np.stack([one, other], axis=1)], cracks, count)
    return labels.reshape(height, width), RegionGraph(moments, pairs, borders, np.arange(count))


def merge(graph: RegionGraph, penalty: float, *, sloped: bool = False) -> RegionGraph:
    """Merge, cheapest first, under a model of flat colours or of colours that are linear in x and y.

    In each round many regions move at once, each into a larger neighbour that stays where it is.
    """
    for limit in (penalty / 16, penalty / 4, penalty):
        while len(graph.pairs):
            costs = (_sloped_costs(graph) if sloped else _flat_costs(graph)) / (graph.borders[:, 0] + REGION_COST)
            first_smaller = graph.areas[graph.pairs[:, 0]] < graph.areas[graph.pairs[:, 1]]
            small, large = np.where(first_smaller, graph.pairs.T, graph.pairs.T[::-1])
            wanted = np.flatnonzero((costs < limit) | ((graph.areas[small] < LEAST_AREA) & (limit == penalty)))
            if not len(wanted):
                break
            # Of several writes to one place the last stays, so each region ends with its cheapest move.
            wanted = wanted[np.argsort(-costs[wanted], kind="stable")]
            regions = np.arange(len(graph.areas))
            leaders, own = regions.copy(), np.full(len(regions), np.inf)
            leaders[small[wanted]], own[small[wanted]] = large[wanted], costs[wanted]
            # Where a region would move into one that moves too, the cheaper move goes ahead.
            leaders[leaders[own < own[leaders]]] = leaders[own < own[leaders]]
            graph = graph.joined(np.where(leaders[leaders] == leaders, leaders, regions))
    return graph


def _flat_costs(graph: RegionGraph) -> Floats:
    """Ward's criterion: the squared error that one mean in the place of two adds."""
    (one, other), (first, second) = graph.areas[graph.pairs.T], graph.means[graph.pairs.T]
    costs: Floats = one * other / (one + other) * power(first - second)
    return costs


def _sloped_costs(graph: RegionGraph) -> Floats:
    one, other = graph.pairs.T
    apart = _explained(graph.moments)
    lost = apart[one] + apart[other] - _explained(graph.moments[one] + graph.moments[other])
    costs: Floats = lost + HIDDEN_STEP_COST * graph.borders[:, 1]
    return costs


def _explained(moments: Floats) -> Floats:
    """The sum of squares that the best plane through each region's colours accounts for."""
    area, x, y, xx, xy, yy = moments[:, :6].T[..., None]
    colour, by_x, by_y = np.split(moments[:, 6:], 3, axis=1)
    by_x, by_y = by_x - colour * x / area, by_y - colour * y / area
    xx, xy, yy = xx - x * x / area + 0.1 * area, xy - x * y / area, yy - y * y / area + 0.1 * area
    slopes = (yy * by_x**2 - 2 * xy * by_x * by_y + xx * by_y**2) / (xx * yy - xy * xy)
    explained: Floats = (colour**2 / area + slopes).mean(axis=1)
    return explained
