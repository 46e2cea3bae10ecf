"""The best line and the best cubic for each of many stretches of the chains, with the squared error of each."""

from dataclasses import dataclass, fields

import numpy as np

from erdlite.arrays import Array, Floats, Ints, Mask
from erdlite.fit.plane import unit
from erdlite.mesh.predicates import cross
from erdlite.vector.outlines.bezier import bernstein, evaluate, project
from erdlite.vector.outlines.chains import Chains

TANGENTIAL_WEIGHT = 0.0002  #: of an error along the curve, beside one across it; tuned
BATCH_SAMPLES = 1 << 16  #: resource limit: the samples that are fitted at once


@dataclass(frozen=True, eq=False)
class SpanFits:
    starts: Ints  #: points of the chains
    ends: Ints
    controls: Array  #: (n, 4). A line's handles are at its thirds. The ends need not be on the chain
    straight: Mask
    errors: Floats

    def __getitem__(self, chosen: Array) -> "SpanFits":
        return SpanFits(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @staticmethod
    def joined(parts: list["SpanFits"]) -> "SpanFits":
        return SpanFits(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(SpanFits)))


def fit_lines(chains: Chains, starts: Ints, ends: Ints) -> SpanFits:
    """Total least squares. Running sums of the moments give any stretch's line at once."""
    origins = chains.points[chains.first][chains.owner]
    links = np.diff(chains.points, append=0)
    middles, mass = chains.points + links / 2 - origins, chains.weights * chains.lengths
    mass[chains.last] = 0
    terms = [
        mass,
        mass * middles,
        mass * (middles**2 + links**2 / 12),
        mass * (abs(middles) ** 2 + abs(links) ** 2 / 12),
    ]
    total, first, square, spread = ((sums := np.cumsum(term) - term)[ends] - sums[starts] for term in terms)
    centre = first / (total + 1e-12)
    # As complex numbers, the mean of z² points along twice the angle of the principal axis.
    square, spread = square - first * centre, spread - (first * centre.conj()).real
    direction, centre = np.exp(0.5j * np.angle(square)), centre + origins[starts]
    head, tail = (centre + direction * ((chains.points[end] - centre) / direction).real for end in (starts, ends))
    controls = head[:, None] + (tail - head)[:, None] * np.arange(4) / 3
    # A chain that doubles back on itself lies close to a line, but is not one.
    excess = np.maximum(0.8 * (chains.arc[ends] - chains.arc[starts]) - abs(tail - head) - 0.3, 0)
    errors = _beyond_noise(np.maximum(spread - abs(square), 0) / 2 + total * excess**2, total, chains.noise)
    return SpanFits(starts, ends, controls, np.ones(len(starts), np.bool_), errors)


def fit_cubics(chains: Chains, starts: Ints, ends: Ints, pace: Floats, samples: int, hopeless: float) -> SpanFits:
    """Fit each stretch at so many samples, which are evenly spaced in `pace`, a rising measure along the chains.

    Stretches whose first guess has an error over `hopeless` are left out.
    """
    size = BATCH_SAMPLES // samples
    batches = [np.s_[first : first + size] for first in range(0, len(starts) + 1, size)]
    return SpanFits.joined([_fit_cubics(chains, starts[part], ends[part], pace, samples, hopeless) for part in batches])


