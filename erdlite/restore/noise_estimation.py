"""How rough a picture is between its edges: noise, or texture too fine for a mesh."""

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import channel_mean, correlate, extreme, gaussian, separable

REACH = 10  #: far enough to find a calm patch from the middle of a drawing's busy part
FLAT = 0.06  #: more of a drawing than this share is flat
ICON, EXACTLY_FLAT = 64 * 64, 0.01  #: in so few pixels there is little room, and this share of one colour will do
RAMP = 0.25  #: the roughness of a gentle gradient, whose 8-bit samples rise by a level now and then
ROUNDING = 0.4  #: the roughness that 8-bit samples have in any case


def roughness(picture: Picture) -> Floats:
    """The square of each pixel's difference from its neighbours, scaled so that white noise gives its variance."""
    squares = correlate(picture, (-0.5, 1, -0.5), 0) ** 2 + correlate(picture, (-0.5, 1, -0.5), 1) ** 2
    return channel_mean(squares) / 3


def measure_texture(squares: Floats) -> Floats:
    """From the roughness, that of the calmest small patch near each pixel, in levels. In a drawing it is 0."""
    calmest = np.sqrt(extreme(_patches(squares), REACH, np.minimum))
    grain: Floats = np.maximum(gaussian(calmest, REACH / 3, truncate=2) - ROUNDING, 0)
    return grain


def looks_like_photo(squares: Floats, texture: Floats, *, compressed: bool) -> bool:
    """Whether a picture with this roughness and grain is mostly textured, or has hardly any flat part.

    Compression can roughen the gradients that fill a drawing, so then nearly flat parts will do.
    """
    patches = _patches(squares)
    if np.mean(patches < 1e-6) > EXACTLY_FLAT and squares.size <= ICON:
        return False
    has_flats = np.mean(patches < 0.1**2) > FLAT or np.mean(patches < RAMP**2) > 3 * FLAT
    has_flats |= compressed and np.mean(patches < ROUNDING**2) > 2 * FLAT
    return bool(not has_flats or np.mean(texture > ROUNDING) > 0.6)


def _patches(squares: Floats) -> Floats:
    return separable(squares, [1 / 3] * 3, [1 / 3] * 3)
