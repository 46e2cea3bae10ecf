"""How a picture's strong edges cross the grid of pixels."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Picture
from erdlite.restore.planes import brightness

STRONG = 30.0  #: a step of so many levels from one pixel to the next is an edge
STILL = 1.5  #: and one of less than this is no step


@dataclass(frozen=True)
class EdgeStatistics:
    """Shares of the strong steps. Plain means spread an upright edge over two at most; point samples never do."""

    sudden: float  #: those that make a whole edge
    crisp: float  #: those that do so alone or with one more
    stairs: float  #: sudden ones with none like them on either side, as on a slanted edge drawn without smoothing
    on_grid: float  #: of those on level or upright edges, the sudden ones; 1 if there are none


def measure_edges(picture: Picture) -> EdgeStatistics:
    luma, counts = brightness(picture), np.zeros(6)
    for plane in (luma, luma.T):
        steps = np.pad(np.diff(plane), 2)
        rows, columns = np.nonzero(np.abs(steps) > STRONG)
        here = steps[rows, columns]
        # A step straight back is the other side of a line, and says nothing against this edge.
        earlier, before, after, later = (
            np.minimum(np.abs(step), np.abs(step + here)) < STILL
            for step in (steps[rows, columns + offset] for offset in (-2, -1, 1, 2))
        )
        unlike = np.abs(steps[rows + np.array([[-1], [1], [-2], [2]]), columns] - here)
        sudden, alone, straight = before & after, unlike[:2].min(axis=0) > STRONG, unlike.max(axis=0) < STILL
        kinds = sudden, before & (after | later) | earlier & after, sudden & alone, sudden & straight, straight
        counts += np.append(np.count_nonzero(kinds, axis=1), len(here))
    sudden_share, crisp, stairs = counts[:3] / max(counts[5], 1)
    return EdgeStatistics(sudden_share, crisp, stairs, (counts[3] + 1) / (counts[4] + 1))
