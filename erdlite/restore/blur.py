"""A kernel other than the plain mean: that of a resizing program, or a scanner's blur."""

from dataclasses import dataclass
from typing import ClassVar, Self

from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.kernel import BLURS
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

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(kernel=self.kernel))
