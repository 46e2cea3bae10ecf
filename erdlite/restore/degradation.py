"""What every kind of wear has in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.edges.filters import extreme
from erdlite.render.fitted import Fitted
from erdlite.restore.denoising import Misfit, restore_drawing
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.planes import as_picture
from erdlite.steps import Layers, Steps

RIPPLE_REACH = 5  #: in pixels: how far from an edge a codec's ripples are strong
# As multiples of the amplitude of the noise. Tuned on plots with faint grids, and on logos.
STRONG_EDGE = 5.0  #: beside an edge of more contrast, the denoiser may change the pixels freely
FAINT_CHANGE = 0.2  #: elsewhere it may change them by this much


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

    def denoised(
        self, misfit: Misfit, amplitude: float, left: float, *, at_edges: bool = False
    ) -> Steps["Restoration"]:
        """As a drawing that agrees with `misfit`, without noise of this `amplitude`. Noise of `left` levels remains.

        A codec adds its noise `at_edges`. A faint line is no stronger than that noise, so the file cannot tell it from
        a row of dots. There the explanation that changes less is preferred, which is the pixels as they are.
        """
        planes = yield from restore_drawing(self.planes, misfit, amplitude)
        if at_edges:
            low, high = (extreme(as_picture(self.planes), RIPPLE_REACH, pick) for pick in (np.minimum, np.maximum))
            contrast = np.max((high - low).T, axis=0).T
            allowed = FAINT_CHANGE * amplitude + contrast / (1 + (STRONG_EDGE * amplitude / (contrast + 1)) ** 6)
            planes = self.planes + np.clip(planes - self.planes, -allowed, allowed)
        return replace(self.having(planes, noise=left, misfit=misfit), seen=self.planes)


class Degradation(ABC):
    """One thing that happened to the picture. A kind is a frozen dataclass whose fields say how."""

    name: ClassVar[str]  #: the value of the option `restore` that asks for this kind
    covers: ClassVar[tuple[str, ...]] = ()  #: the kinds that may have happened earlier, and still be found under it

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

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        """Test this diagnosis on a window, which starts at the column and row `corner` and has so much later `noise`.

        For each pixel, the result is about 1 where the degradation cannot have left it as it is, and below 0 where
        it shows the marks. It is None for a kind that only trial fits can test.
        """
        return None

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
