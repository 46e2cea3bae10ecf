"""The ERD model: a triangle surface over the picture that may tear along chosen edges."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Surface:
    """Triangles with a value at each corner.

    The tears that meet at a vertex cut the faces round it into wedges. Faces in one wedge share one value there,
    so the surface is continuous everywhere except across a tear.

    The faces cover either the picture, [-0.5, width - 0.5] × [-0.5, height - 0.5], or the thesis's domain,
    [0, width - 1] × [0, height - 1]. In the second case the values on the frame extend over the rim.
    """

    size: tuple[int, int]  #: width and height of the source, in pixels
    vertices: Floats  #: (V, 2) float64, x and y
    faces: Ints  #: (F, 3) vertices, in the order that makes (b - a) × (c - a) positive
    wedges: Ints  #: (F, 3), the row of `values` at each corner of each face
    values: Floats  #: (wedges, channels) float32, on the scale of a working picture
    tears: Ints  #: (T, 2) vertices of the constrained edges
    pinned: Mask | None = None  #: (V,) vertices that subdivision must treat as corners, beside those it finds itself

    @staticmethod
    def flat(size: tuple[int, ...], colour: Floats) -> "Surface":
        """Two triangles of one colour over the whole picture."""
        vertices, faces = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * size - 0.5, np.array([(0, 1, 2), (0, 2, 3)])
        values = np.tile(colour.astype(np.float32), (4, 1))
        return Surface((size[0], size[1]), vertices, faces, faces, values, np.empty((0, 2), np.intp))
