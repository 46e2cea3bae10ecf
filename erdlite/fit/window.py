"""Fitting one window of a picture, through what happened to the file."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.arrays import Picture
from erdlite.fit.hedging import hedge
from erdlite.fit.observation import Observation
from erdlite.fit.schedules import schedule_for
from erdlite.fit.solve.residual import compare
from erdlite.fit.stages import fit_mesh
from erdlite.fit.trust import measure_tangle, steering_for, weigh
from erdlite.render.fitted import Fitted
from erdlite.restore.clues import as_picture, as_planes
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.history import History
from erdlite.steps import Layers, Step, Steps, within

UNDOING = 0.1  #: the share of the time that one kind of wear may take


def fit_window(window: Picture, corner: tuple[int, int], history: History, effort: int) -> Steps[Fitted]:
    """`corner` is the column and the row of the picture at which the window starts."""
    fitted = yield from _fit_through(
        history.degradations, Restoration(as_planes(window), corner, ForwardModel()), effort
    )
    return replace(fitted, source=None) if fitted.source is None or np.array_equal(fitted.source, window) else fitted


def _fit_through(wears: Sequence[Degradation], window: Restoration, effort: int) -> Steps[Fitted]:
    """Undo the latest wear, fit what is left through the rest, and bring the result back."""
    if not wears:
        return (yield from _fit(window, effort))
    wear, redraw = wears[0], partial(_redrawn, wears[0], window)
    earlier = yield from within(0, UNDOING, wear.undo(window))
    if earlier.planes is not window.planes:
        caption = f"The pixels as they may have been before this: {wear.note}."
        yield redraw(Step("Restored", UNDOING, caption, lambda: Layers(image=as_picture(earlier.planes))))
    return wear.map_back((yield from within(UNDOING, 1, _fit_through(wears[1:], earlier, effort), redraw)), window)


def _fit(window: Restoration, effort: int) -> Steps[Fitted]:
    observation = Observation.of(as_picture(window.planes), window.forward)
    estimate = yield from fit_mesh(observation, schedule_for(observation, effort))
    residual = compare(estimate, observation)
    trust, source = weigh(residual, tangle := measure_tangle(estimate))
    means = residual.means.planes.T.reshape(source.shape)
    fitted = Fitted(estimate.surface, means, source, trust, steering_for(tangle))
    if not (window.forward.noise or window.forward.jagged):
        return fitted
    return hedge(fitted, residual, observation.picture if window.seen is None else as_picture(window.seen))


def _redrawn(wear: Degradation, window: Restoration, step: Step) -> Step:
    draw = step.draw
    return replace(step, draw=lambda: wear.redraw(draw(), window)) if draw else step
