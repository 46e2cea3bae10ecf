"""The detail layer: what a surface leaves unexplained, added back at any size.

The surface is drawn in proportion to the trust in it. A smooth enlargement makes up the rest, so that the result
averages to the input whatever the trust is. With no trust, that is all there is.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Picture
from erdlite.edges.filters import extreme, separable
from erdlite.render.resample import resample, source_points
from erdlite.view import View

#: Cubic convolution, and then the mean over each pixel, blurs a little. This undoes that beforehand.
SHARPEN = (-0.006, 0.035, -0.141, 1.224, -0.141, 0.035, -0.006)
MARGIN = 6  #: source pixels round a view that can bear on it


@dataclass(frozen=True, eq=False)
class Detail:
    """Rasters at the source's size."""

    source: Picture  #: what the result should average to
    trust: Floats  #: (height, width), 0 to 1
    amount: float = 1.0  #: 0 leaves the surface bare


def paint_with_detail(paint: Callable[[View], Picture], detail: Detail, view: View) -> Picture:
    surface = paint(view)
    window, inner = _window(detail, view)
    source = detail.source[window].astype(np.float32)
    if not detail.amount or not source.size:
        return surface
    trust = detail.trust[window][..., None].astype(np.float32)
    (rows, columns), whole = window, View.scaled(detail.trust.shape[::-1], 1)
    means = paint(whole.crop(columns.start, rows.start, source.shape[1], source.shape[0]))
    # The trust is enlarged just as the rest is, so that where it changes the two parts still add up.
    result, trust = (
        resample(separable(part, SHARPEN, SHARPEN), inner, "bicubic") for part in (source - trust * means, trust)
    )
    result += surface * trust
    # Nothing may pass both the surface and the pixels nearby, which rules out ringing.
    for pick, bound in ((np.minimum, np.maximum), (np.maximum, np.minimum)):
        limit = resample(extreme(source, 1, pick), inner, "bilinear")
        bound(result, pick(limit, surface, out=limit), out=result)
    return result if detail.amount == 1 else surface + detail.amount * (result - surface)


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
