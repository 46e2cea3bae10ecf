"""Lesson 5's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from erdlite.arrays import Floats, Picture, sum_by
from erdlite.edges.filters import gaussian
from erdlite.generate.draft import Draft
from erdlite.generate.recipe import MISMG1
from erdlite.generate.wedge_rules import SEARCH, WEDGE_RULES, backfill, fit_corners, line_search
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import find_wedges
from erdlite.steps import Layers
from figures import load_picture, to_image, to_layers
from figures.meshes import hand_made, mesh_of, paint, typical_error

DARK, LIGHT = 40, 200
WIDTH, HEIGHT = 21, 13  #: of the picture on which the three rules are tried
HUB = (10, 6)  #: the vertex, in the middle of that picture's edge, whose wedges they value
SPOKES = 6
REGIONS = (240, 170, 20)  #: the greys that meet at the junction


def landscape(image: str = "moon", torn: bool = True) -> dict[str, object]:
    surface = mesh_of(image, 96, MISMG1, 120 if image == "moon" else 250)
    if not torn:
        draft = Draft(load_picture(image, 96), Triangulation(surface.vertices))
        surface = draft.surface(draft.samples)
    return {"surface": surface, "picture": to_image(paint(surface, 4))}


def heights(values: Sequence[float] = (220, 90, 120, 170, 20, 40)) -> dict[str, object]:
    points = [(7, 12), (17, 12), (0, 0), (24, 0), (24, 24), (0, 24)]
    surface = hand_made((25, 25), points, [], lambda _at, _inside: values)
    return {"surface": surface, "picture": to_image(paint(surface, 12)), "between": paint(surface)[12, 12, 0]}


def squeeze(gap: float = 3, factor: int = 1) -> dict[str, object]:
    edge = 4.1
    points = [(x, y) for x in (edge - gap / 2, edge + gap / 2, 0, 8) for y in (0, 8)]
    tears = [] if gap else [(0, 1)]
    surface = hand_made(
        (9, 9), points, tears, lambda at, inside: np.where((at if gap else inside)[:, 0] < edge, DARK, LIGHT)
    )
    picture = paint(surface, factor)
    row = picture[len(picture) // 2]
    return {"surface": surface, "picture": to_image(picture), "mixed": np.sum((row > DARK + 0.1) & (row < LIGHT - 0.1))}


def fan(torn: Sequence[int] = (0, 2, 5)) -> dict[str, object]:
    """Spoke k runs from the middle vertex, the last, to vertex k. Face k lies between spokes k and k + 1."""
    spoke = np.arange(SPOKES)
    angles = 2 * np.pi * spoke / SPOKES
    vertices = 10 + 10 * np.append(np.stack([np.cos(angles), np.sin(angles)], axis=1), [(0, 0)], axis=0)
    faces = np.stack([np.full(SPOKES, SPOKES), spoke, (spoke + 1) % SPOKES], axis=1)
    tears = np.array([(SPOKES, k) for k in torn], np.intp).reshape(-1, 2)
    wedges, hubs = find_wedges(faces, tears)
    # Each face has a grey that it would like to be, and a wedge takes the mean of its faces' greys.
    wishes = np.repeat([20, 90, 190, 120, 255, 150], 3)
    values = sum_by(wedges.ravel(), wishes, len(hubs)) / np.bincount(wedges.ravel())
    return {"surface": Surface((21, 21), vertices, faces, wedges, values[:, None], tears)}


def junction(middle: Sequence[float]) -> Surface:
    """Three flat regions that meet at vertex 0, where their wedges have these values instead."""

    def value(at: Floats, inside: Floats) -> Floats:
        x, y = (inside - (10, 8)).T
        region = np.where(2 * y > np.abs(x), 2, x > 0)
        return np.where((at == (10, 8)).all(axis=1), np.array(middle)[region], np.array(REGIONS)[region])

    return hand_made((21, 17), [(10, 8), (10, 0), (0, 13), (20, 13), (0, 16)], [(0, 1), (0, 2), (0, 3)], value)


def match(values: Sequence[float] = (135, 135, 135)) -> dict[str, object]:
    target, surface = paint(junction(REGIONS)), junction(values)
    return {
        "surface": surface,
        "target": to_image(target),
        "picture": to_image(paint(surface, 10)),
        "under": target[8, 10, 0],
        "error": typical_error(paint(surface), target),
    }


def soft_edge(blur: float) -> Picture:
    """A picture that turns from dark to light down the middle of the hub's column."""
    row = np.interp(np.arange(WIDTH), [HUB[0] - 1, HUB[0] + 1], [DARK, LIGHT])
    return gaussian(np.tile(row[:, None], (HEIGHT, 1, 1)), blur)


