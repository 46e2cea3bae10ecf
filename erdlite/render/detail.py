"""The detail layer: what a surface leaves unexplained, added back at any size.

The surface is drawn in proportion to the trust in it. A smooth enlargement makes up the rest, so that the result
averages to the input whatever the trust is. With no trust, that is all there is.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from erdlite.arrays import Array, Floats, Mask, Picture
from erdlite.edges.filters import extreme, separable
from erdlite.render.photo import enlarge_photo
from erdlite.render.resample import resample, source_points
from erdlite.render.steered import enlarge_steered
from erdlite.view import View

#: Cubic convolution, and then the mean over each pixel, blurs a little. This undoes that beforehand.
SHARPEN = (-0.006, 0.035, -0.141, 1.224, -0.141, 0.035, -0.006)
MARGIN = 12  #: source pixels round a view that can bear on it
CONTEXT = 5  #: and round a box of the steered enlargement
LARGEST_BOX, BOX_COST = 128**2, 400  #: in pixels: what stays in the processor's cache, and the overhead of a box
PHOTO_BLOCK = 150  #: a photo is enlarged in blocks of at most this side, which stay in the processor's cache
PHOTO_CONTEXT = 7  #: pixels round such a block that bear on it
FULL_STEERING = 255
WORTH_STEERING = 2.5  #: where the doubt times the bend is under so many levels, the cubic enlargement will do


@dataclass(frozen=True, eq=False)
class Detail:
    """Rasters at the source's size."""

    source: Picture  #: what the result should average to
    trust: Floats  #: (height, width), 0 to 1
    amount: float = 1.0  #: 0 leaves the surface bare
    #: (height, width), 0 to `FULL_STEERING`: how far the enlargement follows edges. Files of version 1 have none.
    steering: Array | None = None
    #: (height, width): the pixels that are enlarged as a photo. Files before version 3 have none.
    photo: Mask | None = None


def paint_with_detail(paint: Callable[[View], Picture], detail: Detail, view: View) -> Picture:
    window, inner = _window(detail, view)
    source = detail.source[window].astype(np.float32)
    if not detail.amount or not source.size:
        return paint(view)
    photo = detail.photo[window] if detail.photo is not None and min(view.factors) > 1 else np.zeros(1, np.bool_)
    surface = None if photo.all() and detail.amount == 1 else paint(view)
    if surface is None or photo.all():
        result = _paint_photo(source, photo, inner)
    else:
        result = _paint_drawing(paint, surface, detail, window, inner)
        if photo.any():
            np.copyto(
                result,
                _paint_photo(source, photo, inner),
                where=resample(photo[..., None] * np.float32(1), inner, "nearest") > 0,
            )
    return result if surface is None or detail.amount == 1 else surface + detail.amount * (result - surface)


