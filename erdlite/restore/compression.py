"""Lossy compression with no grid to go by: WebP and its like, or a JPEG that was resized afterwards."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extreme
from erdlite.restore.dct import BLOCK, to_ycc
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.denoising import box
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.edge_patches import Profile
from erdlite.restore.evidence.profile_search import TRIAL_GOOD
from erdlite.restore.evidence.texture import flat_beside_edges
from erdlite.restore.quantisation import Coding, Intervals
from erdlite.restore.subsampling import Subsampling
from erdlite.steps import Steps

RINGING = 0.45  #: in levels, three pixels from edges. Rounding a gradient leaves less
SUDDEN = 0.05  #: no codec leaves this share of the edges without a ripple
SOFT = 0.85  #: colour is blurred if it is less sharp than this, beside brightness
#: As multiples of the noise: the step of the mean, and how much it grows with each half wave across a block.
LUMA, CHROMA = (0.7, 0.28), (2.5, 2.5)
MARKS, LEFT = 4.2, 0.3  #: likewise


@dataclass(frozen=True)
class Compression(Degradation):
    name: ClassVar[str] = "compressed"
    covers: ClassVar[tuple[str, ...]] = ("enlarged", "sharpened", "blurred")
    codec: str | None
    noise: float  #: in levels, on the edges
    blurs_colour: bool

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if not clues.edges.any():
            return None
        stated = clues.provenance.lossy
        if not (sure or replace(clues, noise=3).drawn):
            return None
        if not (sure or stated or RINGING < clues.ringing < 3):
            return None
        sharpness, luma = _colour_sharpness(clues.planes), replace(clues, blurs_colour=True, content="drawing")
        if not (sure or stated):
            # Texture is as rough far from edges as near them, and is as sharp in colour as in brightness.
            far = clues.roughness[~extreme(clues.edges, 6, np.maximum)]
            rings = len(far) > 20 and np.median(far) < 0.3 * clues.ringing and np.mean(clues.roughness < 0.1) > 0.08
            if clues.statistics.sudden > SUDDEN or not (rings or sharpness < SOFT):
                return None
            if len(clues.blocks) and np.median(clues.blocks.errors(clues.profile)) < TRIAL_GOOD:
                return None  # The ripples are a kernel's, and nothing else is left to explain.
            error = luma.edge_error(luma.profile)
            bleeds = sharpness < SOFT and error < 0.75 * clues.edge_error(Profile())
            if error < 1 or not (bleeds or (rings and not luma.profile.amount)):
                return None
        error = luma.edge_error(luma.profile)
        codec = {"WEBP": "WebP"}.get(name := clues.provenance.format or "", name) if stated else None
        noise = float(np.clip(error, 1 + 1.5 * clues.ringing, 2.5 + 2 * clues.ringing))
        return cls(codec, noise, stated or sharpness < SOFT)

    @property
    def note(self) -> str:
        return f"{self.codec or 'compression'} noise was removed"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.noise, blurs_colour=True)

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        return None if self.codec else flat_beside_edges(planes)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        """Treat it as a JPEG whose steps are in proportion to the noise."""
        waves = np.hypot(*np.ogrid[:BLOCK, :BLOCK]).ravel()
        luma, chroma = (
            tuple(np.ceil(self.noise * (step + growth * waves)).astype(int).tolist()) for step, growth in (LUMA, CHROMA)
        )
        colours = 3 if len(window.planes) >= 3 else 1
        coding = Coding((luma, chroma, chroma)[:colours], Subsampling(2, 2) if self.blurs_colour else Subsampling())
        intervals = Intervals(window.planes[:colours], coding, window.corner, exact=False)

        def misfit(planes: Floats) -> Floats:
            return np.concatenate([intervals.misfit(planes[:colours]), window.planes[colours:] - planes[colours:]])

        return window.denoised(misfit, MARKS * self.noise, LEFT * self.noise, at_edges=True)


def _colour_sharpness(planes: Floats) -> float:
    """Where both change, how sharply chroma bends for its slope, as a share of the same for luma."""
    if len(planes) < 3 or planes.shape[2] < 3:
        return 1
    ycc = to_ycc(planes[:3])
    slopes, bends = box((ycc[..., 2:] - ycc[..., :-2]) ** 2), box(np.diff(ycc, 2) ** 2)
    both = (slopes[0] > 15**2) & (slopes[1] + slopes[2] > 8**2)
    if both.sum() < 30:
        return 1
    slopes, bends = slopes[:, both], bends[:, both]
    return float(np.median(bends[1:].sum(axis=0) / slopes[1:].sum(axis=0) / (bends[0] / slopes[0] + 1e-3)) ** 0.5)
