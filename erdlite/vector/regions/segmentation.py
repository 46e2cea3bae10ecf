"""From a finely sampled picture to regions, each with its paint."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture, sum_by
from erdlite.edges.neighbours import label_graph
from erdlite.pixels import has_alpha
from erdlite.steps import Step, Steps
from erdlite.vector.paints import Flat, Gradient, Paint, power, tidied
from erdlite.vector.regions.merging import RegionGraph, first_regions, merge, renumber
from erdlite.vector.regions.palette import gather_inks, reduce_inks
from erdlite.vector.regions.shading import find_gradients
from erdlite.vector.regions.unmixing import unmix

BORDER_EACH = 25  #: pixels of border that are allowed for each region that is
SURE, UNSURE = 1.5, 10.0  #: the doubt, in levels, in the colour of a large region, and of one with no whole pixel
THIN = 3.0  #: pixels; the colour of a narrower region cannot be told from its width
BOLD = 160.0  #: in levels. A stroke of less contrast is as likely to be a shade or a highlight


@dataclass(frozen=True, eq=False)
class Regions:
    labels: Ints  #: (height × factor, width × factor) the region of each sample. Each is 4-connected
    factor: int
    unmixed: Picture  #: the colour of each sample, without its neighbours' share
    paints: list[Paint]  #: of each region. Regions of one colour share one object
    coarsened: bool  #: whether much was given up to bound the number of regions


def find_regions(
    samples: Picture, pixels: Picture, price: float, *, colours: int | None, gradients: bool, most: int, cells: bool
) -> Steps[Regions]:
    """`samples` is `pixels` enlarged by a whole factor. A pixel of border is worth `price` in squared error.

    That price rises until there are no more than `most` regions. With `cells`, as in pixel art, no pixel is a mixture.
    """
    factor = len(samples) // len(pixels)
    unmixed, asked = unmix(samples, factor), price
    yield Step("Regions", 0.3)
    atoms, graph = first_regions(unmixed, factor)
    graph = merge(graph, price)
    coarsened = False
    while len(graph.areas) > most or graph.borders[:, 0].sum() > BORDER_EACH * most:
        yield Step("Regions", 0.5)
        price *= 1.5
        graph, coarsened = merge(graph, price), price > 8 * asked
    yield Step("Regions", 0.6)

    middles = np.s_[factor // 2 :: factor, factor // 2 :: factor]
    shaded: dict[int, Gradient] = {}
    if gradients:
        graph = merge(graph, price, sloped=True)
        labels = graph.members[atoms]
        whole = _whole_pixels(labels, factor)
        leaders, shaded = find_gradients(
            graph, labels[middles], np.where(whole[..., None], pixels, unmixed[middles]), price
        )
        number, graph = renumber(leaders), graph.joined(leaders)
        shaded = {int(number[leader]): gradient for leader, gradient in shaded.items()}
        yield Step("Regions", 0.9)

    labels = graph.members[atoms]
    whole = _whole_pixels(labels, factor) | cells
    counts = np.bincount(labels[middles][whole], minlength=len(graph.areas))
    medians = _medians(labels[middles][whole], pixels[whole], counts)
    means = np.where(counts[:, None] > (0 if cells else 2), medians, graph.means)
    paints = _choose_paints(graph, means, counts, shaded, price, colours)

    one, other = graph.pairs.T
    alike = np.array([paints[a] is paints[b] for a, b in graph.pairs.tolist()], np.bool_)
    leaders = label_graph(len(paints), one[alike], other[alike])
    number = renumber(leaders)
    kept = [paints[leader] for leader in np.unique(leaders)]
    return Regions(number[labels], factor, unmixed, kept, coarsened)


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


def _choose_paints(
    graph: RegionGraph, means: Floats, counts: Ints, shaded: dict[int, Gradient], price: float, most: int | None
) -> list[Paint]:
    count, lengths = len(means), np.tile(graph.borders[:, 0], 2)
    own, other = graph.pairs.T.ravel(), graph.pairs[:, ::-1].T.ravel()
    perimeters = sum_by(own, lengths, count) + 1e-9
    surroundings = sum_by(own, means[other] * lengths[:, None], count) / perimeters[:, None]
    boldness = np.minimum(np.sqrt(power(means - surroundings)) / BOLD, 1)
    thin = np.clip(THIN * boldness / (2.5 * graph.areas / perimeters + 1e-9) - 1, 0, 1.5)
    doubts = (SURE + UNSURE / np.sqrt(1 + counts)) * np.sqrt(price / 12)
    means = tidied(means, 2 * doubts)

    flat = np.setdiff1d(np.arange(count), list(shaded))
    leaders = np.arange(count)
    leaders[flat] = flat[gather_inks(means[flat], doubts[flat], surroundings[flat], thin[flat])]
    if has_alpha(means):  # what is clear stays so, and is not one of the colours
        clear = flat[means[flat, -1] == 0]
        leaders[clear] = clear[:1]
        flat = flat[means[leaders[flat], -1] > 0]
    inks = np.unique(leaders[flat])
    if most is not None and len(inks) > most:
        joined, reduced = reduce_inks(means[inks], sum_by(leaders, graph.areas, count)[inks], most)
        means[inks], leaders[flat] = reduced, inks[joined][np.searchsorted(inks, leaders[flat])]
    paints = {int(leader): shaded.get(int(leader)) or Flat(means[leader]) for leader in np.unique(leaders)}
    return [paints[leader] for leader in leaders.tolist()]