def _fit_cubics(chains: Chains, starts: Ints, ends: Ints, pace: Floats, samples: int, hopeless: float) -> SpanFits:
    # The even places bound the samples' shares of the stretch, and the odd ones are the samples.
    places = pace[starts, None] + (pace[ends] - pace[starts])[:, None] * np.linspace(0, 1, 2 * samples + 1)
    mass = np.cumsum(chains.weights * chains.lengths) - chains.weights * chains.lengths
    weights = np.diff(np.interp(places[:, ::2], pace, mass)).astype(np.float32) + 1e-6
    origins, lengths = chains.points[starts, None], (chains.arc[ends] - chains.arc[starts])[:, None]
    targets = (np.interp(places[:, 1::2], pace, chains.points) - origins).astype(np.complex64)
    t = ((np.interp(places[:, 1::2], pace, chains.arc) - chains.arc[starts, None]) / lengths).astype(np.float32)

    # The first guess keeps the ends, and takes the distance along the chain for the parameter.
    controls = ((chains.points[ends, None] - origins) * np.arange(4) / 3).astype(np.complex64)
    shares = bernstein(t)
    one, two, gaps = shares[..., 1], shares[..., 2], targets - controls[:, 3:] * t
    a, b, c = (one * one).sum(axis=1) + 1e-6, (one * two).sum(axis=1), (two * two).sum(axis=1) + 1e-6
    first, second = (one * gaps).sum(axis=1), (two * gaps).sum(axis=1)
    controls[:, 1] += (c * first - b * second) / (a * c - b * b)
    controls[:, 2] += (a * second - b * first) / (a * c - b * b)

    for bound in (hopeless, hopeless / 8):
        points, velocities = evaluate(controls[:, None], t)
        along = unit(velocities)
        gaps = (targets - points) * along.conj()  # along the curve, and across it
        hopeful = (weights * gaps.imag**2).sum(axis=1) < bound
        starts, ends, controls, t, targets, weights, along, gaps = (
            part[hopeful] for part in (starts, ends, controls, t, targets, weights, along, gaps)
        )
        controls = controls + _step(controls, bernstein(t), along, gaps.imag, weights)
        t = project(controls[:, None], t, targets).clip(0, 1)
    points, velocities = evaluate(controls[:, None], t)
    gaps = (targets - points) * unit(velocities).conj()
    errors = (weights * (gaps.imag**2 + 0.1 * gaps.real**2)).sum(axis=1)
    errors = _beyond_noise(errors, weights.sum(axis=1), chains.noise)
    # Handles that cross, or that point backwards, make a cusp or a hook which the samples may miss.
    legs = np.diff(controls)
    reach = np.abs(legs).sum(axis=1)
    sound = (np.abs(np.angle(legs[:, 1:] * legs[:, :-1].conj())).max(axis=1, initial=0) < 1.9) & (
        np.abs(legs[:, ::2]).min(axis=1, initial=np.inf) > 0.06 * reach
    )
    fitted = SpanFits(starts, ends, controls + chains.points[starts, None], np.zeros(len(starts), np.bool_), errors)
    return fitted[sound]


def _beyond_noise(errors: Floats, mass: Floats, noise: float) -> Floats:
    """Discount the error that the wobble of the chain itself would leave. Following that gains nothing."""
    discounted: Floats = errors - 0.8 * np.minimum(errors, mass * noise**2)
    return discounted


def _step(controls: Array, shares: Floats, along: Array, gaps: Floats, weights: Floats) -> Array:
    """A Gauss-Newton step on the distances across the curve. The handles move freely, and the ends only sideways."""
    sideways = 1j * unit(controls[:, [1, 3]] - controls[:, [0, 2]])
    moves = np.ones((len(controls), 6), np.complex64)
    moves[:, [0, 5]], moves[:, [2, 4]] = sideways, 1j
    jacobian = shares[..., [0, 1, 1, 2, 2, 3]] * cross(along[..., None], moves[:, None])
    weighted = (jacobian * weights[..., None]).transpose(0, 2, 1)
    damping = TANGENTIAL_WEIGHT * weights.sum(axis=1)[:, None, None] * np.eye(6, dtype=np.float32)
    moves *= np.linalg.solve(weighted @ jacobian + damping, weighted @ gaps[..., None])[..., 0]
    return np.stack([moves[:, 0], moves[:, 1] + moves[:, 2], moves[:, 3] + moves[:, 4], moves[:, 5]], axis=1)
