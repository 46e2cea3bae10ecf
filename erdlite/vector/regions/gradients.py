"""Fitting a linear or a radial gradient to samples of colour.

Either is a ramp of colours over an offset, which is a function of place. With the offsets known, the ramp is a linear
least-squares fit. The few numbers that define the offset are found by Gauss-Newton steps round that fit.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.vector.paints import ColourGradient, power, tidied

SEARCH_KNOTS = 9  #: of the ramp, while the offset is sought; tuned
STOP_CANDIDATES = 17  #: the knots from which the stops are chosen; tuned
SUFFICIENT_ERROR = 1.0  #: levels²; with a mean squared error so small, no other kind of gradient is tried
LEAST_STOP_GAIN = 0.12  #: levels²; a stop stays if it saves so much mean squared error, or a tenth of it all; tuned
RAMP_STIFFNESS = 3.0  #: the weight against bends in the ramp, for each squared level of misfit; tuned
DESCENT_ROUNDS = 4  #: resource limit: Gauss-Newton steps


@dataclass(frozen=True)
class GradientFit:
    gradient: ColourGradient
    error: float  #: mean squared


def fit_gradient(points: Array, colours: Floats) -> GradientFit:
    """The simplest gradient that comes near the best: linear, or else circular, or else elliptical."""
    centre = points.mean()
    size = np.sqrt(np.mean(np.abs(points - centre) ** 2)) + 1e-9
    local = (points - centre) / size
    x, y = local.real, local.imag
    centred = colours - colours.mean(axis=0)
    # The direction in which the colours vary most gives each sample one number, a tone, for the first guesses.
    tones = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -1]

    _, by_x, by_y = _least_squares(np.stack([np.ones_like(x), x, y], axis=1), tones)
    (angle,), error = _descend(_along, np.array([np.arctan2(by_y, by_x)]), local, colours)
    best = ColourGradient(False, centre, size * np.exp(1j * angle), np.empty(0), np.empty(0))
    if error > SUFFICIENT_ERROR:
        _, by_x, by_y, bowl = _least_squares(np.stack([np.ones_like(x), x, y, x * x + y * y], axis=1), tones)
        guess = -complex(by_x, by_y) / (2 * bowl + 1e-12)
        guess *= min(1, 3 / (abs(guess) + 1e-12))
        peak = local[np.argsort(tones * np.sign(bowl))[: len(tones) // 20 + 1]].mean()
        tries = [_descend(_outward, np.array([start.real, start.imag]), local, colours) for start in (guess, peak)]
        shape, round_error = min(tries, key=lambda found: found[1])
        shape = np.append(shape, [0, 0])
        if round_error > SUFFICIENT_ERROR:
            oval, oval_error = _descend(_outward, shape, local, colours)
            if oval_error < 0.7 * round_error and np.hypot(*oval[2:]) < 0.8:
                shape, round_error = oval, oval_error
        if round_error < 0.7 * error and np.hypot(*shape[:2]) < 20:
            skew = complex(*shape[2:])
            axis, aspect = size * np.exp(0.5j * np.angle(skew)), (1 + abs(skew)) / (1 - abs(skew))
            best = ColourGradient(True, centre + size * complex(*shape[:2]), axis, np.empty(0), np.empty(0), aspect)
    gradient = _with_stops(_levelled(best), points, colours)
    return GradientFit(gradient, float(power(gradient.at(points) - colours).mean()))


def _along(shape: Floats, points: Array) -> tuple[Floats, Floats]:
    """Offsets along the direction at an angle, and their derivative by it."""
    turned = points * np.exp(-1j * shape[0])
    return turned.real, turned.imag[:, None]


def _outward(shape: Floats, points: Array) -> tuple[Floats, Floats]:
    """Offsets |z + s z̄|, where z is the place from a centre, and their derivatives. A skew s makes circles ellipses."""
    z, skew = points - complex(*shape[:2]), complex(*shape[2:])
    mapped = z + skew * z.conj()
    back = mapped.conj() / (np.abs(mapped) + 1e-9)
    by = [-(1 + skew) * back, -1j * (1 - skew) * back, z.conj() * back, 1j * z.conj() * back]
    return np.abs(mapped), np.stack(by[: len(shape)], axis=1).real


def _descend(
    model: Callable[[Floats, Array], tuple[Floats, Floats]], shape: Floats, points: Array, colours: Floats
) -> tuple[Floats, float]:
    """Improve the numbers that define the offset. Returns the best that were met, with their error."""
    best, least = shape, np.inf
    for _ in range(DESCENT_ROUNDS + 1):
        offsets, derivatives = model(shape, points)
        knots = np.linspace(offsets.min(), offsets.max() + 1e-9, SEARCH_KNOTS)
        hats, cell = _hats(offsets, knots)
        ramp = _ramp(hats, colours)
        residual = colours - hats @ ramp
        error = float(power(residual).mean())
        settled = error > 0.9 * least or error < SUFFICIENT_ERROR / 4
        if error < least:
            best, least = shape, error
        if settled:
            break
        slopes = (np.diff(ramp, axis=0) / (knots[1] - knots[0]))[cell]
        steepness = np.sqrt(power(slopes)) + 1e-9
        jacobian = derivatives * steepness[:, None]
        jacobian -= hats @ _ramp(hats, jacobian)  # what the ramp can take up by itself is no gain
        step = _least_squares(jacobian, (residual * slopes).mean(axis=1) / steepness)
        shape = shape + step / max(1, float(np.abs(step).max()), 3 * float(np.abs(step[2:]).max(initial=0)))
    return best, least


def _levelled(gradient: ColourGradient) -> ColourGradient:
    """Make a linear gradient that is within a degree of level or upright exactly so."""
    square = 1j ** round(np.angle(gradient.axis) / (np.pi / 2))
    near = not gradient.radial and abs(np.angle(gradient.axis / square)) < np.radians(1)
    return replace(gradient, axis=square * abs(gradient.axis)) if near else gradient


def _with_stops(gradient: ColourGradient, points: Array, colours: Floats) -> ColourGradient:
    """Start from many stops, and take away the least useful while that costs little."""
    offsets = gradient.offset_at(points)
    margin = 0.5 / abs(gradient.axis)  # the samples stop short of the region's border
    low, high = offsets.min() - margin, offsets.max() + margin
    knots = np.linspace(max(low, 0) if gradient.radial else low, high, STOP_CANDIDATES)
    hats, _ = _hats(offsets, knots)
    # Where the gradient fits poorly, the ramp would follow the misfit in rings. So it is stiffer in that measure.
    misfit = float(power(colours - hats @ _ramp(hats, colours)).mean())
    ramp, weights = _ramp(hats, colours, RAMP_STIFFNESS * misfit), hats.mean(axis=0)
    allowed = max(LEAST_STOP_GAIN, 0.1 * misfit)
    kept = np.arange(STOP_CANDIDATES)
    while len(kept) > 2:
        before, stop, after = kept[:-2], kept[1:-1], kept[2:]
        share = ((stop - before) / (after - before))[:, None]
        mass = np.cumsum(weights)[after] - np.cumsum(weights)[before]
        costs = power(ramp[before] + share * (ramp[after] - ramp[before]) - ramp[stop]) * mass / 6
        if costs.min() > allowed:
            break
        kept = np.delete(kept, costs.argmin() + 1)
    knots = knots[kept]
    stops = tidied(_ramp(_hats(offsets, knots)[0], colours), 6)
    start = 0 if gradient.radial else knots[0]
    origin, axis = gradient.origin + start * gradient.axis, gradient.axis * (high - start)
    return replace(gradient, origin=origin, axis=axis, offsets=(knots - start) / (high - start), colours=stops)


def _hats(offsets: Floats, knots: Floats) -> tuple[Floats, Array]:
    """Each sample's share in each knot, for linear interpolation, and the knot before it."""
    place = np.interp(offsets, knots, np.arange(len(knots)))
    hats = np.maximum(1 - np.abs(place[:, None] - np.arange(len(knots))), 0)
    return hats, np.minimum(place.astype(np.intp), len(knots) - 2)


def _ramp(hats: Floats, values: Floats, stiffness: float = 0) -> Floats:
    """The value at each knot. A slight pull between neighbours settles a knot that has no samples."""
    steps = np.diff(np.eye(hats.shape[1]), axis=0)
    bends = np.diff(steps, axis=0)
    return np.linalg.solve(hats.T @ hats + 0.01 * steps.T @ steps + stiffness * bends.T @ bends, hats.T @ values)


def _least_squares(matrix: Floats, values: Floats) -> Floats:
    normal = matrix.T @ matrix
    return np.linalg.solve(normal + (1e-6 * np.trace(normal) + 1e-9) * np.eye(len(normal)), matrix.T @ values)
