"""A kernel other than the plain mean: that of a resizing program, or a scanner's blur."""

from dataclasses import dataclass
from typing import ClassVar, Self

from erdlite.fit.capture.clues import Clues
from erdlite.fit.capture.kernel import BLURS
from erdlite.fit.capture.wear import Restoration, Wear, at_once
from erdlite.steps import Steps


@dataclass(frozen=True)
class Blur(Wear):
    """The pixels stay as they are, and the solver compares them with the mesh as this kernel would draw it."""

    name: ClassVar[str] = "blurred"
    kernel: str

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if clues.profile.kernel not in ("box", "point"):
            return cls(clues.profile.kernel)
        return cls(BLURS[2]) if sure else None

    @property
    def note(self) -> str:
        if self.kernel in BLURS:
            return f"blurred by about {float(self.kernel.split()[1]):.1f} pixels"
        return f"reduced with a {self.kernel} kernel"

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(kernel=self.kernel))
