"""Lesson 9's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
from PIL import Image

from erdlite.arrays import Floats, Ints, Mask, Picture
from erdlite.edges.neighbours import grow
from erdlite.generate.generator import generate
from erdlite.generate.outline import find_outline
from erdlite.generate.pixels import list_pixels
from erdlite.generate.recipe import MISMG0, MISMG1, MISMG2, SEMMG, Recipe
from erdlite.mesh.subdivision import subdivide
from erdlite.mesh.surface import Surface
from erdlite.render.resample import resize
from erdlite.render.shade import paint_surface
from erdlite.steps import drain
from erdlite.view import View
from figures import load_original, load_picture, to_image
from figures.meshes import typical_error

from .shapes import SIDE, coloured, draw_shapes, smudged

FACTOR = 4
POINTS = round(0.04 * SIDE * SIDE)


def _picture(image: str) -> Picture:
    return draw_shapes(1) if image == "shapes" else load_picture(image, SIDE)


@lru_cache(maxsize=16)
def _mesh(image: str, recipe: Recipe) -> Surface:
    return drain(generate(_picture(image), recipe, POINTS))


@lru_cache(maxsize=8)
def _enlarge(image: str, recipe: Recipe, factor: int = FACTOR) -> Picture:
    """One sample a pixel, as in the thesis's chapter 5, so that any mixed colour is the mesh's own doing."""
    return paint_surface(_mesh(image, recipe), View.scaled((SIDE, SIDE), factor), supersample=1)


@cache
def _near_edges() -> Mask:
    return grow(drain(find_outline(draw_shapes(1), SEMMG, POINTS)).edges)


def _pixel_counts(surface: Surface, chosen: Mask) -> Ints:
    """How many of the chosen pixels lie in each face, leaving out those at its vertices."""
    counts = np.zeros(len(surface.faces), np.intp)
    for pixels in list_pixels(surface.vertices[surface.faces]):
        counts += np.bincount(pixels.face[chosen[pixels.y, pixels.x] & (pixels.sides < 2)], minlength=len(counts))
    return counts


def _tears(surface: Surface) -> Floats:
    return surface.vertices[surface.tears]


def _both(image: str) -> tuple[Picture, Picture]:
    view = View.scaled((SIDE, SIDE), 5)
    return paint_surface(_mesh(image, SEMMG), view), paint_surface(_mesh(image, MISMG2), view, levels=3)


def before_and_after(image: str = "shapes") -> dict[str, object]:
    return {
        "enlarged": [to_image(picture) for picture in _both(image)],
        "tears": [len(_mesh(image, recipe).tears) for recipe in (SEMMG, MISMG2)],
        "points": POINTS,
    }


def between_pixels(factor: int = 1) -> dict[str, object]:
    painted = _enlarge("shapes", SEMMG, factor)
    return {"pixels": to_image(draw_shapes(1)), "painted": to_image(painted), "samples": painted[..., 0].size}


def poor_witnesses(backfill: bool = False) -> dict[str, object]:
    recipe = MISMG0 if backfill else SEMMG
    surface, enlarged = _mesh("shapes", recipe), _enlarge("shapes", recipe)
    on_tear = np.isin(surface.faces, surface.tears).any(axis=1)
    mixed, clear = (_pixel_counts(surface, chosen) for chosen in (_near_edges(), ~_near_edges()))
    triangles = surface.vertices[surface.faces]
    return {
        "pixels": to_image(draw_shapes(1)),
        "enlarged": to_image(enlarged),
        "tears": _tears(surface),
        "triangles": triangles[on_tear],
        "empty": triangles[on_tear & (mixed + clear == 0)],
        "mixed": triangles[on_tear & (mixed > 0) & (clear == 0)],
        "smudged": smudged(enlarged),
    }


def keep_clear(clear: bool = False) -> dict[str, object]:
    recipe = MISMG1 if clear else MISMG0
    surface, enlarged = _mesh("shapes", recipe), _enlarge("shapes", recipe)
    free = np.delete(surface.vertices, surface.tears.ravel(), axis=0)
    near = _near_edges()[tuple(free.astype(np.intp).T[::-1])]
    return {
        "pixels": to_image(draw_shapes(1)),
        "band": to_image(_near_edges()[..., None] * np.array([255, 255, 255, 110])),
        "enlarged": to_image(enlarged),
        "tears": _tears(surface),
        "near": free[near],
        "far": free[~near],
        "smudged": smudged(enlarged),
    }


def outlines(levels: int = 0, adaptive: bool = False) -> dict[str, object]:
    recipe = MISMG2 if adaptive else MISMG1
    surface = _mesh("shapes", recipe)
    enlarged = paint_surface(surface, View.scaled((SIDE, SIDE), FACTOR), levels=levels)
    return {
        "truth": to_image(draw_shapes(FACTOR)),
        "enlarged": to_image(enlarged),
        "controls": _tears(surface),
        "curves": _tears(subdivide(surface, levels)),
        "tile": 100 * coloured(enlarged, "tile").sum() / coloured(draw_shapes(FACTOR), "tile").sum(),
    }


def switchboard(
    image: str = "shapes", backfill: bool = True, clear: bool = True, smooth: bool = True, adaptive: bool = True
) -> dict[str, object]:
    recipe = replace(
        SEMMG,
        wedge_rule=(MISMG2 if backfill else SEMMG).wedge_rule,
        point_rule=(MISMG2 if clear else SEMMG).point_rule,
        simplification=(MISMG2 if adaptive else SEMMG).simplification,
    )
    enlarged = paint_surface(_mesh(image, recipe), View.scaled((SIDE, SIDE), FACTOR), levels=3 if smooth else 0)
    truth = draw_shapes(FACTOR) if image == "shapes" else load_original(image, FACTOR * SIDE)
    return {"enlarged": to_image(enlarged), "error": typical_error(enlarged, truth)}


def one_disc(centre: Sequence[float] = (9.3, 9.6), radius: float = 5.5) -> dict[str, object]:
    view = View.scaled((20, 20), 16)
    x, y = view.source_axes()
    scene = np.where(np.hypot(x - centre[0], y[:, None] - centre[1]) < radius, 40, 200).astype(np.float32)
    pixels = np.rint(resize(scene[..., None], 20, 20, "area"))
    surface = drain(generate(pixels, MISMG2, 40))
    outline = _tears(subdivide(surface, 3)).reshape(-1, 2)
    return {
        "pixels": to_image(pixels),
        "enlarged": to_image(paint_surface(surface, view, levels=3)),
        "controls": _tears(surface),
        "stray": np.abs(np.hypot(*(outline - centre).T) - radius).max(initial=0),
    }


def cover() -> Image.Image:
    """The star and the tile: by SEMMG above, and by MIS below."""
    before, after = _both("shapes")
    return to_image(np.concatenate([before[160:330], after[330:460]]))
