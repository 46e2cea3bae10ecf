"""How many rounds of solving a picture gets, and what follows each."""

from collections.abc import Sequence
from enum import Enum
from typing import TypeAlias

import numpy as np

from erdlite.fit.observation import Observation


class Action(Enum):
    """What is done to the curves after a round. Each has a letter, so a string of them is a schedule too."""

    MOVE = "m"  #: nothing: the triangles stretch with their points. The next round must mend any that fold
    SOLVE = "-"  #: triangulate again
    PRUNE = "p"  #: drop tears with no contrast
    REFINE = "r"  #: prune, then add points where the error is high
    DETECT = "L"  #: prune, then look for hidden edges
    SMOOTH = "o"  #: split bent links until they look round


Schedule: TypeAlias = Sequence[Action]
MOVE, SOLVE, PRUNE, REFINE, DETECT, SMOOTH = Action

#: One schedule for each effort.
DRAWING = (
    [SOLVE, PRUNE, REFINE, REFINE, SOLVE, SMOOTH],
    [SOLVE, PRUNE, REFINE, REFINE, DETECT, *3 * [REFINE], SOLVE, SMOOTH],
    [SOLVE, PRUNE, REFINE, REFINE, *2 * [DETECT, *3 * [REFINE]], *3 * [SOLVE], SMOOTH],
)
#: A round costs in proportion to the edges, so many edges get fewer rounds.
BUSY = ([SOLVE, PRUNE, REFINE, SMOOTH], [SOLVE, PRUNE, REFINE, DETECT, *3 * [REFINE], SMOOTH], DRAWING[2])
#: Little of the mesh will be trusted.
PHOTO = ([SOLVE, SMOOTH], [SOLVE, PRUNE, SMOOTH], DRAWING[0])
#: Refining would fit the stairs.
JAGGED = tuple([SOLVE, *prunes * [PRUNE], *rests * [SOLVE], SMOOTH] for prunes, rests in ((2, 0), (3, 1), (5, 2)))
#: A second detection would take blur not yet undone for edges.
BLURRED = tuple(
    [SOLVE, *prunes * [PRUNE], *refines * [REFINE], *rests * [SOLVE], SMOOTH]
    for prunes, refines, rests in ((3, 1, 0), (4, 3, 1), (6, 5, 3))
)
MANY, ROUGH = 10_000, 5.0  #: a drawing is busy if so many of its pixels are rougher than so many levels


def schedule_for(observation: Observation, effort: int) -> Schedule:
    degradation = observation.degradation
    drawing = BUSY if np.count_nonzero(observation.roughness > ROUGH**2) > MANY else DRAWING
    schedules = (
        JAGGED if degradation.jagged else PHOTO if observation.is_photo else BLURRED if degradation.blurs else drawing
    )
    return schedules[effort - 1]
