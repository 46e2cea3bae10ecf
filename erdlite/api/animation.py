"""Scaling an animation with any method, so that what is still stays still and is worked on once.

Each pixel of the result is taken from the first frame in which its surroundings looked as they do now. A background
that is covered and shown again thus comes back bit for bit, also where the animation starts over. Only the places
that a frame is the first to show are given to the method.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np

from erdlite.api.stillness import cover, first_seen
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.frames import Box
from erdlite.files.raster import Animation
from erdlite.methods.declare import Method
from erdlite.methods.points import CORNERS
from erdlite.pipeline import ORDINARY, Texture, scale_steps
from erdlite.steps import Step, Steps, within
from erdlite.view import View

REACH = 3  #: pixels; a change may alter the result so far away, as it does for Lanczos
CONTEXT = 4  #: pixels that the method sees beyond those that it is asked for

#: Makes a part of one frame's result. It can be pickled, and needs no other job.
Job: TypeAlias = Callable[[], Steps[Array]]
#: Does the jobs, given how much work each is, and returns their results in order.
Runner: TypeAlias = Callable[[Sequence[Job], Sequence[float]], Steps[list[Array]]]


def in_turn(jobs: Sequence[Job], weights: Sequence[float]) -> Steps[list[Array]]:
    """Do the jobs here, one after another. The first is the whole first frame, and only it shows its steps."""
    ends = np.cumsum([0, *weights]) / sum(weights)
    results = []
    for number, job in enumerate(jobs):
        results.append((yield from within(ends[number], ends[number + 1], job(), _as_progress if number else None)))
    return results


def animation_steps(
    animation: Animation,
    view: View,
    method: Method | str,
    options: Mapping[str, object],
    texture: Texture = ORDINARY,
    run: Runner = in_turn,
) -> Steps[Animation]:
    """Scale every frame to the whole of an upright view."""
    frames, (width, height) = animation.frames, animation.size
    limits.check_output(view.width, view.height, len(frames))
    yield Step("Comparing the frames", 0)
    spread = min(math.ceil(1 / min(*view.factors, 1)), max(width, height))  # a reduction gathers from further away
    reach, context = REACH * spread, CONTEXT * spread
    owners = first_seen(frames, min(reach, max(width, height)), texture.wrap, texture.separate_alpha)
    x, y = view.source_axes()  # each pixel of the result goes with the source pixel that it lies in
    under = np.clip(np.rint(y), 0, height - 1).astype(np.intp), np.clip(np.rint(x), 0, width - 1).astype(np.intp)

    places: list[tuple[int, Box]] = []
    jobs: list[Job] = []
    weights: list[float] = []
    for number, frame in enumerate(frames):
        for box, window in _windows(owners[number] == number, context, texture.wrap):
            rows, columns = (slice(*np.searchsorted(under[k], (box[k].start, box[k].stop)).tolist()) for k in (0, 1))
            if rows.start == rows.stop or columns.start == columns.stop:
                continue
            part = view.crop(columns.start, rows.start, columns.stop - columns.start, rows.stop - rows.start)
            part = part.from_corner(window[1].start, window[0].start)
            share = frame[window].size / frame.size
            treatment = replace(texture, wrap=texture.wrap and share == 1)
            provenance = animation.metadata.provenance
            jobs.append(partial(scale_steps, frame[window], part, method, _for(share, options), provenance, treatment))
            places.append((number, (rows, columns)))
            weights.append(share)

    parts = yield from within(0.02, 0.98, run(jobs, weights))
    result = np.empty((len(frames), view.height, view.width, *frames.shape[3:]), frames.dtype)
    for (number, box), pixels in zip(places, parts, strict=True):
        result[number][box] = pixels
    for number in range(1, len(frames)):
        owner = owners[number][under[0]][:, under[1]]
        np.copyto(result[number], result[0], where=(owner == 0).reshape(*owner.shape, *[1] * (frames.ndim - 3)))
        down, across = np.nonzero((owner > 0) & (owner < number))
        result[number, down, across] = result[owner[down, across], down, across]
        yield Step("Joining the frames", 0.98 + 0.02 * number / len(frames))
    return replace(animation, pixels=result[0], frames=result, metadata=animation.metadata.scaled(*view.factors))


def _windows(new: Array, context: int, wrap: bool) -> list[tuple[Box, Box]]:
    """Boxes that hold what is new in a frame, each with the window that the method is to see."""
    whole = slice(0, new.shape[0]), slice(0, new.shape[1])
    pairs: list[tuple[Box, Box]] = []
    for box in cover(new, 4 * context):
        rows, columns = (
            slice(max(box[k].start - context, 0), min(box[k].stop + context, new.shape[k])) for k in (0, 1)
        )
        if wrap and (0 in (rows.start, columns.start) or rows.stop == new.shape[0] or columns.stop == new.shape[1]):
            return [(whole, whole)]  # its context lies at the opposite side
        pairs.append((box, (rows, columns)))
    return pairs


def _for(share: float, options: Mapping[str, object]) -> Mapping[str, object]:
    """A window gets its share of a budget of points."""
    points = options.get("points")
    return {**options, "points": max(round(points * share), CORNERS)} if isinstance(points, int | float) else options


def _as_progress(step: Step) -> Step:
    return Step("Working on what moves", step.progress)
