"""A kernel other than the plain mean: that of a resizing program, or a scanner's blur."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import correlate
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.kernel import BLURS, FINE, tabulate
from erdlite.steps import Steps


@dataclass(frozen=True)
class Blur(Degradation):
    """The pixels stay as they are, and the solver compares them with the mesh as this kernel would draw it."""

    name: ClassVar[str] = "blurred"
    kernel: str

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        """If the user is sure of a blur that the pixels do not bear out, they are left as they are."""
        return None if clues.profile.kernel == "box" else cls(clues.profile.kernel)

    @property
    def note(self) -> str:
        if self.kernel in BLURS:
            return f"a blur of about {float(self.kernel.split()[1]):.1f} pixels was removed"
        return f"the softness of {self.kernel} resizing was removed"

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        """No scene can bend the pixels by more than its range times the positive part of the kernel's own bend."""
        weights = np.pad(tabulate(self.kernel), FINE)
        steepest = np.maximum(2 * weights - np.roll(weights, FINE) - np.roll(weights, -FINE), 0).sum()
        bends = np.maximum(*(np.abs(correlate(planes, (-1, 2, -1), axis)).max(axis=0) for axis in (1, 2)))
        most = steepest * np.ptp(planes) + 8 * noise + 4
        return np.where(bends > most, np.float32(3), -0.1 * (bends > most / 5))

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(kernel=self.kernel))
