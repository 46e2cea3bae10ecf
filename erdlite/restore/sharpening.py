"""Sharpening by an unsharp mask, which leaves a halo on each side of an edge."""

from dataclasses import dataclass
from functools import cache
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.unsharp_mask import UnsharpMask
from erdlite.steps import Steps

LEAST = 0.3  #: a weaker halo may be an artist's shading, and does little harm
SURER = 0.1  #: by how much another mask must leave the picture flatter, to be preferred
LEFT = 1.0  #: the noise, in levels, that undoing leaves beside edges


@dataclass(frozen=True)
class Sharpening(UnsharpMask, Degradation):
    name: ClassVar[str] = "sharpened"
    covers: ClassVar[tuple[str, ...]] = ("blurred",)

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if not sure and clues.profile.amount <= LEAST:
            return None
        best = cls(clues.profile.amount or 0.6, clues.profile.radius)
        planes = clues.planes[:, max(len(clues.picture) // 2 - 32, 0) :][:, :64]

        @cache
        def halo(guess: "Sharpening") -> float:
            """Wide halos run out of the patches, but the right mask leaves the most of the picture flat."""
            steps = np.diff(guess.remove(planes))
            return float(np.log((steps**2).mean(axis=0) + (1 + clues.noise) ** 2).mean())

        for _ in range(8):
            changes = ((1.15, 1), (1 / 1.15, 1), (1, 1.2), (1, 1 / 1.2))
            rival = min(
                (cls(round(best.amount * more, 2), round(best.radius * wider, 2)) for more, wider in changes), key=halo
            )
            if halo(rival) > halo(best) - SURER:
                break
            best = rival
        return best

    @property
    def note(self) -> str:
        return f"halos from sharpening were removed (about {round(10 * self.amount) * 10}%)"

    @property
    def margin(self) -> int:
        return round(3 * self.radius)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        def misfit(planes: Floats) -> Floats:
            """Halos that were cut off at 0 or 255 cannot be undone, but they can be made again."""
            return (window.planes - self.apply(planes)) / (1 + 0.4 * self.amount)

        planes = self.remove(window.planes)
        return at_once(window.having(planes, noise=max(window.forward.noise, LEFT), misfit=misfit))
