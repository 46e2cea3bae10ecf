"""A drawing made with no smoothing. Each pixel is the scene at its centre, so slanted edges are staircases."""

from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from erdlite.arrays import Floats
from erdlite.restore.degradation import Degradation, Restoration, at_once
from erdlite.restore.evidence.clues import Clues
from erdlite.restore.evidence.edge_patches import Profile
from erdlite.restore.evidence.pixel_art import FEWEST_CORNERS, MOST_MIXING, find_corners, keys_of, mixing_at_corners
from erdlite.restore.evidence.profile_search import TRIAL_FLOOR, TRIAL_HOPELESS
from erdlite.restore.planes import as_picture
from erdlite.steps import Steps

# Tuned on logos, emoji and hinted lettering:
SMOOTHED_MIXING = 0.78  #: a part with more than this at its other corners is no part of such a drawing
LEAST_SLANT = 0.3  #: corners for each pixel on an edge
TRIAL_HANDICAP = 1.6  #: even when they are right, point samples may leave this many times the error of plain means


@dataclass(frozen=True)
class Aliasing(Degradation):
    name: ClassVar[str] = "jagged"

    @classmethod
    def recognise(cls, clues: Clues, *, sure: bool = False) -> Self | None:
        if sure:
            return cls()
        if clues.hardness.plain or clues.hardness.shaded or not clues.drawn:
            return None
        slanted, mixing = mixing_at_corners(clues.picture)
        # Boxes that were drawn on the grid have no mixtures either, but they have few corners.
        if slanted.sum() < max(5 * FEWEST_CORNERS, LEAST_SLANT * clues.edges.sum()) or not len(clues.blocks):
            return None
        if mixing[slanted].mean() > MOST_MIXING:
            return None
        as_points, as_means = (clues.blocks.errors(Profile(kernel)) + TRIAL_FLOOR for kernel in ("point", "box"))
        return (
            cls()
            if np.median(as_points / as_means) < TRIAL_HANDICAP and as_points.min() < 1.5 * TRIAL_HOPELESS
            else None
        )

    @property
    def note(self) -> str:
        return "jagged edges were smoothed"

    def objections(self, planes: Floats, corner: tuple[int, int], noise: float) -> Floats | None:
        if min(planes.shape[1:]) < 2:
            return np.zeros(planes.shape[1:])
        slanted, mixing = mixing_at_corners(picture := as_picture(planes))
        slanted &= ~find_corners(picture, keys_of(picture))[1][:-1, :-1]  # Those get cells whatever the verdict.
        return np.pad(slanted * np.clip(4 * (mixing - SMOOTHED_MIXING), -2, 1), (0, 1))

    def undo(self, window: Restoration) -> Steps[Restoration]:
        return at_once(window.having(jagged=True))