def edge_draft(picture: Picture, neighbours: Sequence[Sequence[float]], joined: bool = False) -> tuple[Draft, int]:
    """A mesh that is torn along the edge, and the hub's wedge on the light side.

    Vertex 0 is the hub. Vertices 1 and 2 are the `neighbours`, which a second tear may join.
    """
    points = [HUB, *neighbours, (HUB[0], 0), (HUB[0], HEIGHT - 1), (0, 0), (WIDTH - 1, 0), (4, 2), (4, 10)]
    draft = Draft(picture, Triangulation(points, [(0, 3), (0, 4), *[(1, 2)] * joined]))
    is_light = draft.vertices[draft.faces, 0].mean(axis=1) > HUB[0]
    return draft, int(draft.wedges[(draft.faces == 0) & is_light[:, None]][0])


def search(blur: float = 0) -> dict[str, object]:
    picture = soft_edge(blur)
    draft, wedge = edge_draft(picture, [(16, 2), (16, 10)])
    # The same search, on a picture whose pixels hold their own x, tells us where it stopped.
    ruler, _ = edge_draft(np.indices(picture.shape, np.float32)[1], [(16, 2), (16, 10)])
    ruler.curvature = draft.curvature
    values = line_search(draft)
    return {
        "surface": draft.surface(values),
        "picture": to_image(picture),
        "row": picture[HUB[1], :, 0],
        "bend": draft.curvature[HUB[1]] / draft.curvature.max(),
        "range": HUB[0] + SEARCH[[0, -1], 0],
        "found": [line_search(ruler)[wedge, 0], values[wedge, 0]],
    }


def one_face(width: int = 7) -> dict[str, object]:
    picture = soft_edge(1.2)
    draft, _ = edge_draft(picture, [(HUB[0] + width, 2), (HUB[0] + width, 10)])
    face = np.flatnonzero((draft.faces < 3).all(axis=1))
    (pixels,), sums = draft.pixels(face), draft.sums
    start, free = draft.corners(draft.samples[draft.hubs]), draft.faces.T == 0
    trials = np.arange(256)
    best = fit_corners(sums.overlap, sums.pull, start, free)[:, 0, face][free[:, face]]
    return {
        "picture": to_image(picture),
        "row": picture[HUB[1], :, 0],
        "triangle": draft.vertices[:3],
        "pixels": np.stack([pixels.x, pixels.y], axis=1)[pixels.sides < 2],
        "errors": [sums.errors(np.where(free[:, None], trial, start))[face[0]] for trial in trials],
        "best": best[0],
    }


def neighbours(a: Sequence[float] = (16, 2), b: Sequence[float] = (16, 10), joined: bool = False) -> dict[str, object]:
    picture = soft_edge(1.2)
    draft, wedge = edge_draft(picture, [a, b], joined)
    values = backfill(draft)
    # Give each pixel a channel to itself, and the rule's answer is the weight that it gives to each pixel.
    alone, _ = edge_draft(np.eye(HEIGHT * WIDTH, dtype=np.float32).reshape(HEIGHT, WIDTH, -1), [a, b], joined)
    return {
        "surface": draft.surface(values),
        "picture": to_image(picture),
        "drawn": to_image(paint(draft.surface(values), 14)),
        "wedge": wedge,
        "read": backfill(alone)[wedge].reshape(HEIGHT, WIDTH) > 0,
    }


def three_rules(image: str = "elephant") -> dict[str, object]:
    picture, mesh = load_picture(image, 64), mesh_of(image, 64, MISMG1, 160)
    draft = Draft(picture, Triangulation(mesh.vertices, mesh.tears))
    surfaces = {name: draft.surface(rule(draft)) for name, rule in WEDGE_RULES.items()}
    return {
        "source": to_layers(Layers(curves=list(mesh.vertices[mesh.tears])), picture),
        "pictures": {name: to_image(paint(surface, 5)) for name, surface in surfaces.items()},
        "errors": {name: typical_error(paint(surface), picture) for name, surface in surfaces.items()},
    }


def cover() -> Image.Image:
    """The same points without tears on the left, and with them on the right."""
    torn = mesh_of("moon", 96, MISMG1, 120)
    draft = Draft(load_picture("moon", 96), Triangulation(torn.vertices))
    both = np.concatenate([paint(draft.surface(draft.samples), 5)[:, :140], paint(torn, 5)[:, 140:]], axis=1)
    return to_image(both[30:330])
