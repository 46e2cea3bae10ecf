"""Text drawn for an LCD, whose red, green and blue are sampled a third of a pixel apart.

Enlarged as they are, the coloured fringes of such letters become stripes. Brought back into line, the three channels
are one mixture of ink and paper.
"""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import correlate, extreme, gaussian, separable
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.planes import as_picture, as_planes
from erdlite.steps import Steps

SHIFTED = 0.3  #: a neighbourhood is LCD text if red and blue seem so many pixels apart. They are 2/3
FEWEST, ONE_WAY = 300, 5  #: pixels of such text that a picture must have, and so many times those in the other order
AROUND, CALM = 3.0, 100.0  #: the neighbourhood's σ in pixels, and a squared step that shows no shift
LEVEL = 0.2  #: letters have level edges of this share of the upright ones. Three upright bands can seem shifted too
THIRD = np.array([0, -2, 21, 9, -1]) / 27  #: cubic convolution, a third of a pixel to the right
WINDOW = np.full(5, 0.2)


@dataclass(frozen=True)
class Subpixels(Degradation):
    name: ClassVar[str] = "lcd"
    order: int  #: 1 if red is on the left, and -1 if blue is

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if len(clues.planes) < 3:
            return None
        shifts = _shifts(clues.planes)[clues.edges]
        usual, other = int((shifts > SHIFTED).sum()), int((shifts < -SHIFTED).sum())
        seen = max(usual, other) > FEWEST + ONE_WAY * min(usual, other)
        return cls(1 if usual >= other else -1) if seen or sure else None

    @property
    def note(self) -> str:
        return "colour fringes of screen text were removed"

    def undo(self, window: Restoration) -> Steps[Restoration]:
        if len(planes := window.planes) < 3:
            return at_once(window)
        text = extreme(self.order * _shifts(planes) > SHIFTED, 2, np.maximum)
        aligned = as_picture(planes[:3]).copy()
        aligned[..., 0] = correlate(planes[0], THIRD[:: self.order], axis=1)
        aligned[..., 2] = correlate(planes[2], THIRD[:: -self.order], axis=1)
        # The mean of the three is the pixel's coverage. Each channel is the line in it that fits best nearby.
        grey = planes[:3].mean(axis=0)[..., None]
        mean, colour = _box(grey), _box(aligned)
        slope = (_box(grey * aligned) - mean * colour + 1) / (_box(grey * grey) - mean * mean + 1)
        mixed = as_planes(np.clip(colour + slope * (grey - mean), 0, 255))
        return at_once(window.having(np.concatenate([np.where(text, mixed, planes[:3]), planes[3:]])))


def _shifts(planes: Floats) -> Floats:
    """About how far red's edges lie to the right of blue's, round each pixel. For mixtures of two colours it is 0."""
    red, blue = np.diff(planes[0:3:2], axis=2, prepend=planes[0:3:2, :, :1], append=planes[0:3:2, :, -1:])
    lead = gaussian(blue[:, :-1] * red[:, 1:] - red[:, :-1] * blue[:, 1:], AROUND, truncate=2)
    red, blue = red[:, 1:], blue[:, 1:]
    together, size = (gaussian(product, AROUND, truncate=2) for product in (red * blue, (red**2 + blue**2) / 2))
    shifts: Floats = lead * together / (size + CALM) ** 2
    if np.abs(shifts).max() > SHIFTED:
        shifts *= gaussian(np.diff(planes[1], axis=0, prepend=planes[1, :1]) ** 2, AROUND, truncate=2) > LEVEL * size
    return shifts


def _box(picture: Floats) -> Floats:
    return separable(picture, WINDOW, WINDOW)
