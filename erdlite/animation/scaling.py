"""Scaling an animation with any method, so that what is still stays still and is worked on once.

Each pixel of the result is taken from the first frame in which its surroundings looked as they do now. A background
that is covered and shown again thus comes back bit for bit, also where the animation starts over. Only the places
that a frame is the first to show are given to the method.
"""

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from erdlite.analysis.recognition import recognise
from erdlite.animation.sheets import shelve
from erdlite.animation.stillness import block_side, cover, first_seen
from erdlite.arrays import Array, Mask
from erdlite.budget import limits
from erdlite.files.images.frames import Box, Size, box_at
from erdlite.files.images.raster import Animation
from erdlite.methods import find_method
from erdlite.methods.declare import Method
from erdlite.methods.points import CORNERS
from erdlite.pipeline import ORDINARY, Texture, model_steps, render_steps
from erdlite.pixels import to_picture
from erdlite.provenance import Provenance
from erdlite.restore.enlargement import Enlargement
from erdlite.steps import Step, Steps, drain, noting, within
from erdlite.view import View

REACH = 3  #: pixels; a change may alter the result so far away, as it does for Lanczos
CONTEXT = 4  #: pixels that the method sees beyond those that it is asked for
MESH_SAVING = 1  #: both are so much less for a mesh, where each pixel is dear and an edge does not ring
SHEET = 420  #: pixels; the default method fits so large a picture as one tile
CODED_GRID = 4  #: pixels; a lossy WebP's blocks and halved colour keep their phase on a sheet
MOVING = "Working on what moves"

#: Makes some parts of the result. It can be pickled, and needs no other job.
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


def in_processes(processes: int, jobs: Sequence[Job], weights: Sequence[float]) -> Steps[list[Array]]:
    """Share the jobs among processes. One whose process dies is done here."""
    from erdlite.workers import spread  # the page has no processes

    results: dict[int, Array] = {}
    with closing(spread(_do_numbered, list(enumerate(jobs)), processes, lambda: None)) as finished:
        for (number, job), outcome in finished:
            results[number], notes = outcome or _do_numbered((number, job))
            progress = sum(weights[each] for each in results) / sum(weights)
            yield Step(MOVING, progress, note="; ".join(notes) if number == 0 else "")
    return [results[number] for number in range(len(jobs))]


@dataclass(frozen=True, eq=False)
class _Piece:
    """Something new in a frame."""

    frame: int
    window: Box  #: what the method is to see of the frame
    place: Box  #: what it is to draw of the result


def animation_steps(
    animation: Animation,
    view: View,
    method: Method | str,
    options: Mapping[str, object],
    texture: Texture = ORDINARY,
    run: Runner | None = None,
) -> Steps[Animation]:
    """Scale every frame to the whole of an upright view."""
    frames, (width, height) = animation.frames, animation.size
    limits.check_output(view.width, view.height, len(frames))
    chosen = method if isinstance(method, Method) else find_method(method)
    slow, _ = chosen.settle(options)
    processes = slow.get("jobs")
    yield Step("Comparing the frames", 0)
    # A reduction gathers from further away. So does a method that sees pixel art's blocks as its pixels.
    block = block_side(frames)
    enlarged = _enlarged_before(animation, slow["restore"]) if block == 1 and "restore" in slow else 1
    unit = min(math.ceil(max(1 / min(view.factors), block, enlarged)), width + height)
    saving = MESH_SAVING * chosen.makes_mesh
    # The grid of an earlier interpolation shows only in a whole frame. A part of one would come out blurred.
    context = (CONTEXT - saving) * unit if enlarged == 1 else width + height
    grid = math.lcm(block, CODED_GRID if animation.metadata.provenance.lossy else 1)
    owners = first_seen(frames, (REACH - saving) * unit, texture.wrap, texture.separate_alpha)
    x, y = view.source_axes()  # each pixel of the result goes with the source pixel that it lies in
    under = np.clip(np.rint(y), 0, height - 1).astype(np.intp), np.clip(np.rint(x), 0, width - 1).astype(np.intp)

    pieces = []
    for number in range(len(frames)):
        for box, window in _windows(owners[number] == number, context, grid, texture.wrap):
            rows, columns = (slice(*np.searchsorted(under[k], (box[k].start, box[k].stop)).tolist()) for k in (0, 1))
            if min(_size_of((rows, columns))):
                pieces.append(_Piece(number, window, (rows, columns)))
    whole = [piece for piece in pieces if _size_of(piece.window) == animation.size]
    rest = [piece for piece in pieces if _size_of(piece.window) != animation.size]
    layouts = shelve([_size_of(piece.window) for piece in rest], SHEET if chosen.makes_mesh else 0, grid)
    sheets = [{piece: (0, 0)} for piece in whole]
    sheets += [{rest[number]: corner for number, corner in layout.items()} for layout in layouts]

    jobs: list[Job] = []
    weights = []
    for number, sheet in enumerate(sheets):
        pixels, views = _lay_out(sheet, frames, view, grid)
        treatment = replace(texture, wrap=texture.wrap and number < len(whole))
        weights.append(pixels.size / frames[0].size)
        settings = _for_share(weights[-1], options)
        jobs.append(partial(_draw_sheet, pixels, views, method, settings, animation.metadata.provenance, treatment))
    if run is None:
        shared = isinstance(processes, int) and processes > 1 and len(jobs) > 1 and sys.platform != "emscripten"
        run = partial(in_processes, int(processes or 1)) if shared else in_turn
    drawn = yield from within(0.02, 0.98, run(jobs, weights))

    result = np.empty((len(frames), view.height, view.width, *frames.shape[3:]), frames.dtype)
    for sheet in sheets:
        samples = drawn.pop(0)
        for piece in sheet:
            part = result[piece.frame][piece.place]
            part[:], samples = samples[: part.size].reshape(part.shape), samples[part.size :]
    for number in range(1, len(frames)):
        _fill_from_earlier(result, number, owners[number][under[0]][:, under[1]])
        yield Step("Joining the frames", 0.98 + 0.02 * number / len(frames))
    return replace(animation, pixels=result[0], frames=result, metadata=animation.metadata.scaled(*view.factors))


