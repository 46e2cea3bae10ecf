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

# All were tuned on logos, emoji and sprites.
SPECK_SHARE = 0.03  #: of the pixels that differ from a neighbour, at least this share are specks
FEWEST_SPECKS = 12
ERROR_SIGMA = 1.0  #: in pixels: the distance over which the errors cancel
MEAN_WEIGHT = 0.6  #: in the data term, of the mean error over that distance
PIXEL_WEIGHT = 0.1  #: and of each pixel's own
ARTIFACT_AMPLITUDE = 1.2  #: as a share of the spacing of the colours
RESIDUAL_NOISE = 0.04  #: likewise: what the denoiser leaves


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
        # Artists dither too, but they choose their colours, where a program takes them from an even lattice.
        is_lattice = len(levels := np.unique(colours)) <= 8 and len(levels) > 2 and np.ptp(np.diff(levels)) <= 1
        is_drawn = clues.hardness.plain and not (is_lattice and clues.content == "auto")
        if sure or (len(colours) > 4 and gap > 2.5 and _is_speckled(clues, gap) and not is_drawn):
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
            return MEAN_WEIGHT * as_planes(gaussian(as_picture(gap), ERROR_SIGMA, truncate=2.5)) + PIXEL_WEIGHT * gap

        return window.denoised(misfit, ARTIFACT_AMPLITUDE * self.spacing, RESIDUAL_NOISE * self.spacing)


def _is_speckled(clues: Clues, gap: float) -> bool:
    """Whether many of the pixels that differ from a neighbour stand out alone where the blurred picture is calm."""
    planes = clues.planes
    middle = planes[:, 1:-1, 1:-1]
    round_it = np.stack([planes[:, :-2, 1:-1], planes[:, 2:, 1:-1], planes[:, 1:-1, :-2], planes[:, 1:-1, 2:]])
    specks = ((middle > round_it.max(axis=0) + 2) | (middle < round_it.min(axis=0) - 2)).any(axis=0)
    blurred = gaussian(clues.picture, 1, truncate=2.5)
    calm = (extreme(blurred, 1, np.maximum) - extreme(blurred, 1, np.minimum)).max(axis=2) < 0.8 * gap
    return bool(
        (specks & calm[1:-1, 1:-1]).sum()
        > max(SPECK_SHARE * (middle != round_it).any(axis=(0, 1)).sum(), FEWEST_SPECKS)
    )
