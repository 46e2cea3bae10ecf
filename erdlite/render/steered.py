"""An enlargement with no mesh that still knows which way edges run: kriging, then a steered shock filter."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.diffusion import Diffusion, structure_tensor
from erdlite.edges.filters import extreme
from erdlite.render.kriging import Kriging

ROUNDS = 2
ALONG, EVERYWHERE = 0.3, 0.05  #: the rates of diffusion, at 4 samples to a pixel's side
STEEPEN = 0.8  #: how far a round moves each sample from the middle of the range nearby
FAINT = 35.0  #: added to that range, in levels, so that faint texture is steepened less
OVERSHOOT = 1.3  #: clipping takes back part of each correction, so each is made too large
#: A thin line may pass its pixels by these shares of its height. Thin lines are more often dark than light.
DARKER, LIGHTER = 0.6, 0.35
AS_STRONG, FAR = 0.3, 5  #: and by this share more, if a pixel so near is as strong


def enlarge_steered(picture: Picture, factor: int, boldness: float = 1.0) -> Floats:
    """(channels, rows, columns), 2 or 4 times the size, with the picture as its pixel means.

    `boldness` scales how much stronger than its pixels a thin line may become.
    """
    planes = np.ascontiguousarray(picture.transpose(2, 0, 1), np.float32)
    kriging = Kriging.steered_by(planes, factor)
    low, high = (
        interpolate(bound.transpose(2, 0, 1), factor) for bound in bounds_of(picture, DARKER, LIGHTER, boldness)
    )
    middle, scale = (low + high) / 2, 2 / (high - low + np.float32(FAINT))
    samples = kriging.enlarge(planes)
    tensor = interpolate(pixel_means(structure_tensor(samples), factor), factor)
    steps = factor - 1
    pace = factor**2 / 16 * 3 / steps
    diffusion = Diffusion.along_edges(tensor, pace * ALONG, pace * EVERYWHERE, 64 / factor**2)

    def bounded(values: Floats) -> Floats:
        """In place."""
        np.minimum(np.maximum(values, low, out=values), high, out=values)
        return values

    for _ in range(ROUNDS):
        samples = diffusion.run(samples, steps)
        samples += shock(samples - middle, scale, STEEPEN)
        samples += kriging.enlarge(OVERSHOOT * (planes - pixel_means(bounded(samples.copy()), factor)))
        bounded(samples)
    samples += kriging.enlarge(planes - pixel_means(samples, factor))
    lacking = planes - pixel_means(bounded(samples), factor)
    samples.reshape(*planes.shape[:2], factor, -1)[:] += lacking.repeat(factor, axis=2)[:, :, None]
    return samples


def shock(offsets: Floats, scale: Floats, strength: Floats | float) -> Floats:
    """The push away from the middle of the range: strength × d × (1 − (d × scale)²), and none beyond its ends."""
    push = offsets * scale
    push *= push
    np.minimum(push, 1, out=push)
    np.subtract(1, push, out=push)
    push *= offsets
    push *= strength
    return push


def pixel_means(samples: Floats, factor: int) -> Floats:
    """The means of squares of samples, over the last two axes."""
    rows = sum((samples[..., row::factor, :] for row in range(1, factor)), samples[..., ::factor, :])
    return sum((rows[..., column::factor] for column in range(1, factor)), rows[..., ::factor]) / np.float32(factor**2)


def bounds_of(picture: Picture, darker: float, lighter: float, boldness: float = 1.0) -> tuple[Picture, Picture]:
    """The least and the greatest that the scene is taken to be in each pixel."""

    def upper(values: Picture, stronger: float) -> Picture:
        high = extreme(values, 1, np.maximum)
        height = high - extreme(extreme(values, 1, np.minimum), 2, np.maximum)  # over the highest plateau
        height = boldness * np.maximum(height, 0)
        bound: Picture = (
            high + stronger * height + np.minimum(AS_STRONG * height, extreme(high, FAR - 1, np.maximum) - high)
        )
        return bound

    return np.maximum(-upper(-picture, darker), 0), np.minimum(upper(picture, lighter), 255)


def interpolate(planes: Floats, factor: int) -> Floats:
    """Bilinear enlargement by a whole factor: each sample lies a fixed share of the way to a neighbour."""
    shares = (np.arange(factor) + 0.5) / factor - 0.5
    for axis in (2, 1):
        lines = planes.swapaxes(1, axis)
        steps = np.diff(lines, axis=1, prepend=lines[:, :1], append=lines[:, -1:])
        shape = list(planes.shape)
        shape[axis] *= factor
        planes = np.empty(shape, np.float32)
        for phase, share in enumerate(shares.tolist()):
            planes.swapaxes(1, axis)[:, phase::factor] = lines + share * (steps[:, 1:] if share > 0 else steps[:, :-1])
    return planes
