"""A drawing made with no smoothing. Each pixel is the scene at its centre, so slanted edges are staircases."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

from erdlite.restore.clues import Clues
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.edge_profile import FEWEST
from erdlite.steps import Steps


@dataclass(frozen=True)
class Aliasing(Degradation):
    name: ClassVar[str] = "jagged"

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if sure:
            return cls()
        if clues.coded or clues.statistics.sudden < 0.11 or clues.statistics.stairs < 0.02:
            return None
        if clues.ringing > 1 and clues.statistics.crisp < 0.4:  # a shaded icon, whose fine parts lie on the grid
            return None
        # Hairlines make stairs too, but have no patches, and so do halos that were clipped.
        telling = clues.statistics.sudden > 0.3 or len(clues.patches) >= 4 * FEWEST
        stairs = clues.statistics.stairs > 0.04 and telling and not clues.profile.amount
        return cls() if stairs or clues.profile.kernel == "point" else None

    @property
    def note(self) -> str:
        return "drawn without smoothing"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, coded=True, sampled=True)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(jagged=True))
