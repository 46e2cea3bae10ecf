"""Finding curves: first in the picture, and then in what a fitted mesh leaves of it."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.fit.draft import colours_beside
from erdlite.fit.edge_points import EdgePoints, differences, find_edge_points
from erdlite.fit.linking import link_points, strong_chains
from erdlite.fit.network import Network
from erdlite.fit.remesh import thin
from erdlite.fit.subject import Misfit, Subject

LOW = 2.0
LOWN = 4.0
HIGH = 2.0
LOW2 = 4.0
LOWN2 = 12.0
SHARP2 = 0.7
RING = 0.04
LONG0 = 2.9
TOL0 = 0.15


def first_look(subject: Subject) -> EdgePoints:
    thresholds = LOW + LOWN * subject.grain + RING * subject.camera.rings * subject.contrast
    return find_edge_points(*differences(subject.picture.transpose(2, 0, 1)), thresholds)


def second_look(subject: Subject, misfit: Misfit) -> EdgePoints:
    """Edges that a stronger one had hidden, such as the far side of an outline between two colours.

    Each piece of a tear accounts for a known part of the steps into and out of its pixel. What is left of the
    steps is the gradient of everything that has no tear yet.
    """
    means, (width, height) = misfit.means, subject.size
    across, down = differences((means.planes + misfit.residual).reshape(-1, height, width))
    pixels, normals = means.pieces.pixel, 1j * means.spans
    for steps, first, stride, flux, offset in (
        (across, pixels + pixels // width, 1, normals.real, means.middles.real),
        (down, pixels, width, normals.imag, means.middles.imag),
    ):
        for plane, jump in zip(steps, means.jumps, strict=True):
            np.subtract.at(plane.ravel(), first, (jump * flux * (0.5 - offset)).astype(np.float32))
            np.subtract.at(plane.ravel(), first + stride, (jump * flux * (0.5 + offset)).astype(np.float32))
    across[:, :, [0, -1]] = down[:, [0, -1]] = 0
    return find_edge_points(across, down, LOW2 + LOWN2 * subject.grain, SHARP2)


def trace(edges: EdgePoints, picture: Picture) -> Network:
    """Chains of edge points that are strong somewhere, with about half of their points."""
    links = link_points(edges)
    links = links[strong_chains(links, edges, HIGH)]
    network = Network(edges.places, links, colours_beside(picture, edges.places[links]))
    return thin(network.without(network.degrees == 0), LONG0, TOL0)
