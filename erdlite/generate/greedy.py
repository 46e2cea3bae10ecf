"""Greedy insertion: find the face with the most error, and put a point in it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.curves.simplify import first_greatest
from erdlite.generate.draft import Draft
from erdlite.generate.pixels import Pixels
from erdlite.mesh.triangulation import Triangulation


def centrality(draft: Draft, _values: Floats, faces: Ints, pixels: Pixels) -> Floats:
    """Prefer the pixel nearest the centroid. The most wrong one is often only noise (thesis 3.2.3)."""
    x, y = draft.vertices[draft.faces[faces]].mean(axis=1).T
    nearness: Floats = -((pixels.x - x[pixels.face]) ** 2 + (pixels.y - y[pixels.face]) ** 2)
    return nearness


def wrongness(draft: Draft, values: Floats, faces: Ints, pixels: Pixels) -> Floats:
    """Prefer the pixel where the mesh is furthest from the picture (equation 2.4)."""
    corners = values[draft.wedges[faces]].transpose(1, 2, 0)
    model = sum(corner[:, pixels.face] * share for corner, share in zip(corners, pixels.blend, strict=True))
    error: Floats = ((model - draft.colours(pixels)) ** 2).sum(axis=0)
    # Among equals, the most central: always taking the first would cut a flat region into slivers.
    return error + 1e-9 * centrality(draft, values, faces, pixels)


@dataclass(frozen=True)
class GreedyRule:
    """How a point is chosen within a face."""

    score: Callable[[Draft, Floats, Ints, Pixels], Floats]
    keeps_clear: bool = False  #: whether the point must be off every edge pixel and its eight neighbours
    counts_clear: bool = False  #: whether only such pixels count towards a face's error
    interior: bool = False  #: whether the point must also be off the face's sides (thesis 5.2.4)


GREEDY_RULES = {
    "worst": GreedyRule(wrongness),
    "centroid": GreedyRule(centrality),
    "clear-centroid": GreedyRule(centrality, keeps_clear=True, interior=True),
    "clear-worst": GreedyRule(wrongness, keeps_clear=True, counts_clear=True),
}


def start_draft(picture: Picture, triangulation: Triangulation, rule: GreedyRule, clear: Mask) -> Draft:
    """A draft that suits the rule, given the pixels that are clear of every edge."""
    allowed, counted = (clear if wanted else None for wanted in (rule.keeps_clear, rule.counts_clear))
    return Draft(picture, triangulation, allowed, counted, rule.interior)


def worst_faces(draft: Draft, errors: Floats, count: int) -> Ints:
    """Of so many faces with the most error, those that touch no worse one. An error below 0 rules a face out.

    A point mends the faces round its own too, so one at a time the others would seldom have had a point.
    """
    faces = np.flatnonzero(errors >= max(0, np.partition(errors, -count)[-count]))
    faces = faces[np.argsort(-errors[faces], kind="stable")[:count]]
    rank = np.arange(len(faces))[:, None]
    claims = np.full(len(draft.vertices), count, np.intp)
    np.minimum.at(claims, draft.faces[faces], rank)
    unrivalled: Ints = faces[(claims[draft.faces[faces]] == rank).all(axis=1)]
    return unrivalled


def best_pixels(draft: Draft, values: Floats, faces: Ints, rule: GreedyRule) -> Floats:
    """The (x, y) that scores highest in each face, among the pixels that may take a point."""
    points, record = np.empty((len(faces), 2)), np.full(len(faces), -np.inf)
    for pixels in draft.pixels(faces):
        score = np.where(draft.free(pixels), rule.score(draft, values, faces, pixels), -np.inf)
        best = first_greatest(pixels.face, score)
        best = best[score[best] > record[pixels.face[best]]]
        record[pixels.face[best]] = score[best]
        points[pixels.face[best]] = np.stack([pixels.x[best], pixels.y[best]], axis=1)
    return points


def insert_batch(draft: Draft, values: Floats, rule: GreedyRule, count: int = 1) -> Floats:
    """Insert up to `count` points, and return them. None are returned only if no allowed pixel is free.

    With a count of 1 this is the step of the papers.
    """
    # The small term sends points to the largest faces once no face has any error.
    errors = np.maximum(draft.sums.errors(draft.corners(values)), 0) + 1e-4 * draft.sums.pixels
    errors[~draft.sums.has_room] = -1
    faces = worst_faces(draft, errors, min(count, len(errors)))
    points = best_pixels(draft, values, faces, rule)
    draft.insert(points, faces)
    return points
