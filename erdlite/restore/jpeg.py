"""JPEG: blocks, ringing and colour bleed. `quantisation` is the model, and `jpeg_estimation` finds its settings."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.dct import BLOCK
from erdlite.restore.deblocking import deblock
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.jpeg_estimation import (
    CERTAIN,
    agrees,
    earlier_coding,
    find_coding,
    nearest_quality,
    stated_coding,
    with_decoder,
)
from erdlite.restore.evidence.texture import flat_beside_edges
from erdlite.restore.quantisation import Coding, Intervals
from erdlite.steps import Step, Steps

# Tuned on logos and emoji, at quality 75:
ARTIFACT_AMPLITUDE = 20.0  #: in levels: the size of the blocks and ripples
RESIDUAL_NOISE = 1.0  #: in levels: what the denoiser leaves of them beside edges
LEAST_PHOTO_STEP = 2.0  #: a photo with finer steps, from about quality 93, has nothing worth removing


@dataclass(frozen=True)
class Jpeg(Degradation):
    name: ClassVar[str] = "jpeg"
    covers: ClassVar[tuple[str, ...]] = ("enlarged", "sharpened", "blurred")
    coding: Coding
    stated: bool = False  #: whether the file says so, in which case it is true of every pixel
    again: bool = False  #: whether it was later saved at a higher quality, which adds little to its marks

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        planes, corner = clues.planes, clues.corner
        if len(planes) not in (1, 3):
            return None
        coding = stated_coding(clues.provenance, (clues.whole.shape[1], clues.whole.shape[0]), len(planes))
        if not (stated := bool(coding and agrees(coding, planes, corner))):
            if clues.spotless and not sure:
                return None
            coding = find_coding(planes, corner, 0.6 * CERTAIN if sure else CERTAIN)
        if not coding:
            return None
        coding = with_decoder(coding, planes, corner)
        earlier = earlier_coding(coding, planes, corner)
        return cls(earlier or coding, stated, again=earlier is not None)

    @property
    def note(self) -> str:
        again = ", saved again" if self.again else ""
        return f"JPEG noise was removed (quality about {nearest_quality(self.coding.tables[0])}{again})"

    @property
    def step(self) -> float:
        """The mean quantisation step of the nine lowest frequencies. It is 7 at quality 75."""
        return float(np.reshape(self.coding.tables[0], (BLOCK, BLOCK))[:3, :3].mean())

    @property
    def coarseness(self) -> float:
        """How strong the marks are, beside those of quality 75."""
        return float((self.step / 7) ** 0.7)

    @property
    def margin(self) -> int:
        return max(self.coding.unit)

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=3 * self.coarseness, blurs_colour=True)

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        return None if self.stated else flat_beside_edges(planes)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        if window.forward.photo:
            yield Step("Restoring", 0)
            if self.step < LEAST_PHOTO_STEP:
                return window
            smooth = deblock(window.planes, self.step, halved_chroma=self.coding.unit != (BLOCK, BLOCK))
            misfit = Intervals(window.planes, self.coding, window.corner, exact=False).misfit
            return window.having(np.clip(smooth + misfit(smooth), 0, 255))
        intervals = Intervals(window.planes, self.coding, window.corner)
        marks, left = ARTIFACT_AMPLITUDE * self.coarseness, RESIDUAL_NOISE * self.coarseness
        return (yield from window.having(intervals.decoded).denoised(intervals.misfit, marks, left, at_edges=True))
