"""Finding curves: first in the picture, and then in what a fitted mesh leaves of it."""

import numpy as np

from erdlite.arrays import Picture
from erdlite.edges.filters import channel_mean, differences, extreme
from erdlite.fit.estimate import colours_beside
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.plane import reduced
from erdlite.fit.refine.remesh import thin
from erdlite.fit.seed.edge_points import EdgePoints, find_edge_points
from erdlite.fit.seed.linking import link_points, strong_chains
from erdlite.fit.solve.residual import Residual
from erdlite.render.steered import enlarge_steered

#: Thresholds on the gradient, in levels a pixel: a fixed part, and so many times the grain.
FIRST, FIRST_GRAIN = 2.0, 2.0
SECOND, SECOND_GRAIN = 4.0, 12.0
RIPPLE = 0.04  #: where the kernel rings, this share of the contrast nearby is added
FINE_RIPPLE = 0.01  #: and this share in an enlargement
BOLDNESS = 0.0  #: of the enlargement. The solver narrows a line more readily than it widens one
SOFT = 0.08  #: an edge is soft if its roughness is under this share of its height over three pixels
LONGEST, FINE_LONGEST = 2.9, 2.0  #: of the first links, in pixels
STRONG = 2.0  #: a chain must have points of so many times the threshold
SHARP = 0.7  #: in the second look, the gradient must fall off by this share within two pixels
PHOTO_SHARE, PHOTO_LEAST = 0.06, 3000  #: a photo keeps so many points for each pixel, or this many if that is more


def detect_edges(observation: Observation) -> EdgePoints:
    """Edge points down to the faintest that the grain allows. A false one costs little: its tear will close."""
    thresholds = FIRST + FIRST_GRAIN * observation.grain + RIPPLE * observation.forward.rings * observation.contrast
    edges = find_edge_points(*differences(observation.picture.transpose(2, 0, 1)), thresholds)
    most = max(int(PHOTO_SHARE * thresholds.size), PHOTO_LEAST)
    return edges.strongest(most) if observation.forward.photo else edges


def detect_fine_edges(observation: Observation) -> tuple[EdgePoints, Picture]:
    """Edge points of a sharp enlargement to twice the size, and that enlargement. Edges a pixel apart both show."""
    picture = observation.picture
    planes = enlarge_steered(picture, 2, BOLDNESS)
    ripple = FINE_RIPPLE + RIPPLE * observation.forward.rings
    thresholds = (FIRST + FIRST_GRAIN * observation.grain + ripple * observation.contrast).repeat(2, 0).repeat(2, 1)
    # The enlargement steepens soft edges too. They are told by their small second differences.
    spread = channel_mean((extreme(picture, 1, np.maximum) - extreme(picture, 1, np.minimum)) ** 2)
    soft = extreme(observation.roughness, 1, np.maximum) < SOFT**2 * spread
    return find_edge_points(*differences(planes), thresholds).outside(soft, 2), planes.transpose(1, 2, 0)


def detect_hidden_edges(observation: Observation, residual: Residual) -> EdgePoints:
    """Edges that a stronger one had hidden, such as the far side of an outline between two colours.

    Each piece of a tear accounts for a known part of the steps into and out of its pixel. What is left of the
    steps is the gradient of everything that has no tear yet.
    """
    means, (width, height) = residual.means, observation.size
    across, down = differences((means.planes + residual.planes).reshape(-1, height, width))
    pixels, normals = means.pieces.pixel, 1j * means.spans
    for steps, first, stride, flux, offset in (
        (across, pixels + pixels // width, 1, normals.real, means.middles.real),
        (down, pixels, width, normals.imag, means.middles.imag),
    ):
        for plane, jump in zip(steps, means.jumps, strict=True):
            np.subtract.at(plane.ravel(), first, (jump * flux * (0.5 - offset)).astype(np.float32))
            np.subtract.at(plane.ravel(), first + stride, (jump * flux * (0.5 + offset)).astype(np.float32))
    across[:, :, [0, -1]] = down[:, [0, -1]] = 0
    return find_edge_points(across, down, SECOND + SECOND_GRAIN * observation.grain, SHARP)


def trace(edges: EdgePoints, picture: Picture, factor: int = 1, fewest: int = 2) -> Network:
    """Chains of edge points that are strong somewhere, thinned. The points and the picture are `factor` times
    the size of the input, and the chains are not.
    """
    links = link_points(edges)
    links = links[strong_chains(links, edges, STRONG, fewest)]
    network = Network(reduced(edges.places, factor), links, colours_beside(picture, edges.places[links]))
    network = network.without(network.degrees == 0)
    for _ in range(2 * factor - 1):
        network = thin(network, longest=LONGEST if factor == 1 else FINE_LONGEST, tolerance=0.15)
    return network
