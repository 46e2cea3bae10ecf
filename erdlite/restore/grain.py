"""A scanner's or a sensor's noise over a drawing: of one strength everywhere, and new at each pixel."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import gaussian
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.denoising import box
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.texture import flat_beside_edges, roughness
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
    covers: ClassVar[tuple[str, ...]] = ("sharpened", "blurred")
    sigma: float  #: in levels

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if not sure and (clues.spotless or len(clues.colours[0]) < FEWEST):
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
        if not LEAST < sigma < MOST or np.mean(left < WHITE * seen) < 0.04:
            return None
        noisy = replace(clues, noise=sigma)
        if not noisy.drawn or not len(noisy.blocks):
            return None
        # The right drawing leaves about the noise, which is small beside its contrast.
        shares = noisy.blocks.errors(noisy.profile)
        left = np.median(shares * np.ptp(noisy.blocks.pixels, axis=(1, 2)))
        by_trial = 0.6 * sigma < left < 1.7 * sigma and shares.min() < 0.03
        return cls(sigma) if by_trial or noisy.edge_error(noisy.profile) < 1.1 * sigma else None

    @property
    def note(self) -> str:
        return f"grain was removed (about {self.sigma:.0f} levels)"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.sigma)

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        return flat_beside_edges(planes)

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
