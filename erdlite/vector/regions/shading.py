"""Which regions are shaded, and which neighbours are parts of one gradient."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask, Picture
from erdlite.edges.neighbours import label_graph
from erdlite.vector.paints import ColourGradient, power
from erdlite.vector.regions.gradients import fit_gradient
from erdlite.vector.regions.merging import RegionGraph

MOST_SAMPLES = 400  #: resource limit: a gradient is fitted to about so many pixels
LEAST_PIXELS = 12  #: a region with fewer pixels is flat; tuned
GRADIENT_COST = 30.0  #: pixels; a gradient must save as much error as this length of border is worth; tuned
MOST_ERROR_SHARE = 0.4  #: a gradient may leave this share of the error of one colour; tuned
LEAST_SHADED_SHARE = 0.1  #: of a gradient's pixels that must be visibly shaded; tuned
SOFT_STEP = 5.0  #: levels; a border with a lower step may run through a gradient; tuned
JOINED_ERROR_RATIO = 1.3  #: one gradient may have so many times the error of its parts; tuned
SEAM_WEIGHT = 2.0  #: a border within a gradient costs so many times what another does; tuned
THIN_SPREAD = 24.0  #: levels by which the colour of a thin line may seem to vary, as it crosses the pixels
MOST_TRIALS = 40  #: resource limit: the pairs of regions that are tried as one gradient


@dataclass(frozen=True, eq=False)
class _Patch:
    """One region or several, with the best paint for them."""

    pixels: Ints
    gradient: ColourGradient | None
    cost: float  #: squared error, and the penalty of the gradient


class _PaintChooser:
    def __init__(self, colours: Picture, calm: Mask, penalty: float, noise: float) -> None:
        self.width, self.colours, self.penalty = colours.shape[1], colours.reshape(-1, colours.shape[2]), penalty
        self.calm, self.least_spread = calm.ravel(), penalty / 6 + noise**2

    def patch(self, pixels: Ints) -> _Patch:
        if not len(pixels):
            return _Patch(pixels, None, 0)
        # Multiples of the golden ratio pick evenly, and never fall in step with the rows.
        picks = (np.arange(MOST_SAMPLES) * 0.6180339887 % 1 * len(pixels)).astype(np.intp)
        some = pixels if len(pixels) <= MOST_SAMPLES else pixels[picks]
        colours = self.colours[some].astype(np.float64)
        variance = float(power(colours - colours.mean(axis=0)).mean())
        flat, fixed_cost = _Patch(pixels, None, variance * len(pixels)), GRADIENT_COST * self.penalty
        # A few odd pixels are no gradient: a good share of them must differ from the usual colour.
        spread = np.sort(power(colours - np.sort(colours, axis=0)[len(some) // 2]))[
            int(len(some) * (1 - LEAST_SHADED_SHARE))
        ]
        least_spread = self.least_spread + THIN_SPREAD**2 * (self.calm[some].mean() < 0.1)
        if len(pixels) < LEAST_PIXELS or flat.cost < fixed_cost or spread < least_spread:
            return flat
        points: Array = some % self.width + 0.5 + 1j * (some // self.width + 0.5)
        fit = fit_gradient(points, colours)
        shaded = _Patch(pixels, fit.gradient, fit.error * len(pixels) + fixed_cost)
        return shaded if shaded.cost < flat.cost and fit.error < MOST_ERROR_SHARE * variance else flat


def find_gradients(
    graph: RegionGraph, labels: Ints, colours: Picture, calm: Mask, penalty: float, noise: float
) -> tuple[Ints, dict[int, ColourGradient]]:
    """Each region's leader, and the gradient of each leader that has one.

    `labels`, `colours` and `calm`, which marks those on no sharp edge, have one entry a pixel.
    """
    painter, count = _PaintChooser(colours, calm, penalty, noise), len(graph.areas)
    order = np.argsort(labels.ravel(), kind="stable")
    pixels = np.split(order, np.searchsorted(labels.ravel()[order], np.arange(1, count)))
    lengths, steps = graph.borders.T
    soft = steps < SOFT_STEP**2 * lengths * max(1, penalty / 20)
    pairs: Ints = graph.pairs[soft]
    worth: Floats = penalty * lengths[soft]

    leaders = np.arange(count)
    patches = [painter.patch(own) for own in pixels]

    def try_joining(members: Ints) -> None:
        both = painter.patch(np.concatenate([patches[member].pixels for member in members]))
        inside = np.isin(leaders[pairs], members).all(axis=1) & (leaders[pairs[:, 0]] != leaders[pairs[:, 1]])
        if (
            both.cost
            < JOINED_ERROR_RATIO * sum(patches[member].cost for member in members) + SEAM_WEIGHT * worth[inside].sum()
        ):
            leaders[np.isin(leaders, members)], patches[members[0]] = members[0], both

    # All that hangs together by soft borders is most often one gradient. If it is not, go pair by pair.
    groups = label_graph(count, *pairs.T)
    for group in np.flatnonzero(np.bincount(groups) > 2)[:MOST_TRIALS]:
        try_joining(np.flatnonzero(groups == group))
    tried: set[tuple[int, ...]] = set()
    for pair in pairs[np.argsort(-worth)]:
        members = np.unique(leaders[pair])
        key = (*members, *(len(patches[member].pixels) for member in members))
        if len(members) == 2 and key not in tried and len(tried) < MOST_TRIALS:
            tried.add(key)
            try_joining(members)
    found = {int(leader): patches[leader].gradient for leader in np.unique(leaders)}
    return leaders, {leader: gradient for leader, gradient in found.items() if gradient}
