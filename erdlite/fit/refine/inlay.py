"""Setting the cells of point samples into a fitted mesh. They are exact as they are, so the solver leaves them be."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Mask, Picture
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.network import Network
from erdlite.fit.plane import sample
from erdlite.fit.seed.cells import outline_cells
from erdlite.fit.seed.point_samples import PointSamples


def inlay(network: Network, picture: Picture, samples: PointSamples) -> MeshEstimate:
    """The mesh of the cells, and of as much of the network as lies outside them."""
    covered = _touches(network, samples.where)
    network = network.with_links(~covered[network.links[:, 0]] & ~covered[network.links[:, 1]])
    network = network.without(_touches(network, samples.where))
    return replace(triangulate(network.joined(outline_cells(picture, samples)), picture), exact=samples.where)


def keep_cells(solved: MeshEstimate, inlaid: MeshEstimate, where: Mask) -> MeshEstimate:
    """The solved values, but for those in the cells."""
    values = solved.values.copy()
    wedges = inlaid.wedges[sample(where, inlaid.network.points[inlaid.faces].mean(axis=1))]
    values[:, wedges] = inlaid.values[:, wedges]
    return solved.updated(solved.network.points, values)


def _touches(network: Network, where: Mask) -> Mask:
    near: Mask = np.any([sample(where, network.points + 0.1 * 1j**turn * (1 + 1j)) for turn in range(4)], axis=0)
    return near
