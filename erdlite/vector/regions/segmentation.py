"""From a finely sampled picture to patches, each of one colour or one gradient."""

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.filters import extreme
from erdlite.steps import Step, Steps
from erdlite.vector.paints import ColourGradient
from erdlite.vector.regions.merging import first_regions, merge
from erdlite.vector.regions.patches import Segmentation, renumber
from erdlite.vector.regions.shading import find_gradients
from erdlite.vector.regions.unmixing import unmix

EDGE_MIXING = 12.0  #: levels; a pixel that differs so much from its own middle lies on a sharp edge
BORDER_PER_REGION = 25  #: resource limit: the most border for each region that is allowed, in pixels


def find_patches(
    samples: Picture, pixels: Picture, penalty: float, *, gradients: bool, most: int, cells: bool, noise: float
) -> Steps[Segmentation]:
    """`samples` is `pixels` enlarged by a whole factor. A pixel of border is worth `penalty` in squared error.

    It rises until there are no more than `most` patches. With `cells`, as in pixel art, no pixel is a mixture.
    `noise` is in levels, and shading that is no stronger is not taken for a gradient.
    """
    factor = len(samples) // len(pixels)
    unmixed, asked = unmix(samples, factor), penalty
    yield Step("Regions", 0.3)
    atoms, graph = first_regions(unmixed, factor)
    graph = merge(graph, penalty)
    coarsened = False
    while len(graph.areas) > most or graph.borders[:, 0].sum() > BORDER_PER_REGION * most:
        yield Step("Regions", 0.5)
        penalty *= 1.5
        graph, coarsened = merge(graph, penalty), penalty > 8 * asked
    yield Step("Regions", 0.6)

    middles = np.s_[factor // 2 :: factor, factor // 2 :: factor]
    shaded: dict[int, ColourGradient] = {}
    if gradients:
        graph = merge(graph, penalty, sloped=True)
        labels = graph.members[atoms]
        whole = _whole_pixels(labels, factor)
        colours = np.where(whole[..., None], pixels, unmixed[middles])
        calm = whole | ~extreme(np.abs(colours - pixels).max(axis=2) > EDGE_MIXING, 1, np.maximum)
        leaders, shaded = find_gradients(graph, labels[middles], colours, calm, penalty, noise)
        number, graph = renumber(leaders), graph.joined(leaders)
        shaded = {int(number[leader]): gradient for leader, gradient in shaded.items()}
        yield Step("Regions", 0.9)

    labels = graph.members[atoms]
    whole = _whole_pixels(labels, factor) | cells
    counts = np.bincount(labels[middles][whole], minlength=len(graph.areas))
    medians = _medians(labels[middles][whole], pixels[whole], counts)
    means = np.where(counts[:, None] > (0 if cells else 2), medians, graph.means)
    borders = graph.pairs, graph.borders[:, 0]
    return Segmentation(
        labels, samples, unmixed, pixels, means, graph.areas, counts, *borders, cells, shaded, coarsened
    )


def _whole_pixels(labels: Ints, factor: int) -> Mask:
    """The pixels whose samples, and the samples next to those, all lie in one region."""
    border = np.zeros(labels.shape, np.bool_)
    across, down = labels[:, 1:] != labels[:, :-1], labels[1:] != labels[:-1]
    border[:, 1:] = across
    border[:, :-1] |= across
    border[1:] |= down
    border[:-1] |= down
    rows = np.logical_or.reduce([border[start::factor] for start in range(factor)])
    whole: Mask = ~np.logical_or.reduce([rows[:, start::factor] for start in range(factor)])
    return whole


def _medians(labels: Ints, colours: Floats, counts: Ints) -> Floats:
    """Each region's median in each channel, which for a clean drawing is exactly the artist's colour."""
    middle = np.minimum(np.cumsum(counts) - (counts + 1) // 2, len(labels))
    # One sort orders by region, and within a region by value.
    ranked = [np.append(np.sort(labels * 1024.0 + channel.clip(0, 255)), 0)[middle] for channel in colours.T]
    medians: Floats = np.stack(ranked, axis=1) % 1024
    return medians