def _enlarged_before(animation: Animation, restore: object) -> float:
    """The factor of an earlier enlargement that the default method would undo, or 1."""
    history = recognise(to_picture(animation.pixels)[0], animation.metadata.provenance, str(restore))
    return next((wear.across.factor for wear in history.degradations if isinstance(wear, Enlargement)), 1)


def _windows(new: Mask, context: int, grid: int, wrap: bool) -> list[tuple[Box, Box]]:
    """Boxes that hold what is new in a frame, each with the window, on the grid, that the method is to see."""
    whole = slice(0, new.shape[0]), slice(0, new.shape[1])
    pairs: list[tuple[Box, Box]] = []
    for box in cover(new, 4 * context):
        starts = [max(span.start - context, 0) // grid * grid for span in box]
        stops = [min(math.ceil((box[k].stop + context) / grid) * grid, new.shape[k]) for k in (0, 1)]
        if wrap and (0 in starts or stops[0] == new.shape[0] or stops[1] == new.shape[1]):
            return [(whole, whole)]  # its context lies at the opposite side
        pairs.append((box, (slice(starts[0], stops[0]), slice(starts[1], stops[1]))))
    return pairs


def _lay_out(sheet: Mapping[_Piece, tuple[int, int]], frames: Array, view: View, grid: int) -> tuple[Array, list[View]]:
    """The sheet's pixels, and the view of the sheet that gives each piece."""
    boxes = [box_at(*corner, *_size_of(piece.window)) for piece, corner in sheet.items()]
    height, width = (max(box[axis].stop for box in boxes) for axis in (0, 1))
    # The gaps show the first frame. Flat ones would make a photo look like a drawing.
    rows, columns = (
        np.arange(length) % max(side - side % grid, 1)
        for length, side in zip((height, width), frames.shape[1:], strict=False)
    )
    pixels, views = frames[0][rows][:, columns], []
    for (piece, (left, top)), box in zip(sheet.items(), boxes, strict=True):
        pixels[box] = frames[piece.frame][piece.window]
        part = view.crop(piece.place[1].start, piece.place[0].start, *_size_of(piece.place))
        views.append(part.from_corner(piece.window[1].start - left, piece.window[0].start - top))
    return pixels, views


def _draw_sheet(
    pixels: Array,
    views: Sequence[View],
    method: Method | str,
    options: Mapping[str, object],
    provenance: Provenance,
    texture: Texture,
) -> Steps[Array]:
    """The samples of the views, one after another."""
    model, pixel_format = yield from within(0, 0.7, model_steps(pixels, method, options, provenance, texture))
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


def _size_of(box: Box) -> Size:
    return box[1].stop - box[1].start, box[0].stop - box[0].start


def _do_numbered(numbered: tuple[int, Job]) -> tuple[Array, list[str]]:
    notes: list[str] = []
    return drain(noting(numbered[1](), notes)), notes


def _as_progress(step: Step) -> Step:
    return Step(MOVING, step.progress)
