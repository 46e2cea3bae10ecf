"""What the figures show about triangles. The triangulator itself needs neither circles nor angles."""

import numpy as np

from erdlite.arrays import Floats
from erdlite.mesh.predicates import as_complex, cross


def circumcircles(corners: Floats) -> Floats:
    """The x, y and radius of the circle through each of (n, 3, 2) triangles."""
    a, b, c = as_complex(corners).T
    u, v = b - a, c - a
    offset = 1j * (u * abs(v) ** 2 - v * abs(u) ** 2) / (2 * cross(u, v))
    return np.stack([(a + offset).real, (a + offset).imag, abs(offset)], axis=1)


def smallest_angles(corners: Floats) -> Floats:
    """The smallest angle of each of (n, 3, 2) triangles, in degrees."""
    here = as_complex(corners)
    turns = (np.roll(here, 1, axis=1) - here) * (np.roll(here, -1, axis=1) - here).conj()
    angles: Floats = np.abs(np.angle(turns, deg=True)).min(axis=1)
    return angles
