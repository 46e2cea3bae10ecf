"""A palette of few colours. Each pixel was nearer to its colour than to any other of them."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.clues import Clues, count_colours
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.edge_profile import Profile
from erdlite.steps import Steps

MOST = 256  #: colours
SUDDEN = 0.6  #: with a greater share of sudden edges, the few colours are those that it was drawn in
RIVALS = 4  #: the nearest colours that bound each one's cell
WIDTH, PULL = 0.7, 0.1  #: a colour may stray by this share of its cell, and is drawn by this share to the middle
MARKS, LEFT = 0.4, 0.1  #: as shares of the spacing


@dataclass(frozen=True)
class Palette(Degradation):
    name: ClassVar[str] = "palette"
    count: int
    spacing: float  #: how far the usual colour is from the next, in levels

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        colours, counts = clues.colours
        if clues.coded or not 2 < len(colours) <= MOST:
            return None
        if not sure and (np.median(counts) < 5 or clues.statistics.sudden > SUDDEN):
            return None
        gap = spacing(colours)
        if not sure and not (gap > 5 and is_smoothed(clues) and not clues.pixel_art):
            return None
        return cls(len(colours), gap)

    @property
    def note(self) -> str:
        return f"a palette of about {self.count} colours"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.spacing / 4, coded=True)

    def undo(self, window: Restoration) -> Steps[Restoration]:
        colours, _, which = count_colours(window.planes)
        if not 1 < len(colours) <= 4 * MOST:
            return window
        distances = _distances(colours)
        rivals = np.argsort(distances, axis=1, kind="stable")[:, : min(RIVALS, len(colours) - 1)]
        towards = colours[rivals] - colours[:, None]
        # A change's product with a wall's normal is 1 when it has gone halfway to the rival.
        normals = (2 * towards / (towards**2).sum(axis=2, keepdims=True)).T[..., which]
        radii = (distances.min(axis=1) * len(window.planes) ** 0.5)[which]

        def misfit(planes: Floats) -> Floats:
            change = planes - window.planes
            reach = np.maximum(
                (normals * change[:, None]).sum(axis=0).max(axis=0), np.sqrt((change**2).sum(axis=0)) / radii
            )
            back: Floats = change * ((1 - PULL) / np.maximum(reach / WIDTH, 1) - 1)
            return back

        return (yield from window.denoised(misfit, MARKS * self.spacing, LEFT * self.spacing))


def spacing(colours: Floats) -> float:
    return float(np.median(_distances(colours).min(axis=1)))


def is_smoothed(clues: Clues) -> bool:
    """Whether the edges have the tones between that reducing leaves, and pixel art does not."""
    if len(clues.patches) < 6:
        return False
    plain, points = (np.log(clues.patches.errors(Profile(kernel)) + 0.5).mean() for kernel in ("box", "point"))
    return bool(plain < points + 0.1 and clues.edge_error(Profile()) < 4 + 0.4 * spacing(clues.colours[0]))


def _distances(colours: Floats) -> Floats:
    """Between each two colours, as a root mean square over the channels. A colour is no neighbour of its own."""
    distances: Floats = np.sqrt(((colours[:, None] - colours) ** 2).mean(axis=2))
    np.fill_diagonal(distances, np.inf)
    return distances
