"""Fitting one window of a picture, through what happened to the file."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from erdlite.analysis.result import Region
from erdlite.arrays import Picture
from erdlite.fit.observation import Observation
from erdlite.fit.schedules import schedule_for
from erdlite.fit.solve.residual import compare
from erdlite.fit.stages import fit_mesh
from erdlite.fit.trust import measure_tangle, steering_for, weigh
from erdlite.mesh.surface import Surface
from erdlite.render.fitted import Fitted
from erdlite.restore.degradation import Degradation, Restoration
from erdlite.restore.forward_model import ForwardModel
from erdlite.restore.planes import as_picture, as_planes
from erdlite.steps import Layers, Step, Steps, within

UNDOING = 0.1  #: the share of the time that one kind of wear may take


def fit_window(
    window: Picture, corner: tuple[int, int], region: Region, effort: int, whole_mesh: bool = False
) -> Steps[Fitted]:
    """`corner` is the column and the row of the picture at which the window starts."""
    forward = ForwardModel(photo=region.content == "photo", cells=region.cells)
    in_frame = corner[0] - region.frame[1].start, corner[1] - region.frame[0].start
    start = Restoration(as_planes(window), in_frame, forward)
    fit = partial(_fit_photo, whole_mesh=whole_mesh) if forward.photo else _fit
    fitted = yield from _fit_through(region.history.degradations, start, partial(fit, effort=effort))
    return replace(fitted, source=None) if fitted.source is None or np.array_equal(fitted.source, window) else fitted


def _fit_through(
    wears: Sequence[Degradation], window: Restoration, fit: Callable[[Restoration], Steps[Fitted]]
) -> Steps[Fitted]:
    """Undo the latest wear, fit what is left through the rest, and bring the result back."""
    if not wears:
        return (yield from fit(window))
    wear, redraw = wears[0], partial(_redrawn, wears[0], window)
    earlier = yield from within(0, UNDOING, wear.undo(window))
    if earlier.planes is not window.planes:
        caption = f"Before the edges are looked for, the pixels are repaired: {wear.note}."
        yield redraw(Step("Restored", UNDOING, caption, lambda: Layers(image=as_picture(earlier.planes))))
    return wear.map_back((yield from within(UNDOING, 1, _fit_through(wears[1:], earlier, fit), redraw)), window)


def _fit(window: Restoration, effort: int) -> Steps[Fitted]:
    observation = Observation.of(as_picture(window.planes), window.forward)
    estimate = yield from fit_mesh(observation, schedule_for(observation, effort))
    residual = compare(estimate, observation)
    tangle = measure_tangle(estimate)
    trust, source = weigh(residual, tangle, None if window.seen is None else as_picture(window.seen))
    steering = steering_for(tangle, observation)
    return Fitted(estimate.surface, residual.means.planes.T.reshape(source.shape), source, trust, steering)


def _fit_photo(window: Restoration, effort: int, whole_mesh: bool) -> Steps[Fitted]:
    """No mesh is trusted in a photo. So unless one is wanted for its own sake, two flat triangles stand in for it."""
    picture = as_picture(window.planes)
    if whole_mesh:
        observation = Observation.of(picture, window.forward)
        surface = (yield from fit_mesh(observation, schedule_for(observation, effort))).surface
    else:
        surface = Surface.flat(picture.shape[1::-1], window.planes[:, ::8, ::8].mean(axis=(1, 2)))
    trust = np.zeros(picture.shape[:2], np.float32)
    return Fitted(surface, picture, picture, trust, trust + 1)


def _redrawn(wear: Degradation, window: Restoration, step: Step) -> Step:
    draw = step.draw
    return replace(step, draw=lambda: wear.redraw(draw(), window)) if draw else step
