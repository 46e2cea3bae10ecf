"""Circles and ellipses, which are fitted as such so that they come out round."""

import numpy as np

from erdlite.arrays import Array, Floats

KAPPA = 0.5519  #: the handle of the cubic that strays least from a quarter of the unit circle


def fit_ellipse(points: Array, weights: Floats, price: float) -> tuple[Array, float] | None:
    """Four cubics round a loop of points, and their squared error. None if the loop is nothing like an ellipse.

    It is a circle, or else has level axes, unless that costs more than `price`.
    """
    centre = np.average(points, weights=weights)
    size = np.sqrt(np.average(np.abs(points - centre) ** 2, weights=weights)) + 1e-9
    z = (points - centre) / size
    # |z|² = a + b x + c y + d (x² − y²) + e 2xy is a circle without d and e, and has level axes without e.
    terms = np.stack([np.ones(len(z)), z.real, z.imag, (z * z).real, (z * z).imag], axis=1)
    normal, right = (terms.T * weights) @ terms, (terms.T * weights) @ np.abs(z) ** 2
    best, least, error = None, np.inf, np.inf
    for count in (3, 4, 5):
        found = np.zeros(5)
        found[:count] = np.linalg.solve(normal[:count, :count] + 1e-9 * weights.sum() * np.eye(count), right[:count])
        slope, skew = complex(*found[1:3]), complex(*found[3:])
        if abs(skew) < 0.95:
            steepness = np.abs(2 * z - slope - 2 * skew * z.conj()) + 1e-9
            squared = float(weights @ ((np.abs(z) ** 2 - terms @ found) / steepness * size) ** 2)
            if squared + price * count < least:
                best, least, error = (found[0], slope, skew), squared + price * count, squared
    if best is None:
        return None
    constant, slope, skew = best
    middle = (slope + skew * slope.conjugate()) / (2 * (1 - abs(skew) ** 2))
    level = constant + (slope.conjugate() * middle).real / 2
    if level <= 0:
        return None
    direction = np.exp(0.5j * np.angle(skew)) if skew.imag else 1j if skew.real < 0 else 1
    sense = np.sign((z[:-1].conj() * z[1:]).imag.sum())
    major, minor = np.sqrt(level / (1 - abs(skew))) * direction, np.sqrt(level / (1 + abs(skew))) * direction * 1j
    radii = size * np.array([major, sense * minor, -major, -sense * minor])
    if not 0.75 < np.pi * size * (abs(major) + abs(minor)) / np.abs(np.diff(points, append=points[0])).sum() < 1.2:
        return None  # the loop lies along only a part of the ellipse, or goes round more than once
    after = np.roll(radii, -1)
    return centre + size * middle + np.stack(
        [radii, radii + KAPPA * after, after + KAPPA * radii, after], axis=1
    ), error
