"""Giving each sample on an edge the colour of one side, so that no edge leaves a halo of tones between."""

import numpy as np

from erdlite.arrays import Mask, Picture, sum_by
from erdlite.edges.filters import gaussian
from erdlite.vector.paints import power

EDGE_STEP = 2.5  #: levels between neighbouring samples, above which a slope is an edge and not shading; tuned
MOST_REACH = 12  #: samples; the middle of a wider slope keeps its own colours; tuned
MOST_MEAN_CHANGE = 20.0  #: levels by which unmixing may change the mean over a few pixels; tuned


def unmix(samples: Picture, factor: int) -> Picture:
    """Replace each mixed sample by the most similar of the pure ones that it can reach. A pixel is `factor` wide.

    Along an edge the two sides gain and lose alike. In a texture the few pure samples would flood the rest, so where
    the local mean drifts, the samples stay as they were.
    """
    height, width, channels = samples.shape
    colours = samples.reshape(-1, channels)
    mixed = find_mixed(samples).ravel()
    places = np.flatnonzero(mixed)
    rows, columns = np.divmod(places, width)
    neighbours = places + np.stack(
        [-1 * (columns > 0), columns < width - 1, -width * (rows > 0), width * (rows < height - 1)]
    )
    donor = np.where(mixed, -1, np.arange(len(mixed)))
    own, distance = colours[places], np.full(len(places), np.inf, np.float32)
    changed = ~mixed
    for _ in range(MOST_REACH):
        news = changed[neighbours]
        changed = np.zeros(len(mixed), np.bool_)
        for side, fresh in zip(neighbours, news, strict=True):
            asking = np.flatnonzero(fresh)
            offered = donor[side[asking]]
            apart = power(colours[offered] - own[asking])
            better = apart < 0.9 * distance[asking]
            asking = asking[better]
            distance[asking], donor[places[asking]], changed[places[asking]] = apart[better], offered[better], True
        if not changed.any():
            break
    places = places[donor[places] >= 0]
    rows, columns = (index // factor for index in np.divmod(places, width))
    size = height // factor, width // factor
    changes = sum_by(rows * size[1] + columns, colours[donor[places]] - colours[places], size[0] * size[1])
    drift = power(gaussian(changes.reshape(*size, channels) / factor**2, 1, truncate=2))
    places = places[drift[rows, columns] < MOST_MEAN_CHANGE**2]
    unmixed = colours.copy()
    unmixed[places] = colours[donor[places]]
    return unmixed.reshape(samples.shape)


def find_mixed(samples: Picture) -> Mask:
    """The samples that lie clearly between their two neighbours in a row or a column.

    The middle of a thin line does not: the steps into it and out of it are opposed.
    """
    height, width, channels = samples.shape
    colours, mixed = samples.reshape(-1, channels), np.zeros(height * width, np.bool_)
    for stride in (1, width):
        steps = colours[stride:] - colours[:-stride]
        steep = power(steps) > EDGE_STEP**2
        if stride == 1:
            steep[width - 1 :: width] = False
        both = np.flatnonzero(steep[stride:] & steep[:-stride])
        mixed[both[np.einsum("nc,nc->n", steps[both], steps[both + stride]) > 0] + stride] = True
    return mixed.reshape(height, width)
