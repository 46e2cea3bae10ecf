"""Lesson 6's figures. Each function's defaults are where its figure starts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw

from erdlite.arrays import Floats, Picture
from erdlite.edges.gradients import curvature
from erdlite.generate.diffusion import diffuse_points
from erdlite.generate.draft import Draft
from erdlite.generate.generator import generate
from erdlite.generate.greedy import GREEDY_RULES, insert_batch
from erdlite.generate.recipe import ED, MGH, SEMMG
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.render.spans import faces_under
from erdlite.steps import drain
from erdlite.view import View
from figures import load_picture, to_image
from figures.meshes import mesh_of, paint, typical_error

SIZE = 64
CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * (SIZE - 1)
DENSITIES = (1, 2, 4, 8)  #: in percent


@dataclass(frozen=True, eq=False)
class Position:
    """A mesh without tears, and how wrong it is."""

    surface: Surface
    face_errors: Floats

    @staticmethod
    def of(draft: Draft) -> "Position":
        errors = np.maximum(draft.sums.errors(draft.corners(draft.samples)), 0)
        return Position(draft.surface(draft.samples), errors / draft.picture.shape[2])

    @property
    def error(self) -> float:
        return float(np.sqrt(self.face_errors.sum() / SIZE**2))


def draft_through(picture: Picture, points: ArrayLike) -> Draft:
    return Draft(picture, Triangulation(np.concatenate([CORNERS, np.reshape(points, (-1, 2))])))


def play_greedily(image: str) -> Iterator[Position]:
    draft = draft_through(load_picture(image, SIZE), [])
    while True:
        yield Position.of(draft)
        insert_batch(draft, draft.samples, GREEDY_RULES["worst"])


@lru_cache(maxsize=4)
def _game(image: str) -> tuple[list[Position], Iterator[Position]]:
    return [], play_greedily(image)


def greedy_positions(image: str, turns: int) -> list[Position]:
    """The mesh at the start and after each of so many insertions. Turns that were played before are remembered."""
    played, game = _game(image)
    played.extend(islice(game, max(0, turns + 1 - len(played))))
    return played[: turns + 1]


def shown(surface: Surface, truth: Picture) -> dict[str, object]:
    return {
        "mesh": {"vertices": surface.vertices, "faces": surface.faces, "tears": surface.tears},
        "picture": to_image(paint(surface, 4)),
        "error": typical_error(paint(surface), truth),
    }


def misses_of(surface: Surface, picture: Picture) -> Floats:
    """How far the mesh is from each pixel, as the root mean square of the channels."""
    misses: Floats = np.sqrt(np.mean((paint(surface) - picture) ** 2, axis=2))
    return misses


def glow(misses: Floats) -> Image.Image:
    return to_image((misses[..., None] / 255) ** 0.75 * (320, 150, 60))


def budget(image: str = "duck", side: int = 14) -> dict[str, object]:
    picture, ticks = load_picture(image, SIZE), np.rint(np.linspace(0, SIZE - 1, side))
    grid = draft_through(picture, np.stack(np.meshgrid(ticks, ticks), axis=-1))
    return {
        "source": to_image(picture),
        "even": shown(grid.surface(grid.samples), picture),
        "greedy": shown(mesh_of(image, SIZE, MGH, side * side), picture),
    }


def misses() -> dict[str, object]:
    picture = load_picture("moon", SIZE)
    position = Position.of(draft_through(picture, [(18, 17), (8, 36), (36, 8), (38, 40), (54, 22), (28, 57), (52, 45)]))
    surface = position.surface
    miss = misses_of(surface, picture)
    return {
        **shown(surface, picture),
        "source": to_image(picture),
        "glow": glow(miss),
        "misses": np.rint(miss).astype(int),
        "owners": faces_under(surface.vertices, surface.faces, View.scaled(surface.size, 1)),
        "sums": position.face_errors,
    }


def insert(image: str = "moon", turns: int = 0) -> dict[str, object]:
    picture, (*positions, following) = load_picture(image, SIZE), greedy_positions(image, turns + 1)
    now = positions[-1]
    return {
        **shown(now.surface, picture),
        "glow": glow(misses_of(now.surface, picture)),
        "worst": now.surface.vertices[now.surface.faces[now.face_errors.argmax()]],
        "next": following.surface.vertices[-1],
        "history": [position.error for position in positions],
    }


def duel(image: str = "moon", points: Sequence[Sequence[int]] = ()) -> dict[str, object]:
    picture = load_picture(image, SIZE)
    yours = draft_through(picture, points)
    return {
        "source": to_image(picture),
        "yours": shown(yours.surface(yours.samples), picture),
        "greedy": shown(greedy_positions(image, len(points))[-1].surface, picture),
    }


def noisy(noise: float = 20) -> dict[str, object]:
    clean = load_picture("moon", SIZE)
    picture = np.clip(clean + noise * np.random.default_rng(1).standard_normal((SIZE, SIZE, 1), np.float32), 0, 255)
    specks = np.abs(picture - clean).mean(axis=2)

    def result(rule: str) -> dict[str, object]:
        surface = drain(generate(picture, replace(SEMMG, point_rule=rule), 160))
        x, y = np.delete(surface.vertices, np.append(surface.tears, range(4)), axis=0).astype(np.intp).T
        return {**shown(surface, clean), "noise": specks[y, x].mean()}

    return {
        "source": to_image(picture),
        "noise": specks.mean(),
        "worst": result("worst"),
        "centroid": result("centroid"),
    }


def dither(image: str = "moon", count: int = 300, spread: bool = False) -> dict[str, object]:
    picture = load_picture(image, SIZE)
    bend, free = curvature(picture), np.ones((SIZE, SIZE), bool)
    free[CORNERS[:, 1], CORNERS[:, 0]] = False
    if spread:
        points = drain(diffuse_points(bend, free, count - 4))
    else:
        points = np.argwhere(free)[np.argsort(-bend[free], kind="stable")[: count - 4], ::-1].astype(np.float64)
    draft = draft_through(picture, points)
    return {**shown(draft.surface(draft.samples), picture), "bend": glow(255 * bend / max(bend.max(), 1))}


def race(image: str = "moon") -> dict[str, object]:
    picture, counts = load_picture(image, SIZE), [round(density * SIZE**2 / 100) for density in DENSITIES]
    runs = {
        name: [paint(mesh_of(image, SIZE, recipe, count)) for count in counts]
        for name, recipe in {"ED": ED, "MGH": MGH, "SEMMG": SEMMG}.items()
    }
    return {
        "counts": counts,
        "pictures": {name: [to_image(drawn) for drawn in run] for name, run in runs.items()},
        "errors": {name: [typical_error(drawn, picture) for drawn in run] for name, run in runs.items()},
    }


def cover() -> Image.Image:
    """The duck, under the triangles that the greedy rule gives it."""
    surface, factor = mesh_of("duck", SIZE, MGH, 196), 15
    image = to_image(paint(surface, factor))
    pen = ImageDraw.Draw(image)
    for triangle in (surface.vertices[surface.faces] + 0.5) * factor:
        pen.polygon(triangle.ravel().tolist(), outline="#5b57f5", width=1)
    return image.crop((0, 120, 960, 720)).reduce(2)
