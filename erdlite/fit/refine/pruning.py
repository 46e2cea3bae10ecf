"""Between rounds: drop the tears that no colour changes across, and add points where the error stays high."""

import numpy as np

from erdlite.arrays import Mask
from erdlite.edges.filters import extreme
from erdlite.fit.estimate import MeshEstimate
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.plane import pixels_of, sample
from erdlite.fit.refine.remesh import collapse, split, thin
from erdlite.fit.selection import winners
from erdlite.fit.solve.priors.thin_lines import needless
from erdlite.fit.solve.residual import Residual

GRID = 8  #: pixels between the first free points
#: Thresholds in levels, each with so many times the grain to add.
FAINT, FAINT_GRAIN = 1.5, 2.0  #: a tear with less contrast goes
POOR_LINK, POOR_PIXEL, POOR_GRAIN = 1.0, 3.0, 3.0  #: a greater error splits a link, or earns a free point
STRAY = 10.0  #: a tear goes if it has so many times the contrast of the pixels near it
LONGEST, TOLERANCE = 2.5, 0.06  #: a point goes if the link that replaces it is so short, and passes so near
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


def prune(estimate: MeshEstimate, observation: Observation) -> Network:
    network = estimate.network
    grain = sample(observation.grain, network.points[network.links[:, 0]])
    # Where a curve crosses itself, the loop is inside out. It drifts off into flat ground, and is caught there.
    stray = network.contrasts > STRAY * (sample(observation.contrast, network.points[network.links[:, 0]]) + 1)
    network = network.with_links((network.contrasts > FAINT + FAINT_GRAIN * grain) & ~needless(estimate) & ~stray)
    return thin(collapse(network, observation.size), LONGEST, TOLERANCE)


def split_poor_links(network: Network, observation: Observation, residual: Residual) -> Network:
    middles = network.points[network.links].mean(axis=1)
    poor = sample(residual.local, middles) > (POOR_LINK + POOR_GRAIN * sample(observation.grain, middles)) ** 2
    return split(network, poor & (np.abs(network.spans[::2]) > SPLITTABLE))


def add_free_points(network: Network, observation: Observation, residual: Residual) -> Network:
    """A point at the worst pixel of each face that fits badly."""
    width = observation.size[0]
    pixels = np.flatnonzero(
        (residual.error > (POOR_PIXEL + POOR_GRAIN * observation.grain) ** 2)
        & clear_of_curves(network, observation.size, 1)
    )
    pixels = pixels[
        winners(residual.means.owners[pixels, None], -residual.error.ravel()[pixels], len(residual.estimate.faces))
    ]
    return network.adding(pixels % width + 1j * (pixels // width))


def drop_crowding_points(network: Network, size: tuple[int, int]) -> Network:
    """Free points beside a curve, which would stand in the way of a second one."""
    return network.without((network.degrees == 0) & ~sample(clear_of_curves(network, size, 2), network.points))
