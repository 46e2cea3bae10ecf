"""The paired t-test."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Floats


@dataclass(frozen=True)
class TTest:
    pairs: int
    mean: float  #: of the differences
    spread: float  #: their standard deviation
    t: float | None  #: none if the differences are all the same, so that their spread cannot be judged
    p: float | None  #: two-sided


def paired_t_test(differences: ArrayLike) -> TTest:
    """Could the differences within one or more pairs have a true mean of zero?"""
    values = np.asarray(differences, float)
    pairs, mean = len(values), float(values.mean())
    if np.ptp(values) < 1e-9:
        return TTest(pairs, mean, 0.0, None, None)
    spread = float(values.std(ddof=1))
    t = mean / (spread / math.sqrt(pairs))
    return TTest(pairs, mean, spread, t, tails(t, pairs - 1))


def density(t: Floats, freedom: int) -> Floats:
    """Student's distribution with so many degrees of freedom."""
    peak = math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2)) / math.sqrt(freedom * math.pi)
    heights: Floats = peak * (1 + t * t / freedom) ** (-(freedom + 1) / 2)
    return heights


def tails(t: float, freedom: int) -> float:
    """The area of Student's distribution that lies further from zero than t."""

    # With t = √freedom × tan(angle), an endless tail becomes the area under a power of the cosine, up to a right angle.
    def area(start: float) -> float:
        angles = np.linspace(start, math.pi / 2, 4001)
        return float(np.trapezoid(np.cos(angles) ** (freedom - 1), angles))

    return area(math.atan(abs(t) / math.sqrt(freedom))) / area(0)
