"""Reduction in linear light. A pixel is then the mean of the light, so bright shapes look bolder than they are."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.fit.capture.clues import Clues, as_picture
from erdlite.fit.capture.srgb import decode, encode
from erdlite.fit.capture.wear import Restoration, Wear, at_once
from erdlite.fit.mosaic import Fitted
from erdlite.mesh.surface import Surface
from erdlite.render.shade import paint_surface
from erdlite.steps import Layers, Steps
from erdlite.view import View


@dataclass(frozen=True)
class LinearLight(Wear):
    """The mesh is fitted to the light, and its colours are then coded again."""

    name: ClassVar[str] = "linear-light"

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        return cls() if len(clues.planes) in (1, 3) and (sure or clues.profile.linear) else None

    @property
    def note(self) -> str:
        return "reduced in linear light"

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(decode(window.planes), misfit=None))

    def redo(self, fitted: Fitted, window: Restoration) -> Fitted:
        surface = _coded(fitted.surface)
        means = paint_surface(surface, View.scaled(surface.size, 1))
        source = as_picture(window.planes) if fitted.source is None else encode(fitted.source)
        return Fitted(surface, means, np.clip(means + source - encode(fitted.means), 0, 255), fitted.trust)

    def redraw(self, layers: Layers, window: Restoration) -> Layers:
        return replace(layers, surface=layers.surface and _coded(layers.surface))


def _coded(surface: Surface) -> Surface:
    return replace(surface, values=encode(surface.values))
