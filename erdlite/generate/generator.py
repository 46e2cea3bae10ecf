"""The one framework that all the papers' generators share (thesis 3.3 and 5.3.1)."""

import math
from functools import partial

import numpy as np

from erdlite.arrays import Mask, Picture
from erdlite.budget import limits
from erdlite.edges.gradients import curvature
from erdlite.edges.neighbours import grow
from erdlite.errors import ErdliteError
from erdlite.generate.bands import in_bands
from erdlite.generate.diffusion import diffuse_points
from erdlite.generate.draft import Draft
from erdlite.generate.greedy import GREEDY_RULES, GreedyRule, insert_batch, start_draft
from erdlite.generate.outline import find_outline
from erdlite.generate.recipe import Recipe
from erdlite.generate.start import triangulate, triangulate_within
from erdlite.generate.strip import mesh_strip
from erdlite.generate.wedge_rules import WEDGE_RULES, WedgeRule
from erdlite.mesh.surface import Surface
from erdlite.steps import Layers, Step, Steps, within

GROWTH = 0.1  #: a batch looks at this many faces for each vertex that the mesh has
FRAMES = 12  #: at most so many of the batches can be drawn, since each holds on to a mesh


def generate(picture: Picture, recipe: Recipe, points: int, all_lines: bool = False) -> Steps[Surface]:
    """Make a mesh of the picture with so many vertices, from four to one for each pixel.

    With `all_lines` no polyline is dropped to meet that number, so the mesh may have more (thesis 5.3.1).
    """
    height, width = picture.shape[:2]
    if not 4 <= points <= max(4, height * width):
        raise ErdliteError(f"a mesh has from 4 points to one for each of the {height * width} pixels, not {points}")
    limits.check_mesh(2 * points)
    if min(height, width) == 1:
        return mesh_strip(picture, points)
    outline = yield from within(0, 0.25, find_outline(picture, recipe, points))
    if all_lines:
        limits.check_mesh(2 * len(outline.lines.points))
        triangulation = triangulate((width, height), outline.lines)
    else:
        triangulation = triangulate_within((width, height), outline.lines, outline.worth, points)
    points = max(points, len(triangulation.vertices))

    clear, wedge_rule = ~grow(outline.edges), WEDGE_RULES[recipe.wedge_rule]
    greedy = GREEDY_RULES.get(recipe.point_rule)
    draft = start_draft(picture, triangulation, greedy, clear) if greedy else Draft(picture, triangulation)
    for _ in draft.update_sums():
        yield Step("First triangulation", 0.3)
    yield from show_start(draft.surface(wedge_rule(draft)))

    if greedy:
        return (yield from within(0.35, 1, refine_greedily(draft, wedge_rule, greedy, points)))
    return (yield from within(0.35, 1, refine_by_diffusion(draft, wedge_rule, clear, points)))


def show_start(first: Surface) -> Steps[None]:
    if len(first.tears):
        joined = (
            f"The {len(first.vertices):,} points are joined into a mesh of triangles. No triangle crosses one "
            "of the lines, so the colour can change abruptly there."
        )
        valued = (
            "The points get colours, which blend across the triangles. A point on a line gets one for each "
            "side of it; those sides are called wedges."
        )
    else:
        joined = "The mesh starts as just two triangles, which join the corners of the image."
        valued = "Each corner takes the colour of the image there, and the colours blend across the triangles."
    yield Step("First triangulation", 0.3, joined, lambda: Layers(surface=first))
    yield Step("Wedge values", 0.35, valued, lambda: Layers(surface=first, shaded=True))


def refine_greedily(draft: Draft, wedge_rule: WedgeRule, point_rule: GreedyRule, points: int) -> Steps[Surface]:
    """Insert points and value the wedges afresh, by turns, until the mesh has so many vertices."""
    start = shown = len(draft.vertices)
    values = wedge_rule(draft)
    while (missing := points - len(draft.vertices)) > 0:
        batch = min(missing, math.ceil(GROWTH * len(draft.vertices)))
        if not len(insert_batch(draft, values, point_rule, batch)):
            draft = Draft(draft.picture, draft.triangulation)  # the clear pixels are used up: allow any
        progress = math.log(len(draft.vertices) / start, points / start)
        for _ in draft.update_sums():
            yield Step("Point insertion", progress)
        values = wedge_rule(draft)
        if len(draft.vertices) >= min(points, shown * (points / start) ** (1 / FRAMES)):
            caption = (
                "New points go into the triangles that differ most from the image"
                f"{', but keep clear of the edges' * point_rule.keeps_clear}: "
                f"{len(draft.vertices):,} of {points:,} so far."
            )
            yield Step("Point insertion", progress, caption, partial(with_new_points, draft.surface(values), shown))
            shown = len(draft.vertices)
    return draft.surface(values)


def refine_by_diffusion(draft: Draft, wedge_rule: WedgeRule, clear: Mask, points: int) -> Steps[Surface]:
    """Choose all the missing points at once, where the picture bends and no edge accounts for it."""
    density = clear * (yield from within(0, 0.1, in_bands("Point density", curvature, draft.picture, reach=2)))
    caption = "The brighter a place is here, the more detail the image has there, and the more points it will get."
    yield Step("Point density", 0.1, caption, lambda: Layers(image=density[..., None] * (255 / max(density.max(), 1))))

    start, free = len(draft.vertices), np.ones(density.shape, np.bool_)
    x, y = draft.vertices[(draft.vertices % 1 == 0).all(axis=1)].astype(np.intp).T
    free[y, x] = False
    draft.insert((yield from within(0.1, 0.8, diffuse_points(density, free, points - start))))
    for _ in draft.update_sums():
        yield Step("Point insertion", 0.9)
    surface = draft.surface(wedge_rule(draft))
    caption = f"The other {points - start:,} points are scattered all at once, most densely where there is detail."
    yield Step("Point insertion", 1, caption, partial(with_new_points, surface, start))
    return surface


def with_new_points(surface: Surface, old: int) -> Layers:
    return Layers(surface=surface, shaded=True, points=surface.vertices[old:])
