"""A scanner's or a sensor's noise over a drawing: of one strength everywhere, and new at each pixel."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import gaussian
from erdlite.restore.clues import Clues
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.denoising import box
from erdlite.restore.noise_estimation import roughness
from erdlite.steps import Steps

LEAST = 1.3  #: in levels. Less is left as the picture's own texture
MOST = 14.0  #: and more is taken for texture
FEWEST = 16  #: colours. A pattern may be as rough as noise, but has fewer
SMALLEST = 32  #: pixels. In so small a picture, grain is a texture that someone drew
WHITE = 0.088  #: a blur of one pixel leaves about this share of the roughness of white noise
WEIGHT, MARKS, LEFT = 0.5, 5.0, 0.25


@dataclass(frozen=True)
class Grain(Degradation):
    name: ClassVar[str] = "scanned"
    sigma: float  #: in levels

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if clues.coded or (not sure and (clues.spotless or len(clues.colours[0]) < FEWEST)):
            return None
        least, low = np.quantile(clues.roughness, [0.05, 0.2])
        if least < (0.2 if sure else 0.5 * LEAST):
            return None
        calm = clues.roughness < 2 * low
        # Noise on white or black is cut off on one side, which leaves about 0.6 of it.
        cut = np.mean((clues.picture[calm] <= 0) | (clues.picture[calm] >= 255))
        seen = float(np.median(clues.roughness[calm]))
        sigma = seen / (1 - 0.75 * min(float(cut), 0.5))
        if sure:
            return cls(sigma)
        if min(clues.whole.shape[:2]) <= SMALLEST:
            return None
        # Blurring takes nearly all of the roughness out of white noise, and less out of texture.
        left = np.sqrt(box(roughness(gaussian(clues.picture, 1, truncate=3))))
        if not LEAST < sigma < MOST or (white := np.mean(left < WHITE * seen)) < 0.04 or not clues.drawn:
            return None
        noisy = replace(clues, noise=sigma)
        return cls(sigma) if white > 0.15 or noisy.edge_error(noisy.profile) < 1.5 * sigma + 1.5 else None

    @property
    def note(self) -> str:
        return f"noise of about {self.sigma:.0f} levels"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.sigma, coded=True, scanned=True)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        def misfit(planes: Floats) -> Floats:
            # Noise that is cut off at 0 and 255 moves the mean inwards.
            dark, light = (np.maximum(1 - room / (2 * self.sigma), 0) ** 2.5 for room in (planes, 255 - planes))
            gap: Floats = window.planes - planes - 0.4 * self.sigma * (dark - light)
            return gap

        restored = yield from window.denoised(
            lambda planes: WEIGHT * misfit(planes), MARKS * self.sigma, LEFT * self.sigma
        )
        return restored.having(misfit=misfit, scatter=self.sigma)