def _paint_photo(source: Picture, wanted: Mask, view: View) -> Picture:
    """It is right wherever the view looks at a `wanted` pixel."""
    factor, (height, width, channels) = _fine_factor(view), source.shape
    samples = np.zeros((factor * height, factor * width, channels), np.float32)
    cuts = (np.linspace(0, length, -(-length // PHOTO_BLOCK) + 1).astype(int).tolist() for length in (height, width))
    for (top, bottom), (left, right) in product(*map(pairwise, cuts)):
        up, back = min(top, PHOTO_CONTEXT), min(left, PHOTO_CONTEXT)
        box = np.s_[top - up : bottom + PHOTO_CONTEXT, left - back : right + PHOTO_CONTEXT]
        if wanted[box].any():
            core = samples[factor * top : factor * bottom, factor * left : factor * right]
            core[:] = enlarge_photo(source[box], factor)[factor * up :, factor * back :][: len(core), : core.shape[1]]
    fine = _view_of_samples(view, (0, 0), factor)
    left, top = (fine.left, fine.top) - fine.matrix[:, 2]
    if np.array_equal(fine.matrix[:, :2], np.eye(2)) and left % 1 == top % 1 == 0 and min(left, top) >= 0:
        part = samples[int(top) :, int(left) :][: view.height, : view.width]
        if part.shape[:2] == (view.height, view.width):  # The samples are the view's pixels.
            return part
    return resample(samples, fine, "bicubic")


def _paint_drawing(
    paint: Callable[[View], Picture], surface: Picture, detail: Detail, window: tuple[slice, slice], inner: View
) -> Picture:
    """`surface` is what `paint` gives for the view, which is `inner` when counted from the window's corner."""
    source = detail.source[window].astype(np.float32)
    trust = detail.trust[window][..., None].astype(np.float32)
    (rows, columns), whole = window, View.scaled(detail.trust.shape[::-1], 1)
    means = paint(whole.crop(columns.start, rows.start, source.shape[1], source.shape[0]))
    # The trust is enlarged just as the rest is, so that where it changes the two parts still add up.
    result = _enlarge(source - trust * means, inner)
    result += surface * _enlarge(trust, inner)
    low, high = extreme(source, 1, np.minimum), extreme(source, 1, np.maximum)
    _clamp(result, low, high, inner, surface)
    if detail.steering is not None and min(inner.factors) > 1:
        doubt = (1 - trust[..., 0]) * detail.steering[window] / np.float32(FULL_STEERING)
        # A ramp has no bend, and needs no steering. Nor has the very middle of an edge, so a closing fills that in.
        bend = np.max(np.abs(2 * source - low - high).T, axis=0).T
        at_stake = doubt * extreme(extreme(bend, 1, np.maximum), 1, np.minimum)
        _steer(result, source, doubt * np.clip(at_stake / WORTH_STEERING - 1, 0, 1), inner)
    return result


def _fine_factor(view: View) -> int:
    """The samples along a pixel's side that an enlargement with no mesh needs for this view."""
    return 2 if max(view.factors) <= 2 else 4


def _enlarge(means: Picture, view: View) -> Picture:
    return resample(separable(means, SHARPEN, SHARPEN), view, "bicubic")


def _clamp(result: Picture, low: Picture, high: Picture, view: View, surface: Picture | None = None) -> None:
    """Nothing may pass both the surface and the pixels nearby, which rules out ringing."""
    for nearby, pick, bound in ((low, np.minimum, np.maximum), (high, np.maximum, np.minimum)):
        limit = resample(nearby, view, "bilinear")
        bound(result, limit if surface is None else pick(limit, surface, out=limit), out=result)


def _steer(result: Picture, source: Picture, shares: Floats, view: View) -> None:
    """Trade these shares of the cubic enlargement for the steered one, in just the boxes that have any."""
    factor = _fine_factor(view)
    for core in _boxes(shares > 0):
        rows, columns = box = tuple(slice(max(part.start - CONTEXT, 0), part.stop + CONTEXT) for part in core)
        part, weights = source[box], np.zeros(shares[box].shape, np.float32)
        inside = tuple(
            slice(one.start - other.start, one.stop - other.start) for one, other in zip(core, box, strict=True)
        )
        weights[inside] = shares[core]
        fine = View.scaled((part.shape[1], part.shape[0]), factor)
        cubic = _enlarge(part, fine)
        _clamp(cubic, extreme(part, 1, np.minimum), extreme(part, 1, np.maximum), fine)
        change = enlarge_steered(part, factor).transpose(1, 2, 0) - cubic
        change *= resample(weights[..., None], fine, "bilinear")
        _add_patch(result, change, (columns.start, rows.start), factor, view)


def _boxes(wanted: Mask) -> Iterator[tuple[slice, slice]]:
    """Rectangles that cover a mask. One is halved while it is too large, or while its halves cost less."""

    def tight(top: int, left: int, part: Mask) -> list[tuple[slice, slice]]:
        rows, columns = np.flatnonzero(part.any(axis=1)).tolist(), np.flatnonzero(part.any(axis=0)).tolist()
        return [np.s_[top + rows[0] : top + rows[-1] + 1, left + columns[0] : left + columns[-1] + 1]] if rows else []

    def cover(box: tuple[slice, slice]) -> tuple[int, list[tuple[slice, slice]]]:
        part, top, left = wanted[box], box[0].start, box[1].start
        height, width = part.shape
        cost = (height + 2 * CONTEXT) * (width + 2 * CONTEXT) + BOX_COST
        if max(height, width) <= 2 * CONTEXT:
            return cost, [box]
        if height > width:
            halves = tight(top, left, part[: height // 2]) + tight(top + height // 2, left, part[height // 2 :])
        else:
            halves = tight(top, left, part[:, : width // 2]) + tight(top, left + width // 2, part[:, width // 2 :])
        costs, boxes = zip(*map(cover, halves), strict=True)
        whole = cost <= sum(costs) and part.size <= LARGEST_BOX
        return (cost, [box]) if whole else (sum(costs), [each for some in boxes for each in some])

    for box in tight(0, 0, wanted):
        yield from cover(box)[1]


def _add_patch(result: Picture, patch: Picture, corner: tuple[int, int], factor: int, view: View) -> None:
    """Add a patch with `factor` samples along a pixel, which starts at the source pixel `corner`."""
    matrix, (height, width, _) = _view_of_samples(view, corner, factor).matrix, patch.shape
    places = (np.array([(0, 0), (width, 0), (0, height), (width, height)]) - 0.5) @ matrix[:, :2].T + matrix[:, 2]
    places -= (view.left, view.top)
    left, top = np.clip(np.floor(places.min(axis=0)), 0, (view.width, view.height)).astype(int).tolist()
    right, bottom = np.clip(np.ceil(places.max(axis=0)) + 1, 0, (view.width, view.height)).astype(int).tolist()
    if left < right and top < bottom:
        part = View(right - left, bottom - top, matrix, view.left + left, view.top + top)
        result[top:bottom, left:right] += resample(patch, part, "bicubic")


def _view_of_samples(view: View, corner: tuple[int, int], factor: int) -> View:
    """The same view of a raster with `factor` samples along a pixel, which starts at the source pixel `corner`."""
    shift = view.matrix[:, 2] + view.matrix[:, :2] @ np.add(corner, 0.5 / factor - 0.5)
    return View(view.width, view.height, np.column_stack([view.matrix[:, :2] / factor, shift]), view.left, view.top)


def _window(detail: Detail, view: View) -> tuple[tuple[slice, slice], View]:
    """The part of the source that a view needs, and the same view of that part alone."""
    height, width = detail.trust.shape
    corners = [source_points(view.crop(x, y, 1, 1)) for x in (0, view.width - 1) for y in (0, view.height - 1)]
    places, margin = np.reshape(corners, (4, 2)), MARGIN / min(*view.factors, 1)
    left, top = np.clip(np.floor(places.min(axis=0) - margin), 0, (width, height)).astype(int).tolist()
    right, bottom = np.clip(np.ceil(places.max(axis=0) + margin) + 1, 0, (width, height)).astype(int).tolist()
    matrix = view.matrix.copy()
    matrix[:, 2] += view.matrix[:, :2] @ (left, top)
    return np.s_[top:bottom, left:right], View(view.width, view.height, matrix, view.left, view.top)
