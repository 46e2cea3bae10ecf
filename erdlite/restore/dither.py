"""Dither: a palette's colours, mixed so that they are right on average over a few pixels."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extreme, gaussian
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.palette import MOST, SUDDEN, spacing, too_many_colours
from erdlite.restore.planes import as_picture, as_planes
from erdlite.steps import Steps

SPECKLED, FEWEST = 0.03, 12  #: the least share of specks, and their least number
SPREAD = 1.0  #: the σ, in pixels, over which the errors cancel
COARSE, FINE = 0.6, 0.1  #: the weights of the mean error over that spread, and of each pixel's own
MARKS, LEFT = 1.2, 0.04  #: as shares of the spacing


@dataclass(frozen=True)
class Dither(Degradation):
    name: ClassVar[str] = "dither"
    covers: ClassVar[tuple[str, ...]] = ("sharpened", "blurred")
    count: int
    spacing: float  #: how far the usual colour is from the next, in levels

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        colours, counts = clues.colours
        if not 1 < len(colours) <= MOST or min(clues.planes.shape[1:]) < 8:
            return None
        if not sure and (np.median(counts) < 2 or clues.statistics.sudden > SUDDEN):
            return None
        gap = spacing(colours)
        if sure or (len(colours) > 4 and gap > 2.5 and _is_speckled(clues, gap) and not clues.hardness.plain):
            return cls(len(colours), gap)
        return None

    @property
    def note(self) -> str:
        return f"dithering was smoothed (about {self.count} colours)"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.spacing / 2)

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        return too_many_colours(planes, self.spacing)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        def misfit(planes: Floats) -> Floats:
            gap = window.planes - planes
            return COARSE * as_planes(gaussian(as_picture(gap), SPREAD, truncate=2.5)) + FINE * gap

        return window.denoised(misfit, MARKS * self.spacing, LEFT * self.spacing)


def _is_speckled(clues: Clues, gap: float) -> bool:
    """Whether many of the pixels that differ from a neighbour stand out alone where the blurred picture is calm."""
    planes = clues.planes
    middle = planes[:, 1:-1, 1:-1]
    round_it = np.stack([planes[:, :-2, 1:-1], planes[:, 2:, 1:-1], planes[:, 1:-1, :-2], planes[:, 1:-1, 2:]])
    specks = ((middle > round_it.max(axis=0) + 2) | (middle < round_it.min(axis=0) - 2)).any(axis=0)
    blurred = gaussian(clues.picture, 1, truncate=2.5)
    calm = (extreme(blurred, 1, np.maximum) - extreme(blurred, 1, np.minimum)).max(axis=2) < 0.8 * gap
    return bool((specks & calm[1:-1, 1:-1]).sum() > max(SPECKLED * (middle != round_it).any(axis=(0, 1)).sum(), FEWEST))
