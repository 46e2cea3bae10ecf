"""What a shape is painted with: one colour, or a gradient.

Colours are those of a working picture: one to four channels from 0 to 255, multiplied by alpha if there is one.
"""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Array, Floats
from erdlite.colour.notation import to_hex
from erdlite.colour.profiles import Conversion, unchanged
from erdlite.colour.spaces import split_alpha
from erdlite.pixels import has_alpha


@dataclass(frozen=True, eq=False)
class Flat:
    colour: Floats  #: (channels,)

    @property
    def colours(self) -> Floats:
        return self.colour[None]

    def at(self, points: Array) -> Floats:
        return np.broadcast_to(self.colour, (len(points), len(self.colour)))


@dataclass(frozen=True, eq=False)
class ColourGradient:
    """Colours along a line, or outwards from a centre. Beyond the last stop its colour goes on."""

    radial: bool
    origin: complex  #: where the offset is 0
    axis: complex  #: from the origin to a place where the offset is 1
    offsets: Floats  #: (stops,) rising, within 0 to 1
    colours: Floats  #: (stops, channels)
    aspect: float = 1.0  #: a radial gradient's radius across its axis, over its radius along it

    @property
    def matrix(self) -> list[float]:
        """The six numbers of a transform after which it runs from 0 to 1 along x, or fills the unit circle."""
        columns = self.axis, 1j * self.axis * self.aspect, self.origin
        return [float(part) for column in columns for part in (column.real, column.imag)]

    def offset_at(self, points: Array) -> Floats:
        local = (points - self.origin) / self.axis
        offsets: Floats = np.hypot(local.real, local.imag / self.aspect) if self.radial else local.real
        return offsets

    def at(self, points: Array) -> Floats:
        offsets = self.offset_at(points)
        return np.stack([np.interp(offsets, self.offsets, channel) for channel in self.colours.T], axis=1)


Paint: TypeAlias = Flat | ColourGradient

CLEAR = Flat(np.zeros(2))


def opacities(paint: Paint) -> Floats:
    """The alpha of each of a paint's colours, from 0 to 1."""
    return paint.colours[:, -1] / 255 if has_alpha(paint.colours) else np.ones(len(paint.colours))


def straight_colours(paint: Paint) -> Array:
    """Each of a paint's colours as whole red, green and blue, not multiplied by alpha.

    A clear stop has no colour of its own. It takes that of its neighbours, so that the fade does not turn grey.
    """
    alpha, colours = opacities(paint), paint.colours[:, : 3 if paint.colours.shape[1] > 2 else 1]
    seen = np.flatnonzero(alpha >= min(0.05, alpha.max()))
    known = colours[seen] / np.maximum(alpha[seen, None], 1e-9)
    straight = np.stack([np.interp(np.arange(len(alpha)), seen, channel) for channel in known.T], axis=1)
    return np.broadcast_to(np.rint(straight.clip(0, 255)).astype(int), (len(alpha), 3))


def hex_of(paint: Paint) -> str:
    """Such as "#14284b". Of a gradient, it is the mean of its stops."""
    return to_hex(np.rint(straight_colours(paint).mean(axis=0)).astype(int).tolist())


def converted(paint: Paint, to_srgb: Conversion) -> Paint:
    if to_srgb is unchanged:
        return paint
    rgb, alpha = split_alpha(paint.colours)
    colours = np.hstack([to_srgb(rgb) * alpha, 255 * alpha])
    return Flat(colours[0]) if isinstance(paint, Flat) else replace(paint, colours=colours)


def tidied(colours: Floats, doubt: Floats | float = 2.5) -> Floats:
    """Bring (n, channels) colours into range, and make an alpha within `doubt` of clear or opaque exactly so."""
    colours = colours.clip(0, 255)
    if has_alpha(colours):
        alpha = colours[:, -1].copy()
        colours[:, -1] = np.where(alpha < doubt, 0, np.where(alpha > 255 - doubt, 255, alpha))
        colours[:, :-1] = np.minimum(colours[:, :-1] * (colours[:, -1] / np.maximum(alpha, 1e-6))[:, None], 255)
    return colours


def power(differences: Array) -> Floats:
    """The mean square over the last axis, which is the channels. All errors of colour are measured so."""
    squares: Floats = np.einsum("...c,...c->...", differences, differences) / differences.shape[-1]
    return squares
