"""Three ways to value the wedges at a tear, where the picture's own value is a mix of both sides.

A rule takes a draft and returns (wedges, channels) values. A vertex with one wedge always takes the picture's value.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, sum_by
from erdlite.edges.sampling import bilinear
from erdlite.generate.draft import Draft
from erdlite.mesh.halfedges import following

WedgeRule: TypeAlias = Callable[[Draft], Floats]

SEARCH = np.array([[1.0], [1.25], [1.5]])  #: the distances that the line search tries, in pixels
#: The weight, in pixels, that holds a corner to the picture's value. A face may have too few pixels to settle it.
STIFFNESS = 0.05


def spokes(draft: Draft) -> tuple[Ints, Ints, Mask]:
    """The two sides of each corner of the torn wedges: the wedge, the vertex at the far end, and whether it is a tear.

    All the first sides come before all the second ones. A side within a wedge is listed twice, once as each.
    """
    corner = np.flatnonzero(draft.torn[draft.wedges.ravel()])
    second = following(corner)
    third = following(second)
    far = draft.faces.ravel()[np.concatenate([second, third])]
    return np.tile(draft.wedges.ravel()[corner], 2), far, draft.constrained[np.concatenate([corner, third])]


def line_search(draft: Draft) -> Floats:
    """Read the picture a little way along the wedge's bisector, where it bends most (thesis 2.9)."""
    wedge, far, _ = spokes(draft)
    hub = draft.vertices[draft.hubs]
    dx, dy = (draft.vertices[far] - hub[wedge]).T
    # Turn each side a right angle into its corner. Those within a wedge cancel; the outer two sum to the bisector.
    inwards = np.where(np.arange(len(far)) < len(far) / 2, 1, -1) / np.hypot(dx, dy)
    bisector = sum_by(wedge, np.stack([-dy * inwards, dx * inwards], axis=1), len(hub))[draft.torn]
    angle = np.arctan2(bisector[:, 1], bisector[:, 0])
    x, y = hub[draft.torn, 0] + SEARCH * np.cos(angle), hub[draft.torn, 1] + SEARCH * np.sin(angle)
    best = bilinear(draft.curvature, x, y).argmax(axis=0), np.arange(len(angle))
    values = draft.samples[draft.hubs]
    values[draft.torn] = bilinear(draft.picture, x[best], y[best])
    return values


def optimise(draft: Draft) -> Floats:
    """Fit each face to its pixels alone, then average a wedge's corners by their faces' sizes (thesis 3.2.2)."""
    values = draft.samples[draft.hubs]
    faces = np.flatnonzero(draft.torn[draft.wedges].any(axis=1))
    wedges, sums = draft.wedges[faces].T, draft.sums
    fitted = fit_corners(
        sums.overlap[..., faces], sums.pull[..., faces], values[wedges].transpose(0, 2, 1), draft.torn[wedges]
    )
    # The little extra makes this a plain mean where no face of the wedge holds a pixel.
    weight, wedge = np.tile(sums.pixels[faces] + 1e-9, 3), wedges.ravel()
    totals = sum_by(wedge, np.concatenate(fitted, axis=1).T * weight[:, None], len(values))
    values[draft.torn] = totals[draft.torn] / sum_by(wedge, weight, len(values))[draft.torn, None]
    return np.clip(values, 0, 255)


def fit_corners(overlap: Floats, pull: Floats, start: Floats, free: Mask) -> Floats:
    """Move the (3, F) free corners from their (3, channels, F) start to where the error is least (equation 3.1)."""
    # The error is least where overlap · z = pull. Blanking a corner's row and column keeps it where it is.
    wanted = (pull - (overlap[:, :, None] * start).sum(axis=1)) * free[:, None]
    matrix = overlap * (free[:, None] & free) + STIFFNESS * np.eye(3)[..., None]
    # Cramer's rule: each row of a symmetric matrix's inverse is the cross product of its other two rows, scaled.
    inverse = np.cross(matrix[[1, 2, 0]], matrix[[2, 0, 1]], axis=1)
    inverse /= (inverse[0] * matrix[0]).sum(axis=0)
    fitted: Floats = start + (inverse[:, :, None] * wanted).sum(axis=1)
    return fitted


def backfill(draft: Draft) -> Floats:
    """Average the picture at the wedge's neighbours that are on no tear (thesis 5.2.2).

    Failing those, use the midpoints of its edges that are not tears; failing those, the midpoints of its tears.
    """
    wedge, far, is_tear = spokes(draft)
    on_tear = np.zeros(len(draft.vertices), np.bool_)
    tears = np.flatnonzero(draft.constrained)
    on_tear[draft.faces.ravel()[np.concatenate([tears, following(tears)])]] = True

    preference = np.where(is_tear, 0, np.where(on_tear[far], 1, 2))
    best = np.zeros(len(draft.hubs), preference.dtype)
    np.maximum.at(best, wedge, preference)
    chosen = preference == best[wedge]
    wedge, far = wedge[chosen], far[chosen]
    seen, halfway = draft.samples[far], on_tear[far]
    midpoints = (draft.vertices[draft.hubs[wedge[halfway]]] + draft.vertices[far[halfway]]) / 2
    seen[halfway] = bilinear(draft.picture, *midpoints.T)

    values = draft.samples[draft.hubs]
    values[draft.torn] = (
        sum_by(wedge, seen, len(values))[draft.torn] / np.bincount(wedge, None, len(values))[draft.torn, None]
    )
    return values


WEDGE_RULES: dict[str, WedgeRule] = {"line-search": line_search, "optimise": optimise, "backfill": backfill}
