"""How rough a picture is between its edges: noise, or texture too fine for a mesh."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, correlate, extreme, gaussian, separable

REACH = 10  #: in pixels: far enough to find a calm patch from the middle of a drawing's busy part
STRONG_ROUGHNESS = 12.0  #: in levels, of an edge that a codec would leave ripples beside
ROUNDING = 0.4  #: the roughness, in levels, that 8-bit samples have in any case


def roughness(picture: Picture) -> Floats:
    """The square of each pixel's difference from its neighbours, scaled so that white noise gives its variance."""
    squares = correlate(picture, (-0.5, 1, -0.5), 0) ** 2 + correlate(picture, (-0.5, 1, -0.5), 1) ** 2
    return channel_mean(squares) / 3


def measure_texture(squares: Floats) -> Floats:
    """From the roughness, that of the calmest small patch near each pixel, in levels. In a drawing it is 0."""
    calmest = np.sqrt(extreme(_patches(squares), REACH, np.minimum))
    grain: Floats = np.maximum(gaussian(calmest, REACH / 3, truncate=2) - ROUNDING, 0)
    return grain


def _patches(squares: Floats) -> Floats:
    return separable(squares, [1 / 3] * 3, [1 / 3] * 3)


def flat_beside_edges(planes: Floats) -> Floats:
    """1 at strong edges that have exactly flat ground close by, which no codec or scanner leaves; −1 at other ones."""
    squares = roughness(planes.transpose(1, 2, 0))
    flat = extreme(extreme(squares == 0, 1, np.minimum), 3, np.maximum)
    return np.where(squares > STRONG_ROUGHNESS**2, np.where(flat, np.float32(1), -1), 0)


def line_contrast(squares: Floats) -> Floats:
    """From the roughness, the contrast of the thin lines near each pixel. A lone dot adds little to it."""
    contrast: Floats = 3.2 * np.sqrt(extreme(gaussian(squares, 2, truncate=2), 2, np.maximum))
    return contrast
