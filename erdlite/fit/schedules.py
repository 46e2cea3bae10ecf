"""How many rounds of solving a picture gets, and what follows each."""

from collections.abc import Sequence
from enum import Enum
from typing import TypeAlias

import numpy as np

from erdlite.fit.observation import Observation
from erdlite.fit.solve.residual import Residual
from erdlite.fit.structure.finding import Structure


class Action(Enum):
    """What is done to the curves after a round. Each has a letter, so a string of them is a schedule too."""

    SOLVE = "-"  #: triangulate again
    PRUNE = "p"  #: drop tears with no contrast
    REFINE = "r"  #: prune, then add points where the error is high
    REVIEW = "?"  #: refine, or go on to the last action if `is_settled`
    DETECT = "L"  #: prune, then look for hidden edges
    SMOOTH = "o"  #: split bent links until they look round


Schedule: TypeAlias = Sequence[Action]
SOLVE, PRUNE, REFINE, REVIEW, DETECT, SMOOTH = Action

#: One schedule for each effort.
DRAWING = (
    [PRUNE, REFINE, REVIEW, SOLVE, SMOOTH],
    [PRUNE, REFINE, REVIEW, DETECT, REVIEW, SOLVE, SMOOTH],
    [SOLVE, PRUNE, REFINE, REFINE, *2 * [DETECT, *3 * [REFINE]], *3 * [SOLVE], SMOOTH],
)
#: A round costs in proportion to the edges, so many edges get fewer rounds.
BUSY = ([PRUNE, REFINE, SMOOTH], [PRUNE, REFINE, REVIEW, DETECT, REFINE, SMOOTH], DRAWING[2])
#: Little of the mesh will be trusted.
PHOTO = ([SOLVE, SMOOTH], [SOLVE, PRUNE, SMOOTH], [SOLVE, PRUNE, REFINE, REFINE, SOLVE, SMOOTH])
#: Refining would fit the stairs.
JAGGED = tuple([SOLVE, *prunes * [PRUNE], *rests * [SOLVE], SMOOTH] for prunes, rests in ((2, 0), (3, 1), (5, 2)))
#: A second detection would take blur not yet undone for edges.
BLURRED = tuple(
    [SOLVE, *prunes * [PRUNE], *refines * [REFINE], *rests * [SOLVE], SMOOTH]
    for prunes, refines, rests in ((3, 1, 0), (4, 3, 1), (6, 5, 3))
)
ICON = 64 * 64
MANY, ROUGH = 10_000, 5.0  #: a drawing is busy if so many of its pixels are rougher than so many levels
EXPLAINED = 1.0  #: an error in levels
INKED, LEFT_OVER = 0.4, 0.008  #: shares of the picture's roughness


def schedule_for(observation: Observation, effort: int) -> Schedule:
    forward = observation.forward
    drawing = BUSY if np.count_nonzero(observation.roughness > ROUGH**2) > MANY else DRAWING
    schedules = (
        JAGGED if forward.jagged else PHOTO if observation.forward.photo else BLURRED if forward.blurs else drawing
    )
    return schedules[effort - 1]


def is_settled(residual: Residual, structure: Structure) -> bool:
    """Whether more rounds would be wasted.

    Either the mesh explains every pixel. Or its curves came from inks or from an icon's grid, and so were about
    right from the start. What they leave over is then detail finer than the pixels, and a closer fit would be no truer.
    """
    if residual.local.max() < EXPLAINED**2:
        return True
    roughness = residual.observation.roughness
    inked = structure.inks is not None and roughness[structure.inks.fine].sum() > INKED * roughness.sum()
    is_icon = structure.grid is not None and roughness.size <= ICON
    return bool((inked or is_icon) and residual.error.sum() > LEFT_OVER * roughness.sum())
