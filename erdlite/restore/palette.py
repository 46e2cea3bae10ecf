"""A palette of few colours. Each pixel was nearer to its colour than to any other of them."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.edge_patches import FEWEST, PLAIN, Profile
from erdlite.restore.planes import count_colours
from erdlite.steps import Steps

MOST = 256  #: colours
SUDDEN = 0.6  #: with a greater share of sudden edges, the few colours are those that it was drawn in
LEAST_ERROR_SHARE = 0.04  #: of the spacing: rounding to the palette leaves at least this error at slanted edges
RIVALS = 4  #: the nearest colours that bound each one's cell
WIDTH, PULL = 0.7, 0.1  #: a colour may stray by this share of its cell, and is drawn by this share to the middle
MARKS, LEFT = 0.4, 0.1  #: as shares of the spacing


@dataclass(frozen=True)
class Palette(Degradation):
    name: ClassVar[str] = "palette"
    covers: ClassVar[tuple[str, ...]] = ("sharpened", "blurred")
    count: int
    spacing: float  #: how far the usual colour is from the next, in levels

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        colours, counts = clues.colours
        if not 2 < len(colours) <= MOST:
            return None
        if not sure and (np.median(counts) < 5 or clues.statistics.sudden > SUDDEN):
            return None
        gap = spacing(colours)
        if not sure and not (gap > 5 and _explains_edges(clues, gap) and not clues.hardness.plain):
            return None
        return cls(len(colours), gap)

    @property
    def note(self) -> str:
        return f"lost shades were restored (about {self.count} colours)"

    def clues_after_undoing(self, clues: Clues) -> Clues:
        return replace(clues, noise=self.spacing / 4)

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        return too_many_colours(planes, self.spacing)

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


def too_many_colours(planes: Floats, spacing: float) -> Floats:
    """1 at pixels that have a rare colour with another far nearer than the palette's `spacing`; −1 at other edges."""
    colours, counts, which = count_colours(planes)
    crowded = (
        np.ones(len(colours), np.bool_) if len(colours) > 4 * MOST else _distances(colours).min(axis=1) < spacing / 4
    )
    changes = np.diff(which, append=which[:, -1:]) != 0
    verdicts: Floats = changes * np.where((crowded & (counts < 20))[which], np.float32(1), -0.5)
    return verdicts


def _explains_edges(clues: Clues, spacing: float) -> bool:
    """Whether slanted edges are smoothed ones, but for about the error that rounding to such a palette adds.

    Pixel art has a greater error, and a clean drawing that happens to have few tones has a smaller one.
    """
    patches = clues.patches
    if len(patches) < FEWEST:
        return False
    plain, points = (np.log(patches.errors(Profile(kernel)) + 0.5).mean() for kernel in ("box", "point"))
    slanted = patches.errors(PLAIN)[patches.slanted]
    is_rounded = len(slanted) > 0 and np.quantile(slanted, 0.75) > LEAST_ERROR_SHARE * spacing
    return bool(is_rounded and plain < points + 0.1 and clues.edge_error(PLAIN) < 4 + 0.4 * spacing)


def _distances(colours: Floats) -> Floats:
    """Between each two colours, as a root mean square over the channels. A colour is no neighbour of its own."""
    distances: Floats = np.sqrt(((colours[:, None] - colours) ** 2).mean(axis=2))
    np.fill_diagonal(distances, np.inf)
    return distances
