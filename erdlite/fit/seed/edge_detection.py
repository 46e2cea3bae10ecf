"""Finding curves: first in the picture, and then in what a fitted mesh leaves of it."""

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.estimate import colours_beside
from erdlite.fit.network import Network
from erdlite.fit.observation import Observation
from erdlite.fit.refine.remesh import thin
from erdlite.fit.seed.edge_points import EdgePoints, differences, find_edge_points
from erdlite.fit.seed.linking import link_points, strong_chains
from erdlite.fit.solve.residual import Residual

#: Thresholds on the gradient, in levels a pixel: a fixed part, and so many times the grain.
FIRST, FIRST_GRAIN = 2.0, 2.0
SECOND, SECOND_GRAIN = 4.0, 12.0
RIPPLE = 0.04  #: where the kernel rings, this share of the contrast nearby is added
STRONG = 2.0  #: a chain must have points of so many times the threshold
SHARP = 0.7  #: in the second look, the gradient must fall off by this share within two pixels
PHOTO_SHARE, PHOTO_LEAST = 0.06, 3000  #: a photo keeps so many points for each pixel, or this many if that is more


def detect_edges(observation: Observation) -> EdgePoints:
    """Edge points down to the faintest that the grain allows. A false one costs little: its tear will close."""
    thresholds = FIRST + FIRST_GRAIN * observation.grain + RIPPLE * observation.degradation.rings * observation.contrast
    edges = find_edge_points(*differences(observation.picture.transpose(2, 0, 1)), thresholds)
    most = max(int(PHOTO_SHARE * thresholds.size), PHOTO_LEAST)
    return edges.strongest(most) if observation.is_photo else edges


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


def trace(edges: EdgePoints, picture: Picture) -> Network:
    """Chains of edge points that are strong somewhere, with about half of their points."""
    links = link_points(edges)
    links = links[strong_chains(links, edges, STRONG)]
    network = Network(edges.places, links, colours_beside(picture, edges.places[links]))
    return thin(network.without(network.degrees == 0), longest=2.9, tolerance=0.15)
