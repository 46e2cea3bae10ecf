"""The first stage of a generator: from a picture to the polylines along which its mesh may tear."""

from dataclasses import dataclass

import numpy as np

from erdlite.arrays import Floats, Mask, Picture, sum_by
from erdlite.curves.adaptive import simplify_adaptively
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import douglas_peucker
from erdlite.curves.tracing import drop_short, trace
from erdlite.edges.canny import link_edges, otsu_threshold, rank_threshold, suppress_non_maxima
from erdlite.edges.gradients import gradient
from erdlite.edges.sampling import half_pixel_grid
from erdlite.edges.susan import susan_response
from erdlite.edges.thinning import thin_weakest_first
from erdlite.generate.bands import in_bands
from erdlite.generate.recipe import Recipe
from erdlite.steps import Layers, Step, Steps, within

#: With the "density" threshold, so many pixels' length of edge is strong for each vertex of the mesh.
STRONG_PER_POINT = 3


@dataclass(frozen=True, eq=False)
class Outline:
    """The edges of a picture."""

    edges: Mask  #: (height, width), the pixels that an edge runs through
    lines: Polylines  #: simplified
    worth: Floats  #: for each polyline, the sum of its squared edge strength


def find_outline(picture: Picture, recipe: Recipe, points: int) -> Steps[Outline]:
    """Detect edges, trace them and simplify them, for a mesh of so many points."""
    if recipe.edges == "none":
        return Outline(np.zeros(picture.shape[:2], np.bool_), Polylines.of([]), np.zeros(0))
    fineness = 2 if recipe.half_pixel else 1
    grid = half_pixel_grid(picture) if recipe.half_pixel else picture
    ridges = yield from within(0, 0.6, find_ridges(grid, recipe, fineness))

    if recipe.edges == "susan":
        marked = thin_weakest_first(ridges)
    elif recipe.threshold == "otsu":
        marked = link_edges(ridges, otsu_threshold(ridges))
    else:
        marked = link_edges(ridges, rank_threshold(ridges, round(STRONG_PER_POINT * fineness * points)))
    edges = np.zeros(picture.shape[:2], np.bool_)
    edges[tuple(np.argwhere(marked).T // fineness)] = True
    yield Step(
        "Edge map",
        0.7,
        "The strongest changes of colour are kept as edges, each one pixel wide.",
        lambda: Layers(edges=edges),
    )

    shortest = round(0.01 * max(picture.shape[:2])) if recipe.shortest is None else recipe.shortest
    traced = drop_short(trace(marked), shortest * fineness)
    x, y = traced.points.astype(np.intp).T
    worth = sum_by(traced.owner, ridges[y, x] ** 2, len(traced))
    lines = Polylines(traced.points / fineness, traced.sizes)
    caption = (
        f"The edge pixels are joined into {len(lines):,} lines, called polylines. Each ends where it meets another."
    )
    yield Step("Polylines", 0.85, caption, lambda: Layers(curves=list(lines)))

    simple = simplify(lines, recipe)
    caption = (
        f"Of the {len(lines.points):,} points on those lines, {len(simple.points):,} are enough to keep "
        "their shape. The rest are dropped."
    )
    yield Step("Simplified polylines", 1, caption, lambda: Layers(curves=list(simple), points=simple.points))
    return Outline(edges, simple, worth)


def find_ridges(grid: Picture, recipe: Recipe, fineness: int) -> Steps[Floats]:
    """Measure the strength of edge at each pixel, and keep it only where it peaks."""
    sigma, susan = recipe.sigma * fineness, recipe.edges == "susan"

    def measure(band: Picture) -> Floats:
        response = susan_response(band) if susan else gradient(band, sigma)
        return np.dstack([response.magnitude, suppress_non_maxima(response)])

    name = "SUSAN response" if susan else "Gradient"
    both = yield from in_bands(name, measure, grid, reach=6 + round(4 * sigma))
    caption = "First the edges must be found. A pixel is bright here if " + (
        "few of its neighbours resemble it." if susan else "the colour changes quickly round it."
    )
    yield Step(name, 1, caption, lambda: Layers(image=both[..., :1] * (255 / max(both.max(), 1))))
    return both[..., 1]


def simplify(lines: Polylines, recipe: Recipe) -> Polylines:
    method = simplify_adaptively if recipe.simplification == "adaptive" else douglas_peucker
    return method(lines) if recipe.tolerance is None else method(lines, recipe.tolerance)
