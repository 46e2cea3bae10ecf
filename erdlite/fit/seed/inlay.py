"""Setting the cells of point samples into a fitted mesh. They are exact as they are, so the solver leaves them be."""

from dataclasses import replace

import numpy as np

from erdlite.arrays import Mask, Picture
from erdlite.edges.filters import extreme
from erdlite.fit.estimate import MeshEstimate, triangulate
from erdlite.fit.network import Network
from erdlite.fit.plane import sample
from erdlite.fit.seed.cells import outline_cells
from erdlite.fit.structure.point_samples import PointSamples
from erdlite.mesh.predicates import as_pairs
from erdlite.render.coverage import cut_at_pixels
from erdlite.view import View


def inlay(network: Network, picture: Picture, samples: PointSamples) -> MeshEstimate:
    """The mesh of the cells, and of as much of the network as lies outside them."""
    outside = _clip(network, samples.where)
    return replace(triangulate(outside.joined(outline_cells(picture, samples)), picture), exact=samples.where)


def keep_cells(solved: MeshEstimate, inlaid: MeshEstimate, where: Mask) -> MeshEstimate:
    """The solved values, but for those in the cells."""
    values = solved.values.copy()
    wedges = inlaid.wedges[sample(where, inlaid.network.points[inlaid.faces].mean(axis=1))]
    values[:, wedges] = inlaid.values[:, wedges]
    return solved.updated(solved.network.points, values)


def _clip(network: Network, where: Mask) -> Network:
    """Cut the links that enter some pixels at the border of those, so that no colour leaks round their ends."""
    starts, ends = network.points[network.links.T]
    pieces = cut_at_pixels(as_pairs(starts), as_pairs(ends), View.scaled(where.shape[::-1], 1))
    inside = where.ravel()[pieces.pixel]
    cut = np.bincount(pieces.segment[inside], minlength=len(starts)) > 0
    left = cut[pieces.segment] & ~inside
    links, stretches = pieces.segment[left], np.stack([pieces.enter[left], pieces.leave[left]], axis=1)
    points = (starts[links, None] + stretches * (ends - starts)[links, None]).ravel()
    whole = network.with_links(~cut)
    whole = whole.without((whole.degrees == 0) & sample(extreme(where, 1, np.maximum), whole.points))
    return whole.joined(Network(points, np.arange(len(points)).reshape(-1, 2), network.sides[links]))
