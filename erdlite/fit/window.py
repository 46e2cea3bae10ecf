"""Fitting one window of a picture, through what happened to the file."""

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.capture.degradation import Degradation
from erdlite.fit.mosaic import Fitted
from erdlite.fit.observation import Observation
from erdlite.fit.schedules import schedule_for
from erdlite.fit.solve.residual import compare
from erdlite.fit.stages import fit_mesh
from erdlite.fit.trust import weigh
from erdlite.steps import Steps


def fit_window(window: Picture, corner: tuple[int, int], degradation: Degradation, effort: int) -> Steps[Fitted]:
    """`corner` is the column and the row of the picture at which the window starts."""
    observation = Observation.of(np.ascontiguousarray(window), degradation)
    estimate = yield from fit_mesh(observation, schedule_for(observation, effort))
    residual = compare(estimate, observation)
    trust, source = weigh(residual)
    means = residual.means.planes.T.reshape(window.shape)
    return Fitted(estimate.surface, means, None if source is observation.picture else source, trust)
