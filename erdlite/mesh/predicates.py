"""The two questions that a triangulation asks, answered exactly: which side of a line, and which diagonal.

A point is the complex number x + iy, so that one look-up fetches both coordinates. Points are snapped to a fine
grid. A product of an x and a y then fits the 53 bits of a float, and areas have no rounding error at all.
"""

import numpy as np

from erdlite.arrays import Array, Floats, Mask

GRID = 4096  #: places in the length of a pixel
LARGEST_AREA = 2**52 // GRID**2  #: of the frame, in pixels; beyond it areas would be rounded


def as_complex(points: Array) -> Array:
    """(n, 2) coordinates as (n,) complex numbers."""
    return np.ascontiguousarray(points, np.float64).view(np.complex128)[..., 0]


def as_pairs(points: Array) -> Floats:
    """(n,) complex numbers as (n, 2) coordinates."""
    return np.ascontiguousarray(points)[..., None].view(np.float64)


def snap(points: Array) -> Array:
    """The nearest places on the grid."""
    return as_complex(np.rint(as_pairs(points) * GRID) / GRID + 0.0)


def cross(u: Array, v: Array) -> Floats:
    """Twice the signed area of the triangle 0, u, v. Where it is positive we say that v is left of u."""
    return (u.conj() * v).imag


def dot(u: Array, v: Array) -> Floats:
    return (u.conj() * v).real


def prefers_other_diagonal(a: Array, b: Array, c: Array, d: Array) -> Mask:
    """Whether the faces abc and bad should share the edge cd in place of ab.

    They should if d is inside the circle through a, b and c, which is when the angles at c and d add up to more
    than 180°. Multiplying complex numbers adds their angles, so the sign of one imaginary part decides.
    """
    turn = (a - c).conj() * (b - c) * ((b - d).conj() * (a - d))
    flip: Mask = turn.imag < 0
    error = np.abs(turn.real) * 2.0**-48
    close = (np.abs(turn.imag) <= error).nonzero()[0]
    if len(close):
        a, b, c, d = a[close], b[close], c[close], d[close]
        sine = _exact_sine(np.stack([a - c, b - c, b - d, a - d]), float(error[close].max()))
        flip[close] = np.where(sine == 0, _is_preferred(d - c, b - a), sine < 0)
    return flip


def _exact_sine(sides: Array, error: float) -> Array:
    """The same imaginary part in whole numbers.

    Products may overflow 64 bits, but sums that wrap round still come out right if the answer itself fits, and
    it is known to be near zero. Only for faces many thousands of pixels long are Python's integers needed.
    """
    x, y = (sides.real * GRID).astype(np.int64), (sides.imag * GRID).astype(np.int64)
    if error * GRID**4 > 2.0**61:
        x, y = x.astype(object), y.astype(object)
    cosines, sines = x[::2] * x[1::2] + y[::2] * y[1::2], x[::2] * y[1::2] - y[::2] * x[1::2]
    result: Array = sines[0] * cosines[1] + cosines[0] * sines[1]
    return result


def _is_preferred(new: Array, old: Array) -> Mask:
    """Break the tie between four points on a circle: take the diagonal nearer to (1, 0), or else to (1, 1).

    This makes the triangulation unique (Dyken and Floater, "Preferred directions for resolving the
    non-uniqueness of Delaunay triangulations").
    """
    steeper = np.abs(new.imag * old.real) - np.abs(old.imag * new.real)
    preferred: Mask = (steeper < 0) | ((steeper == 0) & (new.real * new.imag > 0))
    return preferred
