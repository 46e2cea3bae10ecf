"""How many rounds of solving a picture gets, and what follows each."""

from collections.abc import Sequence
from enum import Enum
from typing import TypeAlias

import numpy as np

from erdlite.fit.observation import Observation
from erdlite.fit.solve.residual import Residual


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
    [PRUNE, REFINE, REVIEW, REVIEW, DETECT, REFINE, REVIEW, SOLVE, SMOOTH],
    [SOLVE, PRUNE, REFINE, REFINE, *2 * [DETECT, *3 * [REFINE]], *3 * [SOLVE], SMOOTH],
)
#: A round costs in proportion to the edges, so many edges get fewer rounds.
BUSY = ([PRUNE, REFINE, SMOOTH], [PRUNE, REFINE, REVIEW, DETECT, REFINE, REFINE, SMOOTH], DRAWING[2])
#: Little of the mesh will be trusted.
PHOTO = ([SOLVE, SMOOTH], [SOLVE, PRUNE, SMOOTH], [SOLVE, PRUNE, REFINE, REFINE, SOLVE, SMOOTH])
#: Refining would fit the stairs.
JAGGED = tuple([SOLVE, *prunes * [PRUNE], *rests * [SOLVE], SMOOTH] for prunes, rests in ((2, 0), (3, 1), (5, 2)))
#: A second detection would take blur not yet undone for edges.
BLURRED = tuple(
    [SOLVE, *prunes * [PRUNE], *refines * [REFINE], *rests * [SOLVE], SMOOTH]
    for prunes, refines, rests in ((3, 1, 0), (4, 3, 1), (6, 5, 3))
)
MANY, ROUGH = 10_000, 5.0  #: a drawing is busy if so many of its pixels are rougher than so many levels
EXPLAINED = 2.0  #: an error in levels
LEFT, LEFT_ON_GRID = 0.03, 0.003  #: shares of the roughness. Edges on the grid are right from the start


def schedule_for(observation: Observation, effort: int) -> Schedule:
    degradation = observation.degradation
    drawing = BUSY if np.count_nonzero(observation.roughness > ROUGH**2) > MANY else DRAWING
    schedules = (
        JAGGED if degradation.jagged else PHOTO if observation.is_photo else BLURRED if degradation.blurs else drawing
    )
    return schedules[effort - 1]


def is_settled(residual: Residual, *, on_grid: bool) -> bool:
    """Whether more rounds would be wasted. Either the mesh explains every pixel, or so much is left over that the
    picture has detail finer than its pixels, and a closer fit would be no truer.
    """
    observation = residual.observation
    if residual.local.max() < EXPLAINED**2:
        return True
    left_over = residual.error.sum() / (observation.roughness.sum() + 1)
    return not observation.degradation.noise and bool(left_over > (LEFT_ON_GRID if on_grid else LEFT))
