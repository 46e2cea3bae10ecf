"""Models for textures, made of the models of any method: one that repeats, and one whose alpha is data."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.view import Model, View

MARGIN = 16  #: pixels of the neighbouring copies that a method sees; it keeps a JPEG's blocks on their grid
FADE = 3  #: pixels on each side of the seam over which one copy gives way to the next


def with_neighbours(picture: Picture) -> Picture:
    """The picture in a margin of its own copies."""
    return np.pad(picture, ((MARGIN, MARGIN), (MARGIN, MARGIN), (0, 0)), mode="wrap")


@dataclass(frozen=True, eq=False)
class Repeating:
    """One period of a model that was made `with_neighbours`.

    The model holds each seam twice, once at either side, and a method that is not local draws the two a little
    differently. Both sides therefore fade to the mean of the two, which makes them meet exactly.
    """

    padded: Model

    @property
    def size(self) -> tuple[int, int]:
        return self.padded.size[0] - 2 * MARGIN, self.padded.size[1] - 2 * MARGIN

    def paint(self, view: View) -> Picture:
        (x, y), (width, height) = view.source_axes(), self.size
        result = None
        for down, across in product((0, -height, height), (0, -width, width)):
            weights_x, weights_y = _weights(x + across, width), _weights(y + down, height)
            part = np.s_[:, :] if result is None else (_span(weights_y), _span(weights_x))
            weights = weights_y[part[0], None, None] * weights_x[part[1], None]
            if not weights.size:
                continue
            window = view.crop(part[1].start or 0, part[0].start or 0, weights.shape[1], weights.shape[0])
            copy = weights * self.padded.paint(window.from_corner(-MARGIN - across, -MARGIN - down))
            if result is None:
                result = copy
            else:
                result[part] += copy
        assert result is not None
        return np.asarray(result, np.float32)


def _weights(places: Floats, period: int) -> Floats:
    """How much the copy at the origin counts at each place. Over all the copies it adds up to 1."""
    fade = min(FADE, period / 2)
    rise, fall = (np.clip(0.5 + (places + 0.5 - seam) / (2 * fade), 0, 1) for seam in (0, period))
    return np.asarray(rise - fall, np.float32)


def _span(weights: Floats) -> slice:
    used = np.flatnonzero(weights)
    return slice(int(used[0]), int(used[-1]) + 1) if len(used) else slice(0, 0)


@dataclass(frozen=True, eq=False)
class SeparateAlpha:
    """Colour and alpha as two opaque pictures, so that neither changes the other."""

    colour: Model
    alpha: Model

    @property
    def size(self) -> tuple[int, int]:
        return self.colour.size

    def paint(self, view: View) -> Picture:
        """How it looks. Like any picture, this has its colour multiplied by alpha."""
        alpha = np.clip(self.alpha.paint(view), 0, 255)
        return np.dstack([np.clip(self.colour.paint(view), 0, 255) * (alpha / 255), alpha])
