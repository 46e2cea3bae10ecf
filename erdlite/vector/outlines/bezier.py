"""Cubic Béziers as arrays of four complex control points, (..., 4). A line has its handles on its ends."""

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask
from erdlite.mesh.predicates import cross


def bernstein(t: Floats) -> Floats:
    """The share of each control point at each parameter, (..., 4)."""
    s = 1 - t
    return np.stack([s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t], axis=-1)


def evaluate(controls: Array, t: Floats) -> tuple[Array, Array]:
    """The points and the velocities at `t`, by Horner's rule. `controls[..., 0]` must broadcast against `t`.

    >>> evaluate(np.array([0, 1j, 1 + 1j, 1]), np.array([0.5]))
    (array([0.5+0.75j]), array([1.5+0.j]))
    """
    p0, p1, p2, p3 = controls[..., 0], controls[..., 1], controls[..., 2], controls[..., 3]
    a, b, c = p3 - p0 + 3 * (p1 - p2), 3 * (p0 + p2 - 2 * p1), 3 * (p1 - p0)
    inner = a * t + b
    middle = inner * t + c
    return middle * t + p0, (inner + a * t) * t + middle


def project(controls: Array, t: Floats, targets: Array) -> Floats:
    """One Gauss-Newton step from `t` towards the parameter of the point that is nearest to each target."""
    points, velocities = evaluate(controls, t)
    step = ((targets - points) * velocities.conj()).real / (velocities.real**2 + velocities.imag**2 + 1e-9)
    moved: Floats = t + step.clip(-0.2, 0.2)
    return moved


def at_shares(controls: Array, segment: Ints, shares: Floats) -> Floats:
    """The parameter at which each `segment` of the (n, 4) `controls` has run a share of its length."""
    t = np.linspace(0, 1, 9)
    run = np.cumsum(np.abs(np.diff(evaluate(controls[:, None], t)[0], prepend=controls[:, :1])), axis=1)
    rising = run / (run[:, -1:] + 1e-9) + 2 * np.arange(len(controls))[:, None]
    found: Floats = np.interp(shares + 2 * segment, rising.ravel(), np.tile(t, len(controls)))
    return found


def lines(starts: Array, ends: Array) -> Array:
    return np.stack([starts, starts, ends, ends], axis=-1)


def is_line(controls: Array) -> Mask:
    straight: Mask = (controls[..., 0] == controls[..., 1]) & (controls[..., 2] == controls[..., 3])
    return straight


def flatten(controls: Array, steps: int = 8) -> Array:
    """Points along (n, 4) segments that follow one another, from the first start to the last end."""
    points, _ = evaluate(controls[:, None], np.arange(steps) / steps)
    return np.append(points, controls[-1, 3])


def signed_areas(controls: Array) -> Floats:
    """The area that each of (n, 4) segments sweeps out from the origin. Round a loop they add up to its area."""
    p0, p1, p2, p3 = controls.T
    return (
        6 * (cross(p0, p1) + cross(p2, p3)) + 3 * (cross(p0, p2) + cross(p1, p2) + cross(p1, p3)) + cross(p0, p3)
    ) / 20


def fit_between(heads: Array, tails: Array, span: Ints, targets: Array, t: Floats) -> tuple[Array, Floats]:
    """For each span the cubic between given ends that is nearest to its targets, and the parameter of each target."""
    controls, opens = heads[:, None] + (tails - heads)[:, None] * np.arange(4) / 3, np.flatnonzero(t == 0)
    for _ in range(3):
        _, one, two, _ = bernstein(t).T
        gaps = targets - evaluate(controls[span], t)[0]
        terms = np.stack([one * one + 1e-3, one * two, two * two + 1e-3, one * gaps, two * gaps])
        a, b, c, first, second = np.add.reduceat(terms, opens, axis=1)
        controls[:, 1:3] += np.stack([c * first - b * second, a * second - b * first], 1) / (a * c - b * b)[:, None]
        t = project(controls[span], t, targets).clip(0, 1)
    return controls, t
