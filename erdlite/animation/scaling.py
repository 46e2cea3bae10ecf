"""Scaling an animation with any method, so that what is still stays still and is worked on once.

Each pixel of the result is taken from the first frame in which its surroundings looked as they do now. A background
that is covered and shown again thus comes back bit for bit, also where the animation starts over. Only the places
that a frame is the first to show are given to the method.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from erdlite.analysis.result import Analysis
from erdlite.analysis.stages import analyse
from erdlite.animation.pieces import Sheet, find_pieces, lay_out, pack, size_of
from erdlite.animation.stillness import first_seen
from erdlite.arrays import Array
from erdlite.budget import limits
from erdlite.files.images.raster import Animation
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.points import CORNERS
from erdlite.parallel import Done, Job, run_jobs
from erdlite.pipeline import ORDINARY, Texture, model_steps, render_steps
from erdlite.pixels import to_picture
from erdlite.provenance import Provenance
from erdlite.steps import Step, Steps, within
from erdlite.view import View

REACH = 3  #: pixels; a change may alter the result so far away, as it does for Lanczos
CONTEXT = 4  #: pixels that the method sees beyond those that it is asked for
MESH_SAVING = 1  #: both are so much less for a mesh, where each pixel is dear and an edge does not ring
SHEET = 420  #: pixels; the default method fits so large a picture as one tile
CODED_GRID = 4  #: pixels; a lossy WebP's blocks and halved colour keep their phase on a sheet
LARGEST_BLOCK = 16  #: pixels; windows on a coarser grid would be too large to save any work
MOVING = "Working on what moves"

#: Does the jobs, given how much work each is, and returns their results in order.
Runner: TypeAlias = Callable[[Sequence[Job[Array]], Sequence[float]], Steps[list[Array]]]


def in_turn(jobs: Sequence[Job[Array]], weights: Sequence[float], processes: int = 1) -> Steps[list[Array]]:
    """Do the jobs here, or in so many processes. The first is the whole first frame, and only it shows its steps."""
    shares, results, done = np.divide(weights, sum(weights)).tolist(), dict[int, Array](), 0.0
    with closing(run_jobs(jobs, processes)) as events:
        for event in events:
            if isinstance(event, Done):
                results[event.number], done = event.result, done + shares[event.number]
                yield Step(MOVING, done)
            else:
                progress = done + shares[event.number] * event.step.progress
                yield Step(MOVING, progress) if event.number else replace(event.step, progress=progress)
    return [results[number] for number in range(len(jobs))]


def animation_steps(
    animation: Animation,
    view: View,
    method: Method | str,
    options: Mapping[str, object],
    texture: Texture = ORDINARY,
    run: Runner | None = None,
) -> Steps[Animation]:
    """Scale every frame to the whole of an upright view."""
    frames, (width, height), provenance = animation.frames, animation.size, animation.metadata.provenance
    limits.check_output(view.width, view.height, len(frames))
    chosen = method if isinstance(method, Method) else find_method(method)
    slow, _ = chosen.settle(options)
    analysis = (yield from within(0, 0.01, _analyse(animation, slow))) if chosen.is_local(slow) else None
    yield Step("Comparing the frames", 0.01, note=analysis.note if analysis else "")
    reach, context, grid = _distances(animation, view, chosen, analysis)
    owners = first_seen(frames, reach, texture.wrap, texture.separate_alpha)
    x, y = view.source_axes()  # each pixel of the result goes with the source pixel that it lies in
    under = np.clip(np.rint(y), 0, height - 1).astype(np.intp), np.clip(np.rint(x), 0, width - 1).astype(np.intp)
    pieces = find_pieces(owners, under, context, grid, texture.wrap)
    sheets = pack(pieces, animation.size, SHEET if chosen.makes_mesh else 0, grid)

    jobs: list[Job[Array]] = []
    weights = []
    for sheet in sheets:
        pixels, views = lay_out(sheet, frames, view, grid)
        weights.append(pixels.size / frames[0].size)
        is_whole = size_of(next(iter(sheet)).window) == animation.size
        treatment = replace(texture, wrap=texture.wrap and is_whole)
        known = analysis.like(pixels.shape[1::-1]) if analysis and treatment == ORDINARY else None
        settings = _for_share(weights[-1], options)
        jobs.append(partial(_draw_sheet, pixels, views, method, settings, provenance, treatment, known))
    processes = slow.get("jobs")
    run = run or partial(in_turn, processes=processes if isinstance(processes, int) else 1)
    drawn = yield from within(0.02, 0.98, run(jobs, weights))

    result = np.empty((len(frames), view.height, view.width, *frames.shape[3:]), frames.dtype)
    for sheet in sheets:
        _place(sheet, drawn.pop(0), result)
    for number in range(1, len(frames)):
        _fill_from_earlier(result, number, owners[number][under[0]][:, under[1]])
        yield Step("Joining the frames", 0.98 + 0.02 * number / len(frames))
    return replace(animation, pixels=result[0], frames=result, metadata=animation.metadata.scaled(*view.factors))


def _analyse(animation: Animation, slow: Mapping[str, Any]) -> Steps[Analysis]:
    """One verdict for all the frames, so that the result does not flicker. It is that of the busiest frame."""
    busiest = max(animation.frames, key=lambda frame: np.count_nonzero(frame[::4, 1:] != frame[::4, :-1]))
    analysis = yield from analyse(
        to_picture(busiest)[0], animation.metadata.provenance, slow["content"], slow["restore"]
    )
    return analysis.leaving(slow["leave"])


def _distances(animation: Animation, view: View, method: Method, analysis: Analysis | None) -> tuple[int, int, int]:
    """In pixels: how far a change reaches, how much the method sees round it, and the grid that its windows keep."""
    block, enlargement = (analysis.block, analysis.enlargement) if analysis else (1, 1)
    block = block if block <= LARGEST_BLOCK else 1
    # A reduction gathers from further away. So does a method that sees pixel art's blocks as its pixels.
    unit = min(math.ceil(max(1 / min(view.factors), block, enlargement)), sum(animation.size))
    saving = MESH_SAVING * method.makes_mesh
    # An earlier enlargement has its grid in the whole frame.
    context = (CONTEXT - saving) * unit if enlargement == 1 else sum(animation.size)
    return (REACH - saving) * unit, context, math.lcm(block, CODED_GRID if animation.metadata.provenance.lossy else 1)


def _place(sheet: Sheet, samples: Array, result: Array) -> None:
    """Put the samples that were drawn of a sheet into their frames."""
    for piece in sheet:
        part = result[piece.frame][piece.place]
        part[:], samples = samples[: part.size].reshape(part.shape), samples[part.size :]


def _draw_sheet(
    pixels: Array,
    views: Sequence[View],
    method: Method | str,
    options: Mapping[str, object],
    provenance: Provenance,
    texture: Texture,
    analysis: Analysis | None,
) -> Steps[Array]:
    """The samples of the views, one after another."""
    model, pixel_format = yield from within(0, 0.7, model_steps(pixels, method, options, provenance, texture, analysis))
    ends, parts = np.linspace(0.7, 1, len(views) + 1).tolist(), []
    for view, (start, end) in zip(views, pairwise(ends), strict=True):
        parts.append((yield from within(start, end, render_steps(model, view, pixel_format))))
    return np.concatenate(parts, axis=None)


def _fill_from_earlier(result: Array, number: int, owner: Array) -> None:
    """Copy into a frame each pixel that an earlier one owns. The first owns most, and needs no list of them."""
    np.copyto(np.atleast_3d(result[number]), np.atleast_3d(result[0]), where=owner[..., None] == 0)
    down, across = np.nonzero((owner > 0) & (owner < number))
    result[number, down, across] = result[owner[down, across], down, across]


def _for_share(share: float, options: Mapping[str, object]) -> Mapping[str, object]:
    """A budget of points is for one whole frame."""
    points = options.get("points")
    return {**options, "points": max(round(points * share), CORNERS)} if isinstance(points, int | float) else options
