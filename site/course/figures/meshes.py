"""Meshes for figures: made by hand from a few points, or generated from a picture."""

from collections.abc import Callable
from functools import lru_cache
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from erdlite.arrays import Floats, Picture
from erdlite.generate.generator import generate
from erdlite.generate.recipe import Recipe
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import find_wedges
from erdlite.metrics import psnr
from erdlite.pipeline import model_steps
from erdlite.render.shade import paint_surface
from erdlite.steps import drain
from erdlite.view import Model, View
from figures.images import load_picture

MOST_DECIBELS = 99


@lru_cache(maxsize=32)
def mesh_of(image: str, size: int, recipe: Recipe, points: int) -> Surface:
    """The mesh that a recipe makes of `load_picture(image, size)`."""
    return drain(generate(load_picture(image, size), recipe, points))


def hand_made(
    size: tuple[int, int], points: ArrayLike, tears: ArrayLike, value: Callable[[Floats, Floats], ArrayLike]
) -> Surface:
    """Triangulate the points. `value` gets the vertex of each wedge and a place inside it, and gives their values."""
    mesh = Triangulation(points, tears)
    vertices, faces = mesh.vertices, mesh.faces
    wedges, hubs = find_wedges(faces, mesh.tears)
    any_face = np.empty(len(hubs), np.intp)
    any_face[wedges] = np.arange(len(faces))[:, None]
    values = np.asarray(value(vertices[hubs], vertices[faces[any_face]].mean(axis=1)), np.float32)
    return Surface(size, vertices, faces, wedges, values.reshape(len(hubs), -1), mesh.tears)


def paint(surface: Surface, factor: float = 1, *, levels: int = 0, supersample: int | None = None) -> Picture:
    """The whole surface, `factor` times as large."""
    view = View.scaled(surface.size, factor)
    return np.clip(paint_surface(surface, view, levels=levels, supersample=supersample), 0, 255)


@lru_cache(maxsize=12)
def _model(pixels: bytes, shape: tuple[int, ...], method: str) -> Model:
    return drain(model_steps(np.frombuffer(pixels, np.uint8).reshape(shape), method, {}))[0]


def enlarge(picture: Picture, factor: float, method: str) -> Picture:
    """The picture, enlarged by one of the package's methods. The last few that were prepared are remembered."""
    model = _model(picture.astype(np.uint8).tobytes(), picture.shape, method)
    return np.clip(model.paint(View.scaled(model.size, factor)), 0, 255)


@overload
def typical_error(picture: Picture, truth: Picture) -> float: ...
@overload
def typical_error(picture: Picture, truth: None) -> None: ...
def typical_error(picture: Picture, truth: Picture | None) -> float | None:
    """The root mean square of the differences, or None if there is no truth."""
    return None if truth is None else float(np.sqrt(np.mean((picture - truth) ** 2)))


def decibels(picture: Picture, truth: Picture | None) -> float | None:
    """PSNR, or None if there is no truth. It is capped, so that two perfect scores can be subtracted."""
    return None if truth is None else min(psnr(truth / 255, np.clip(picture, 0, 255) / 255), MOST_DECIBELS)
