"""A kernel other than the plain mean: that of a resizing program, or a scanner's blur."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.clues import Clues
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.kernel import BLURS
from erdlite.steps import Steps

USUAL = BLURS[3]
SOFT = 0.63  #: sharp edges bend by more than this for their slope
STEEP = 30.0  #: in levels over two pixels


@dataclass(frozen=True)
class Blur(Degradation):
    """The pixels stay as they are, and the solver compares them with the mesh as this kernel would draw it."""

    name: ClassVar[str] = "blurred"
    kernel: str

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if clues.profile.kernel not in ("box", "point"):
            return cls(clues.profile.kernel)
        return cls(USUAL) if sure or (clues.scanned and _bend_for_slope(clues.planes) < SOFT) else None

    @property
    def note(self) -> str:
        if self.kernel in BLURS:
            return f"blurred by about {float(self.kernel.split()[1]):.1f} pixels"
        return f"reduced with a {self.kernel} kernel"

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(kernel=self.kernel))


def _bend_for_slope(planes: Floats) -> float:
    """At strong edges, the second difference over the first. It needs no lone edges, as the profile does."""
    slopes, bends = ((change**2).mean(axis=0) for change in (planes[..., 2:] - planes[..., :-2], np.diff(planes, 2)))
    edges = slopes > STEEP**2
    return float(np.sqrt(bends[edges].sum() / slopes[edges].sum())) if edges.any() else np.inf
