"""Reduction in linear light. A pixel is then the mean of the light, so bright shapes look bolder than they are."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.mesh.surface import Surface
from erdlite.render.fitted import Fitted
from erdlite.render.shade import paint_surface
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.planes import as_picture
from erdlite.restore.srgb import decode, encode
from erdlite.steps import Layers, Steps
from erdlite.view import View

USUAL = 0.8


@dataclass(frozen=True)
class LinearLight(Degradation):
    """The mesh is fitted to the light, and its colours are then coded again."""

    name: ClassVar[str] = "linear-light"
    covers: ClassVar[tuple[str, ...]] = ("blurred",)
    share: float  #: see `Profile.linear`

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if len(clues.planes) not in (1, 3):
            return None
        if clues.profile.linear:
            return cls(clues.profile.linear)
        return cls(USUAL) if sure else None

    @property
    def note(self) -> str:
        return "edges that were resized in linear light got their true weight back"

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(decode(window.planes, self.share), misfit=None))

    def map_back(self, fitted: Fitted, window: Restoration) -> Fitted:
        surface = self._coded(fitted.surface)
        means = paint_surface(surface, View.scaled(surface.size, 1))
        source = as_picture(window.planes) if fitted.source is None else encode(fitted.source, self.share)
        source = np.clip(means + source - encode(fitted.means, self.share), 0, 255)
        return replace(fitted, surface=surface, means=means, source=source)

    def redraw(self, layers: Layers, window: Restoration) -> Layers:
        return replace(layers, surface=layers.surface and self._coded(layers.surface))

    def _coded(self, surface: Surface) -> Surface:
        return replace(surface, values=encode(surface.values, self.share))
