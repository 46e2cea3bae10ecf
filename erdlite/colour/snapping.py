"""Keeping a result within the colours of its source, as pixel art and indexed pictures need."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.colour.background import Background
from erdlite.pixels import has_alpha
from erdlite.view import Model, View

TIE_WEIGHT = 0.02  #: of the plain distance, which decides among colours that explain a pixel equally well


@dataclass(frozen=True, eq=False)
class Snapped:
    """Each pixel takes the most similar colour among the four source pixels round it. Views must be upright.

    Choosing from the whole palette would line an edge between black and white with whatever grey the picture has.
    """

    model: Model
    source: Picture
    wrap: bool = False  #: whether the source repeats
    background: Background | None = None  #: a colour to make transparent, which adds an alpha channel

    @property
    def size(self) -> tuple[int, int]:
        return self.model.size

    def paint(self, view: View) -> Picture:
        smooth = self.model.paint(view)
        result, least = np.empty_like(smooth), np.full(smooth.shape[:2], np.inf, np.float32)
        # The nearest pixel comes first, and so wins a tie.
        sides = []
        for places, length in zip(view.source_axes(), self.size, strict=True):
            nearest = np.floor(places + 0.5).astype(np.intp)
            pair = np.stack([nearest, nearest + np.sign(places - nearest).astype(np.intp)])
            sides.append(pair % length if self.wrap else pair.clip(0, length - 1))
        candidates = [self.source[rows[:, None], columns] for columns, rows in product(*sides)]
        for candidate in candidates:
            # A pixel on an edge mixes two colours. It takes the larger part, and not a third that happens to be near.
            offset = smooth - candidate
            distance = mixed = _dot(offset, offset)
            for other in candidates:
                along, square = _dot(offset, other - candidate), _dot(other - candidate, other - candidate)
                share = (along / (square + 1e-6)).clip(0, 0.5)
                mixed = np.minimum(mixed, distance - share * (2 * along - share * square))
            distance = mixed + TIE_WEIGHT * distance
            np.copyto(result, candidate, where=(distance < least)[..., None])
            least = np.minimum(least, distance)
        if self.background is None:
            return result
        kept = (result != self.background.colour).any(axis=2, keepdims=True)
        return np.where(kept, result if has_alpha(result) else np.dstack([result, np.full_like(least, 255)]), 0)


def _dot(one: Picture, other: Picture) -> Floats:
    products: Floats = np.einsum("yxc,yxc->yx", one, other)
    return products
