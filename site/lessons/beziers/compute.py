"""Lesson 14's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise

import numpy as np
from PIL import Image, ImageDraw

from erdlite.api.tracing import fit_subject
from erdlite.arrays import Floats
from erdlite.mesh.predicates import as_pairs
from erdlite.render.scene import Scene
from erdlite.steps import drain
from erdlite.vector.outlines.bezier import flatten
from erdlite.vector.stages import Style, trace_scene
from erdlite.vector.subject import Subject
from figures import load_picture, to_image

from .plain import best_nodes, fit_cubic, nearest_t, over, weights

SIDE = 64
CONTROLS = ((4, 21), (9, 3), (31, 2), (40, 19))
ALONG = weights(np.linspace(0, 1, 41))  #: times four control points, it gives their curve
RED, BLUE, WHITE = np.array([[150, 20, 30], [25, 40, 120], [255, 255, 255]])


@lru_cache(maxsize=3)
def _fitted(image: str) -> tuple[Scene, Subject]:
    subject = Subject.of(load_picture(image, SIDE))
    return drain(fit_subject(subject, None)), subject


def traced(image: str = "elephant", simplicity: float = 0.5) -> dict[str, object]:
    scene, subject = _fitted(image)
    artwork = drain(trace_scene(scene, subject, Style(simplicity=simplicity, gradients=False)))
    shapes = [
        {
            "outlines": [as_pairs(flatten(path)) - 0.5 for path in shape.paths],
            "nodes": [as_pairs(path[:, 0]) - 0.5 for path in shape.paths],
            "colour": np.rint(shape.paint.colours[0]),
            "width": shape.pen.width if shape.pen else 0,
        }
        for shape in artwork.shapes
    ]
    return {"pixels": to_image(load_picture(image, SIDE)), "shapes": shapes, "triangles": len(scene.surface.faces)}


def construction(controls: Sequence[Sequence[float]] = CONTROLS, t: float = 0.4) -> dict[str, object]:
    stages = [np.array(controls, float)]
    for _ in range(3):
        stages.append((1 - t) * stages[-1][:-1] + t * stages[-1][1:])
    return {"curve": ALONG @ stages[0], "stages": stages[1:], "weights": weights(np.array([t]))[0]}


def by_length(points: Floats) -> Floats:
    """The share of the way along a polyline at which each of its points lies."""
    run = np.cumsum(np.hypot(*np.diff(points, axis=0, prepend=points[:1]).T))
    shares: Floats = run / run[-1]
    return shares


def one_cubic(rounds: int = 0) -> dict[str, object]:
    points = weights(np.linspace(0, 1, 15)) @ np.array([(6, 23), (2, 2), (14, 1), (41, 14)])
    t = by_length(points)
    controls = fit_cubic(points, t)
    for _ in range(rounds):
        t = nearest_t(controls, points)
        controls = fit_cubic(points, t)
    worst = np.hypot(*(weights(nearest_t(controls, points)) @ controls - points).T).max()
    return {
        "points": points,
        "controls": controls,
        "curve": ALONG @ controls,
        "feet": weights(t) @ controls,
        "worst": worst,
    }


@cache
def outline() -> Floats:
    """A wave that breaks: smooth stretches, and two corners."""
    cubics = [
        [(2, 28), (16, 29), (14, 3), (34, 4)],
        [(34, 4), (24, 13), (28, 27), (42, 23)],
        [(42, 23), (45, 31), (53, 31), (57, 24)],
    ]
    points = np.concatenate([*(weights(np.arange(15) / 15) @ np.array(cubic) for cubic in cubics), cubics[-1][-1:]])
    noisy: Floats = points + 0.08 * np.random.default_rng(0).standard_normal(points.shape)
    return noisy


def _piece(points: Floats) -> tuple[Floats, float]:
    """The best cubic and its squared error, or a line where there are too few points to need one."""
    t = by_length(points)
    controls = fit_cubic(points, t) if len(points) > 3 else np.linspace(points[0], points[-1], 4)
    return controls, float(np.sum((weights(t) @ controls - points) ** 2))


@cache
def piece_errors() -> Floats:
    points = outline()
    errors = np.zeros((len(points), len(points)))
    for i, j in combinations(range(len(points)), 2):
        errors[i, j] = _piece(points[i : j + 1])[1]
    return errors


def nodes(power: float = 0) -> dict[str, object]:
    """The price is ten to this power."""
    points, chosen = outline(), best_nodes(piece_errors(), 10.0**power)
    pieces = [_piece(points[i : j + 1]) for i, j in pairwise(chosen)]
    return {
        "points": points,
        "nodes": points[chosen],
        "curves": [ALONG @ controls for controls, _ in pieces],
        "error": sum(error for _, error in pieces),
    }


def hairline(stacked: bool = False) -> dict[str, object]:
    y, x = np.indices((24, 48))
    right = np.clip(x - 23 + 0.9 * (y - 12) + 0.5, 0, 1)[..., None]
    red = np.ones_like(right) if stacked else 1 - right
    return {"pixels": over(over(WHITE, RED, red), BLUE, right), "white": np.max((1 - red) * (1 - right))}


def cover() -> Image.Image:
    scale, points, chosen = 16, outline(), best_nodes(piece_errors(), 1)
    image = Image.new("RGB", (60 * scale, 36 * scale), "#e9e8ff")
    pen = ImageDraw.Draw(image)
    for i, j in pairwise(chosen):
        controls = (_piece(points[i : j + 1])[0] + (0, 1)) * scale
        pen.line((ALONG @ controls).ravel().tolist(), "#ff2d78", 12, "curve")
        for end, handle in (controls[:2].tolist(), controls[:1:-1].tolist()):
            pen.line([*end, *handle], "#3a35e0", 4)
            pen.circle(handle, 8, "#3a35e0")
            pen.circle(end, 13, "#ffc83d", "#16172e", 3)
    return image
