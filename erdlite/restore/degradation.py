"""What every kind of wear has in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import gaussian, separable
from erdlite.render.fitted import Fitted
from erdlite.restore.clues import FLAT, Clues, as_picture, as_planes, slopes
from erdlite.restore.denoising import ROUNDS, Misfit, restore_drawing
from erdlite.restore.forward_model import ForwardModel
from erdlite.steps import Layers, Steps

GENTLE = 0.6  #: a photo is denoised with this share of the strength
TEXTURED = 0.25  #: and takes this share of the change where it is not flat
DULL = (0.045, 0.91, 0.045)  #: its finest waves are largely the codec's noise, which enlarging must not strengthen


@dataclass(frozen=True, eq=False)
class Restoration:
    """A window of the picture, with the latest of its wear undone."""

    planes: Floats  #: (channels, rows, columns)
    corner: tuple[int, int]  #: the column and the row of the picture at which it starts
    forward: ForwardModel  #: what the solver must still allow for
    seen: Floats | None = None  #: the planes before they were denoised, if they have just been

    def having(self, planes: Floats | None = None, **degradation: object) -> "Restoration":
        """The same window with other pixels, or with some fields of its degradation changed."""
        changed = replace(self.forward, **degradation)  # type: ignore[arg-type]
        return replace(self, forward=changed) if planes is None else Restoration(planes, self.corner, changed)

    def denoised(self, misfit: Misfit, marks: float, left: float, rounds: int = ROUNDS) -> Steps["Restoration"]:
        """As a drawing that agrees with `misfit`, without marks of so many levels. Noise of `left` levels remains."""
        planes = yield from restore_drawing(self.planes, misfit, marks, rounds)
        return replace(self.having(planes, noise=left, misfit=misfit), seen=self.planes)

    def softened(self, misfit: Misfit, marks: float) -> Steps["Restoration"]:
        """As a photo. A few rounds take out blocks and ringing, and they are believed where they leave it flat."""
        planes = yield from restore_drawing(self.planes, misfit, GENTLE * marks, 3, cooling=1)
        flat = gaussian((slopes(planes) < FLAT).astype(np.float32), 3, truncate=2)
        planes = self.planes + np.minimum(TEXTURED + flat, 1) * (planes + 0.2 * misfit(planes) - self.planes)
        return self.having(np.clip(as_planes(separable(as_picture(planes), DULL, DULL)), 0, 255), photo=True)


class Degradation(ABC):
    """One thing that happened to the picture. A kind is a frozen dataclass whose fields say how."""

    name: ClassVar[str]  #: the value of the option `restore` that asks for this kind

    @classmethod
    @abstractmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        """The wear of this kind that the picture shows. If the user is `sure` of it, weak marks will do."""

    @property
    @abstractmethod
    def note(self) -> str:
        """A few plain words."""

    @abstractmethod
    def undo(self, window: Restoration) -> Steps[Restoration]:
        """The window as it was before."""

    @property
    def margin(self) -> int:
        """How many pixels more a tile must see round its core."""
        return 0

    def clues_after_undoing(self, clues: Clues) -> Clues:
        """The clues to what happened earlier."""
        return clues

    def map_back(self, fitted: Fitted, window: Restoration) -> Fitted:
        """Bring a fit of `undo(window)` back to the grid and the colours of `window`."""
        return fitted

    def redraw(self, layers: Layers, window: Restoration) -> Layers:
        """The same for what a step shows."""
        return layers


def at_once(window: Restoration) -> Steps[Restoration]:
    """For an `undo` that is too quick to have steps."""
    yield from ()
    return window
