"""Reduction in linear light. A pixel is then the mean of the light, so bright shapes look bolder than they are."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.mesh.surface import Surface
from erdlite.render.fitted import Fitted
from erdlite.render.shade import paint_surface
from erdlite.restore.clues import Clues, as_picture
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.edge_profile import FEWEST, Profile
from erdlite.restore.srgb import decode, encode
from erdlite.steps import Layers, Steps
from erdlite.view import View

USUAL = 0.8


@dataclass(frozen=True)
class LinearLight(Degradation):
    """The mesh is fitted to the light, and its colours are then coded again."""

    name: ClassVar[str] = "linear-light"
    share: float  #: see `Profile.linear`

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if len(clues.planes) not in (1, 3):
            return None
        if clues.profile.linear:
            return cls(clues.profile.linear)
        return cls(USUAL) if sure or _shows_in_small_patches(clues) else None

    @property
    def note(self) -> str:
        return "reduced in linear light"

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


def _shows_in_small_patches(clues: Clues) -> bool:
    """Among thin strokes there are few lone edges. But a few that only linear light explains are proof enough."""
    if clues.coded or clues.ringing > 0.5 or clues.profile != Profile() or clues.statistics.sudden > 0.8:
        return False
    if len(patches := clues.small_patches) < FEWEST:
        return False
    plain, linear = patches.errors(Profile()), patches.errors(Profile(linear=USUAL))
    wins = np.count_nonzero((linear < 1) & (plain > 2 * linear + 0.3))
    losses = np.count_nonzero((plain < 1) & (linear > 2 * plain + 0.3) & patches.slanted)
    return bool(wins >= 4 + 3 * losses)
