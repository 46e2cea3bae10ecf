"""Points of the plane as complex numbers, x + iy. Multiplying by `1j` turns a direction by a right angle."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from erdlite.arrays import Floats

Points: TypeAlias = NDArray[np.complexfloating[Any, Any]]


def to_points(pairs: Floats) -> Points:
    return np.ascontiguousarray(pairs, np.float64).view(np.complex128)[:, 0]


def to_pairs(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)


def dot(first: Points, second: Points) -> Floats:
    return first.real * second.real + first.imag * second.imag


def cross(first: Points, second: Points) -> Floats:
    return first.real * second.imag - first.imag * second.real


def unit(directions: Points) -> Points:
    return directions / np.maximum(np.abs(directions), 1e-12)
