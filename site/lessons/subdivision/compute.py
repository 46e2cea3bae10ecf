"""Lesson 7's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PIL import Image

from erdlite.arrays import Floats, sum_by
from erdlite.curves.adaptive import LEVELS, allowed_shift, angles, shifts, simplify_adaptively, subdivide_curve
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import distance_to_segment, douglas_peucker
from erdlite.generate.recipe import MISMG1, MISMG2
from erdlite.mesh.subdivision import subdivide
from erdlite.steps import Layers
from figures import load_picture, to_image, to_layers
from figures.meshes import hand_made, mesh_of, paint

TOLERANCE = 0.75
DARK, LIGHT = 40, 220
#: A roof, two walls and a round hill, as someone might draw them.
SKYLINE = (
    *((2, 33), (8, 33), (8, 16), (19, 4), (30, 16), (30, 33)),
    *((round(46 - 11 * np.cos(t)), round(33 - 14 * np.sin(t))) for t in np.linspace(0, np.pi, 13)),
)


def polish(image: str = "duck", levels: int = 3, triangles: bool = False) -> dict[str, object]:
    picture, coarse = load_picture(image, 96), mesh_of(image, 96, MISMG1, 200)

    def drawn(rounds: int) -> dict[str, object]:
        surface = subdivide(coarse, rounds) if triangles else None
        return to_layers(Layers(image=paint(coarse, 4, levels=rounds), surface=surface), picture)

    return {"before": drawn(0), "after": drawn(levels), "faces": len(coarse.faces)}


def curve(
    points: Sequence[Sequence[float]] = ((3, 20), (9, 4), (21, 4), (25, 19), (37, 21), (41, 5)), stage: int = 0
) -> dict[str, object]:
    """Odd stages split the segments, and even stages move the old points."""
    before = subdivide_curve(np.array(points, float), max(stage - 1, 0) // 2)
    if not stage:
        return {"line": before, "from": before}
    after = subdivide_curve(before)
    split = after.copy()
    split[::2] = before
    return {"line": split if stage % 2 else after, "from": split}


def masks(torn: bool = False) -> dict[str, object]:
    tear = [(0, 14), (8, 14), (16, 14), (20, 7), (28, 7)]
    lattice = [(x, 7 * row) for row in range(5) for x in range(4 * (row % 2), 33, 8)]
    tears = [(k, k + 1) for k in range(len(tear) - 1)] if torn else []
    # Subdivision mixes places and values alike. So give each wedge a channel to itself, and the values are the weights.
    coarse = hand_made((33, 29), tear + lattice, tears, lambda at, _inside: np.eye(len(at)))
    fine = subdivide(coarse, 1)
    hubs, wedges = np.empty(len(coarse.values), np.intp), np.empty(len(fine.vertices), np.intp)
    hubs[coarse.wedges], wedges[fine.faces] = coarse.faces, fine.wedges
    return {
        "coarse": replace(coarse, values=np.empty(0)),
        "fine": replace(fine, values=np.empty(0)),
        "weights": sum_by(hubs, fine.values[wedges].T, len(coarse.vertices)).T,
    }


def plateau(torn: bool = False, levels: int = 0) -> dict[str, object]:
    """A light square on a dark ground. Its rim is a tear, or a ramp half a pixel wide."""
    square, halves = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]), (7,) if torn else (6.75, 7.25)
    others = [(0, 0), (0, -12), (12, 0), (0, 12), (-12, 0)]
    points = 12 + np.concatenate([*(square * half for half in halves), others])
    sides = [(4 * ring + k, 4 * ring + (k + 1) % 4) for ring in range(len(halves)) for k in range(4)]

    def shade(places: Floats) -> Floats:
        return np.where(np.abs(places - 12).max(axis=1, keepdims=True) < 7, LIGHT, DARK)

    coarse = hand_made((25, 25), points, sides, lambda _at, inside: shade(inside))
    if not torn:
        coarse = replace(coarse, wedges=coarse.faces, values=shade(coarse.vertices), tears=coarse.tears[:0])
    centres = paint(coarse, 12, levels=levels, supersample=1)
    return {
        "surface": subdivide(coarse, levels),
        "picture": to_image(paint(coarse, 12, levels=levels)),
        "mixed": np.mean((centres > DARK + 10) & (centres < LIGHT - 10)),
    }


def corner(angle: float = 90, reach: float = 12) -> dict[str, object]:
    """A corner at (0, 0), whose neighbours lie `reach` pixels along its two arms."""
    along, half = np.array([-24, -reach, 0, reach, 24]), np.radians(angle / 2)
    points = np.stack([along * np.sin(half), np.abs(along) * np.cos(half)], axis=1)
    line = Polylines.of([points])
    return {
        "points": points,
        "curve": subdivide_curve(points, LEVELS),
        "shift": shifts(line)[2],
        "allowed": allowed_shift(angles(line))[2],
    }


def pixels_along(stroke: Sequence[Sequence[float]]) -> Floats:
    """The pixels that a stroke passes through, each touching the last, as a traced edge would have them."""
    points = np.array(stroke, float)
    lengths = np.cumsum(np.abs(np.diff(points, axis=0, prepend=points[:1])).max(axis=1))
    pixels: Floats = np.rint([np.interp(np.arange(lengths[-1] + 1), lengths, axis) for axis in points.T]).T
    return pixels[:-1] if (pixels[0] == pixels[-1]).all() else pixels


def adapt(stroke: Sequence[Sequence[float]] = SKYLINE) -> dict[str, object]:
    pixels = pixels_along(stroke)
    traced = Polylines.of([pixels])
    plain = douglas_peucker(traced, TOLERANCE)

    def outcome(line: Polylines) -> dict[str, object]:
        smooth = subdivide_curve(line.points, LEVELS)
        distances = distance_to_segment(pixels[:, None], smooth[:-1], smooth[1:]).min(axis=1)
        return {"points": line.points, "curve": smooth, "worst": distances.max()}

    return {
        "pixels": pixels,
        "straying": plain.points[shifts(plain) > allowed_shift(angles(plain))],
        "plain": outcome(plain),
        "adaptive": outcome(simplify_adaptively(traced, TOLERANCE)),
    }


def corners_kept(image: str = "houses") -> dict[str, object]:
    recipes = {"plain": MISMG1, "adaptive": MISMG2}
    meshes = {name: mesh_of(image, 128, recipe, 600) for name, recipe in recipes.items()}
    return {
        "source": to_image(load_picture(image, 128)),
        "pictures": {name: to_image(paint(mesh, 3, levels=LEVELS)) for name, mesh in meshes.items()},
        "spent": {name: len(np.unique(mesh.tears)) for name, mesh in meshes.items()},
    }


def cover() -> Image.Image:
    """The duck's head, as it comes on the left, and subdivided on the right."""
    mesh = mesh_of("duck", 96, MISMG1, 200)
    return to_image(np.hstack([paint(mesh, 5, levels=levels)[50:350, 185:425] for levels in (0, LEVELS)]))
