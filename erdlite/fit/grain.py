"""How rough a picture is between its edges: noise, or texture too fine for a mesh."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import correlate, gaussian, separable
from erdlite.render.bounds import extreme

REACH = 10  #: far enough to find a calm patch from the middle of a drawing's busy part
FLAT_SHARE = 0.08
ROUNDING = 0.4  #: the roughness that 8-bit samples have in any case


def roughness(picture: Picture) -> Floats:
    """The square of each pixel's difference from its neighbours, scaled so that white noise gives its variance."""
    squares = correlate(picture, (-0.5, 1, -0.5), 0) ** 2 + correlate(picture, (-0.5, 1, -0.5), 1) ** 2
    return channel_mean(squares) / 3


def measure_grain(squares: Floats) -> Floats:
    """From the roughness, that of the calmest small patch near each pixel, in levels. In a drawing it is 0."""
    calmest = np.sqrt(extreme(_patches(squares), REACH, np.minimum))
    grain: Floats = np.maximum(gaussian(calmest, REACH / 3, truncate=2) - ROUNDING, 0)
    return grain


def is_textured(squares: Floats) -> bool:
    """Whether hardly any of a picture with this roughness is flat. Even as a JPEG, a drawing has more."""
    return bool(np.mean(_patches(squares) < ROUNDING**2) < FLAT_SHARE)


def _patches(squares: Floats) -> Floats:
    return separable(squares, [1 / 3] * 3, [1 / 3] * 3)


def channel_mean(picture: Picture) -> Floats:
    """As `mean(axis=2)`, which is slow on so short an axis."""
    total: Floats = sum(picture[..., channel] for channel in range(1, picture.shape[2])) + picture[..., 0]
    mean: Floats = total / picture.shape[2]
    return mean
