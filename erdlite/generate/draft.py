"""A mesh in the making: what the wedge rules and the point rules look at."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.gradients import curvature
from erdlite.edges.sampling import bilinear
from erdlite.generate.pixels import Pixels, list_pixels
from erdlite.generate.sums import FaceSums
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import label_wedges


class Draft:
    """A triangulation of a picture, with its wedges, kept up to date as points are inserted."""

    def __init__(
        self,
        picture: Picture,
        triangulation: Triangulation,
        allowed: Mask | None = None,
        counted: Mask | None = None,
        interior: bool = False,
    ) -> None:
        """Points go only on `allowed` pixels, and only `counted` ones add to an error. Both default to all.

        With `interior`, a pixel on a side of a face takes no point either.
        """
        self.picture = picture
        self.triangulation = triangulation
        self._allowed, self._counted, self._interior = allowed, counted, interior
        self._sums = FaceSums.empty(picture.shape[2])
        self._read_triangulation()
        self._stale = np.arange(len(self.faces))
        self.samples = bilinear(picture, *self.vertices.T)  #: (V, channels), the picture at each vertex

    def _read_triangulation(self) -> None:
        self.vertices, self.faces = self.triangulation.vertices, self.triangulation.faces
        self.twins, self.constrained = self.triangulation.twins, self.triangulation.constrained
        #: The wedge at each corner of each face, and the vertex of each wedge.
        self.wedges, self.hubs = label_wedges(self.faces, self.twins, self.constrained)
        #: For each wedge, whether it shares its vertex with another. Only these need a wedge rule.
        self.torn: Mask = np.bincount(self.hubs)[self.hubs] > 1

    def insert(self, points: Floats, near: Ints | None = None) -> None:
        """Add (n, 2) points, given a face near each if one is known."""
        _, changed = self.triangulation.insert(points, near)
        self._read_triangulation()
        self._stale = np.union1d(self._stale, changed)
        self.samples = np.concatenate([self.samples, bilinear(self.picture, *self.vertices[len(self.samples) :].T)])

    def pixels(self, faces: Ints) -> Iterator[Pixels]:
        """The pixels of some faces, which are numbered from 0 in the order given."""
        return list_pixels(self.vertices[self.faces[faces]])

    def colours(self, pixels: Pixels) -> Floats:
        """The (channels, n) values of the picture at some pixels."""
        return self.picture[pixels.y, pixels.x].T.astype(np.float64, order="C")

    def free(self, pixels: Pixels) -> Mask:
        """Whether each pixel may take a point."""
        vacant = pixels.sides < (1 if self._interior else 2)
        return vacant if self._allowed is None else vacant & self._allowed[pixels.y, pixels.x]

    def update_sums(self) -> Iterator[None]:
        """Read the pixels of the faces that have changed, pausing after each chunk."""
        faces = self._stale
        if not len(faces):
            return
        self._sums.clear(faces, len(self.faces))
        for pixels in self.pixels(faces):
            weight = 1 - pixels.sides / 2  # two faces share a pixel on a side, and one at a vertex is nobody's
            if self._counted is not None:
                weight *= self._counted[pixels.y, pixels.x]
            self._sums.add(faces, pixels, self.colours(pixels), weight, self.free(pixels))
            yield
        self._stale = faces[:0]

    @property
    def sums(self) -> FaceSums:
        for _ in self.update_sums():
            pass
        return self._sums

    @cached_property
    def curvature(self) -> Floats:
        return curvature(self.picture)

    def corners(self, values: Floats) -> Floats:
        """Spread (wedges, channels) values to the corners of the faces: (3, channels, F)."""
        return np.stack([values.T[:, wedges] for wedges in self.wedges.T])

    def surface(self, values: Floats) -> Surface:
        """The mesh as it stands, with (wedges, channels) values."""
        size = self.picture.shape[1], self.picture.shape[0]
        return Surface(
            size, self.vertices, self.faces, self.wedges, values.astype(np.float32), self.triangulation.tears
        )
