"""NEDI: learn from the known pixels how each follows from four neighbours, and fill the gaps by the same rule.

From Li and Orchard, "New Edge-Directed Interpolation". An edge looks the same at half the scale, so weights that
predict pixels from neighbours one step away also predict gaps from neighbours half a step away.
"""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import correlate
from erdlite.raster.doubling import AXIAL, DIAGONAL, Doubled, Lattice, Offset, show_doubling
from erdlite.steps import Steps

LEAST_VARIANCE = 8  #: four neighbours that vary less than this are simply averaged
RIDGE = 1e-3  #: draws the weights towards the plain mean where the window does not settle them


def nedi(picture: Picture) -> Steps[Doubled]:
    return show_doubling(
        Doubled(picture, lambda planes, _: double(planes), margin=10),
        "The gap amid four pixels gets a mix of them, in the proportions that work best for the known pixels nearby.",
        "The remaining gaps are mixed from their four neighbours in the same way. For a larger size, all "
        "this is repeated.",
    )


def double(planes: Floats) -> Floats:
    """Double (channels, height, width) planes: the centres of the cells first, then their sides."""
    lattice = Lattice(planes)
    evidence = _window_sum(_products(lattice, (0, 0), DIAGONAL), (1, 1), reach=7)
    lattice[1, 1] = _fill(lattice, (1, 1), DIAGONAL, evidence)
    corners, centres = _products(lattice, (0, 0), AXIAL), _products(lattice, (1, 1), AXIAL)
    for x, y in AXIAL:
        evidence = _window_sum(corners, (x, y), reach=5) + _window_sum(centres, (x - 1, y - 1), reach=5)
        lattice[x, y] = _fill(lattice, (x, y), AXIAL, evidence)
    return lattice.weave()


def _contrasts(lattice: Lattice, at: Offset, directions: tuple[Offset, Offset], step: int) -> list[Floats]:
    """Four neighbours as their mean and three ways to differ from it.

    Any mix of the four whose weights sum to one is the mean plus some multiple of each contrast.
    """
    x, y = at
    a, b, c, d = (lattice[x + u * sign, y + v * sign] for u, v in directions for sign in (step, -step))
    return [(a + b + c + d) / 4, (a - b) * 8**-0.5, (c - d) * 8**-0.5, (a + b - c - d) / 4]


def _products(lattice: Lattice, known: Offset, directions: tuple[Offset, Offset]) -> Floats:
    """What each known pixel adds to the normal equations: nine planes. All channels teach the same weights."""
    mean, p, q, r = _contrasts(lattice, known, directions, step=2)
    miss = lattice[known] - mean
    pairs = (p, p), (q, q), (r, r), (p, q), (p, r), (q, r), (p, miss), (q, miss), (r, miss)
    return np.stack([np.einsum("cyx,cyx->yx", first, second) for first, second in pairs])


def _window_sum(products: Floats, centre: Offset, reach: int) -> Floats:
    """Sum over the pixels within `reach` of `centre`, both in half-pixels."""
    across, down = ([float(abs(2 * pixel - middle) <= reach) for pixel in range(-4, 5)] for middle in centre)
    return correlate(correlate(products, across, axis=2), down, axis=1)


def _fill(lattice: Lattice, gap: Offset, directions: tuple[Offset, Offset], evidence: Floats) -> Floats:
    mean, p, q, r = _contrasts(lattice, gap, directions, step=1)
    busy = (p * p + q * q + r * r).max(axis=0) >= LEAST_VARIANCE
    weights = np.zeros((3, *busy.shape), np.float32)
    weights[:, busy] = _solve(evidence[:, busy].astype(np.float64))
    mix: Floats = mean + weights[0] * p + weights[1] * q + weights[2] * r
    return np.clip(mix, 0, 255)


def _solve(evidence: Floats) -> Floats:
    """Solve every symmetric 3×3 system at once, by Cramer's rule."""
    pp, qq, rr, pq, pr, qr, *right = evidence
    ridge = RIDGE * (pp + qq + rr + 1)
    pp, qq, rr = pp + ridge, qq + ridge, rr + ridge
    a, b, c = qq * rr - qr * qr, pr * qr - pq * rr, pq * qr - pr * qq
    d, e, f = pp * rr - pr * pr, pq * pr - pp * qr, pp * qq - pq * pq
    solution: Floats = np.einsum("ijn,jn->in", [[a, b, c], [b, d, e], [c, e, f]], right) / (pp * a + pq * b + pr * c)
    return solution
