"""Between rounds: drop the tears that no colour changes across, and add points where the error stays high."""

import numpy as np

from erdlite.arrays import Mask
from erdlite.edges.filters import extreme
from erdlite.fit.choose import winners
from erdlite.fit.draft import Draft
from erdlite.fit.lines import needless
from erdlite.fit.network import Network
from erdlite.fit.plane import pixels_of, sample
from erdlite.fit.remesh import collapse, split, thin
from erdlite.fit.subject import Misfit, Subject

GRID = 8  #: pixels between the first free points
#: Thresholds in levels, each with so many times the grain to add.
FAINT, FAINT_GRAIN = 1.5, 2.0  #: a tear with less contrast goes
POOR_LINK, POOR_PIXEL, POOR_GRAIN = 1.0, 3.0, 3.0  #: a greater error splits a link, or earns a free point
SPLITTABLE = 1.5  #: the pixels cannot place the middle of a shorter link


def clear_of_curves(network: Network, size: tuple[int, int], reach: int) -> Mask:
    """Which pixels are more than `reach` from every curve."""
    crossed = np.zeros(size[::-1], np.bool_)
    crossed[pixels_of(network.points[network.origins] + network.spans / 4, size)] = True
    return ~extreme(crossed, reach, np.maximum)


def add_grid(network: Network, size: tuple[int, int]) -> Network:
    """Free points, so that the colour can vary away from the curves."""
    x, y = (np.linspace(-0.5, length - 0.5, length // GRID + 2) for length in size)
    grid = (x + 1j * y[:, None]).ravel()
    return network.adding(grid[sample(clear_of_curves(network, size, 2), grid)])


def prune(draft: Draft, subject: Subject) -> Network:
    network = draft.network
    grain = sample(subject.grain, network.points[network.links[:, 0]])
    network = network.with_links((network.contrasts > FAINT + FAINT_GRAIN * grain) & ~needless(draft))
    return thin(collapse(network, subject.size), longest=2.5, tolerance=0.1)


def split_misfits(network: Network, subject: Subject, misfit: Misfit) -> Network:
    middles = network.points[network.links].mean(axis=1)
    poor = sample(misfit.local, middles) > (POOR_LINK + POOR_GRAIN * sample(subject.grain, middles)) ** 2
    return split(network, poor & (np.abs(network.spans[::2]) > SPLITTABLE))


def add_free_points(network: Network, subject: Subject, misfit: Misfit) -> Network:
    """A point at the worst pixel of each face that fits badly."""
    width = subject.size[0]
    pixels = np.flatnonzero(
        (misfit.error > (POOR_PIXEL + POOR_GRAIN * subject.grain) ** 2) & clear_of_curves(network, subject.size, 1)
    )
    pixels = pixels[winners(misfit.means.owners[pixels, None], -misfit.error.ravel()[pixels], len(misfit.draft.faces))]
    return network.adding(pixels % width + 1j * (pixels // width))


def drop_crowding_points(network: Network, size: tuple[int, int]) -> Network:
    """Free points beside a curve, which would stand in the way of a second one."""
    return network.without((network.degrees == 0) & ~sample(clear_of_curves(network, size, 2), network.points))
