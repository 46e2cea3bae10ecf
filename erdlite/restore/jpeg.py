"""JPEG: blocks, ringing and colour bleed. `quantisation` is the model, and `jpeg_estimation` finds its settings."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.restore.clues import Clues
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.jpeg_estimation import (
    CERTAIN,
    agrees,
    earlier_coding,
    find_coding,
    nearest_quality,
    stated_coding,
    with_decoder,
)
from erdlite.restore.quantisation import Coding, Intervals
from erdlite.steps import Steps

MARKS, LEFT = 16.0, 1.0  #: at quality 75, in levels: the size of the marks, and of the noise left beside edges


@dataclass(frozen=True)
class Jpeg(Degradation):
    name: ClassVar[str] = "jpeg"
    coding: Coding
    drawn: bool  #: whether it is of a drawing. A photo keeps its texture
    again: bool = False  #: whether it was later saved at a higher quality, which adds little to its marks

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        planes, corner = clues.planes, clues.corner
        if clues.coded or len(planes) not in (1, 3):
            return None
        coding = stated_coding(clues.provenance, (clues.whole.shape[1], clues.whole.shape[0]), len(planes))
        if not (coding and agrees(coding, planes, corner)):
            if clues.spotless and not sure:
                return None
            coding = find_coding(planes, corner, 0.6 * CERTAIN if sure else CERTAIN)
        if not coding:
            return None
        coding = with_decoder(coding, planes, corner)
        earlier = earlier_coding(coding, planes, corner)
        return cls(earlier or coding, clues.drawn, again=earlier is not None)

    @property
    def note(self) -> str:
        return f"JPEG, quality about {nearest_quality(self.coding.tables[0])}" + ", and saved again" * self.again

    @property
    def coarseness(self) -> float:
        """How strong the marks are, beside those of quality 75."""
        return float((np.reshape(self.coding.tables[0], (8, 8))[:3, :3].mean() / 7) ** 0.7)

    @property
    def margin(self) -> int:
        return max(self.coding.unit)

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=3 * self.coarseness, coded=True, photo=not self.drawn, blurs_colour=True)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        intervals = Intervals(window.planes, self.coding, window.corner)
        decoded, marks = window.having(intervals.decoded), MARKS * self.coarseness
        if self.drawn:
            return decoded.denoised(intervals.misfit, marks, LEFT * self.coarseness)
        return decoded.softened(intervals.misfit, marks)
