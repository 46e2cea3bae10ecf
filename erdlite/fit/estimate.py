"""A network with its triangles, its wedges and their values: the mesh while it is being fitted."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture, sum_by
from erdlite.fit.network import Network
from erdlite.fit.plane import Points, on_frame, sample, unit
from erdlite.mesh.halfedges import following
from erdlite.mesh.predicates import as_complex, as_pairs, cross
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import label_wedges


@dataclass(frozen=True, eq=False)
class MeshEstimate:
    """The links of the network are the tears of the mesh."""

    size: tuple[int, int]
    network: Network
    faces: Ints
    twins: Ints
    wedges: Ints
    wedge_points: Ints  #: the point that each wedge is at
    arm_edges: Ints  #: the half-edge that runs along each arm of the network
    values: Floats  #: (channels, wedges)
    exact: Mask | None = None  #: the pixels that are point samples, and have their own colours in the mesh

    @cached_property
    def arm_wedges(self) -> tuple[Ints, Ints]:
        """The wedges beside each arm, at its origin and at its target."""
        corners = self.wedges.ravel()
        return corners[self.arm_edges], corners[following(self.arm_edges)]

    @cached_property
    def apexes(self) -> Ints:
        """The far corner of the face beside each arm."""
        return self.faces.ravel()[following(following(self.arm_edges))]

    @cached_property
    def apex_offsets(self) -> Points:
        """How far each apex is along its arm (the real part), and from it (the imaginary part)."""
        network = self.network
        return (network.points[self.apexes] - network.points[network.origins]) * network.directions.conj()

    @cached_property
    def clearances(self) -> Floats:
        """How far it is from each arm to the curve that it faces, where that is the next thing there."""
        network, apexes, offsets = self.network, self.apexes, self.apex_offsets
        beyond = np.maximum(np.maximum(-offsets.real, offsets.real - np.abs(network.spans)), 0)
        return np.where((network.degrees[apexes] > 0) & (beyond < offsets.imag), offsets.imag, np.inf)

    @property
    def slopes(self) -> Points:
        """(channels, faces): the gradient of the values over each face."""
        (a, b, c), (at_a, at_b, at_c) = self.network.points[self.faces.T], self.values[:, self.wedges.T].swapaxes(0, 1)
        slopes: Points = (
            1j * ((at_c - at_a) * (b - a) - (at_b - at_a) * (c - a)) / np.maximum(cross(b - a, c - a), 1e-6)
        )
        return slopes

    @property
    def surface(self) -> Surface:
        values = np.ascontiguousarray(self.values.T, np.float32)
        return Surface(self.size, as_pairs(self.network.points), self.faces, self.wedges, values, self.network.links)

    def updated(self, points: Points, values: Floats) -> "MeshEstimate":
        """The same triangles with new corners and values."""
        near, far = self.arm_wedges
        sides = ((values[:, near] + values[:, far]) / 2).T.reshape(-1, 2, len(values))
        return replace(self, network=Network(points, self.network.links, sides), values=values)


def triangulate(network: Network, picture: Picture, earlier: MeshEstimate | None = None) -> MeshEstimate:
    """Make the mesh of a network. Values start from the colours beside the links, and elsewhere from the picture."""
    height, width, channels = picture.shape
    corners = np.array([-0.5 - 0.5j, width - 0.5 + (height - 0.5) * 1j])
    inside = np.clip(network.points.real, -0.5, width - 0.5) + 1j * np.clip(network.points.imag, -0.5, height - 0.5)
    start = (as_pairs(earlier.network.points), earlier.faces) if earlier else None
    mesh = Triangulation(as_pairs(np.concatenate([inside, corners])), network.links, earlier=start)
    faces, twins, points, (tears, links) = mesh.faces, mesh.twins, as_complex(mesh.vertices), mesh.torn_pieces()
    # A link along the frame has nothing on its other side, so it is no tear.
    torn = mesh.constrained & (twins >= 0)
    spans, (fixed_x, fixed_y) = np.diff(points[tears]).ravel(), on_frame(points[tears[:, 0]], (width, height))
    kept = ~(fixed_x & (spans.real == 0) | fixed_y & (spans.imag == 0))
    network = Network(points, tears[kept], network.sides[links[kept]])
    wedges, owners = label_wedges(faces, twins, torn)

    # Arms and torn half-edges join the same pairs of points, so sorting both matches them up.
    edges = np.flatnonzero(torn)
    count = np.int64(len(network.points))
    keys = faces.ravel()[edges] * count + faces.ravel()[following(edges)]
    arm_edges = np.empty(len(edges), np.intp)
    arm_edges[np.argsort(network.origins * count + network.targets)] = edges[np.argsort(keys)]

    estimate = MeshEstimate((width, height), network, faces, twins, wedges, owners, arm_edges, np.empty((channels, 0)))
    beside = np.concatenate(estimate.arm_wedges)
    sides = network.sides.reshape(-1, channels)
    votes = np.bincount(beside, minlength=len(owners))[:, None]
    colours = sum_by(beside, np.concatenate([sides, sides]), len(owners)) / np.maximum(votes, 1)
    return replace(estimate, values=np.where(votes > 0, colours, sample(picture, network.points[owners])).T.copy())


def colours_beside(picture: Picture, ends: Points) -> Floats:
    """A first guess at the `sides` of links with (E, 2) ends."""
    middles, normals = ends.mean(axis=1), 0.9j * unit(ends[:, 1] - ends[:, 0])
    return sample(picture, np.stack([middles + normals, middles - normals], axis=1))
