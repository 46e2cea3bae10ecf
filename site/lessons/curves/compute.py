"""Lesson 3's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw

from erdlite.arrays import Floats, Mask
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import distance_to_segment, douglas_peucker, douglas_peucker_points, split_once
from erdlite.curves.tracing import drop_short, link_pixels, trace
from erdlite.edges.canny import canny
from erdlite.edges.neighbours import find_neighbours
from erdlite.mesh.triangulation import Triangulation
from figures import load_picture, to_image

Points = Sequence[Sequence[float]]

SIDE = 96
DOODLE = [
    [mark == "#" for mark in row]
    for row in (
        "..............",
        ".#.......###..",
        ".##.....#...#.",
        "..##....#...#.",
        "...###..#...#.",
        ".....#...###..",
        ".....#........",
        "...##.####....",
        "..#.......##..",
    )
]
#: A house on a hill, as a hand might draw it.
SKETCH = [
    *((x, 27 - 4 * np.sin((x - 3) / 6.4)) for x in range(3, 23)),
    *((23, 27), (23, 14), (19, 14), (31, 4), (43, 14), (39, 14), (39, 27)),
    *((x, 27 + 3 * np.sin((x - 39) / 3)) for x in range(40, 57)),
]


@lru_cache(maxsize=4)
def outline(image: str) -> tuple[Mask, Polylines]:
    edges = canny(load_picture(image, SIDE))
    return edges, drop_short(trace(edges), 4)


def strays(points: Floats, keep: Mask) -> Floats:
    """How far each point is from the chord that stands in for it."""
    kept = np.flatnonzero(keep)
    chord = np.minimum(np.cumsum(keep) - 1, len(kept) - 2)
    return distance_to_segment(points, points[kept[chord]], points[kept[chord + 1]])


def evenly_spaced(drawn: Points) -> Floats:
    """A point about every unit along a drawn curve, as tracing would give. The drawn points stay."""
    corners = np.array(drawn, float)
    parts = [np.linspace(a, b, max(1, round(float(np.hypot(*(b - a))))), endpoint=False) for a, b in pairwise(corners)]
    return np.concatenate([*parts, corners[-1:]])


def outlines(image: str = "elephant", tolerance: float = 1) -> dict[str, object]:
    edges, lines = outline(image)
    simple = douglas_peucker(lines, tolerance)
    return {
        "picture": to_image(load_picture(image, SIDE)),
        "edges": np.argwhere(edges)[:, ::-1],
        "lines": list(simple),
        "points": len(np.unique(simple.points, axis=0)),
    }


def links(grid: Sequence[Sequence[bool]] = DOODLE, careful: bool = False) -> dict[str, object]:
    edges = np.array(grid, bool)
    neighbours = link_pixels(edges) if careful else find_neighbours(edges)
    places = np.argwhere(edges)[:, ::-1]
    step, pixel = np.nonzero(neighbours[:4] >= 0)
    degree = np.sum(neighbours >= 0, axis=0)
    return {
        "links": np.stack([places[pixel], places[neighbours[step, pixel]]], axis=1),
        "ends": places[degree == 1],
        "junctions": places[degree > 2],
    }


def walk(grid: Sequence[Sequence[bool]] = DOODLE) -> dict[str, object]:
    lines = trace(np.array(grid, bool))
    return {**links(grid, careful=True), "lines": list(lines), "last": len(lines.points) - len(lines)}


def every_nth(drawn: Points = SKETCH, budget: int = 13) -> dict[str, object]:
    points = evenly_spaced(drawn)
    keep = np.zeros(len(points), bool)
    keep[np.rint(np.linspace(0, len(points) - 1, budget)).astype(np.intp)] = True
    distances = strays(points, keep)
    return {"points": points, "kept": points[keep], "furthest": points[distances.argmax()], "worst": distances.max()}


def chord_distance(point: Sequence[float] = (13, 3)) -> dict[str, object]:
    p, a, b = np.array(point, float), np.array([7.0, 9.0]), np.array([19.0, 7.0])
    t = np.dot(p - a, b - a) / np.dot(b - a, b - a)
    return {
        "chord": [a, b],
        "t": t,
        "foot": a + t * (b - a),
        "nearest": a + np.clip(t, 0, 1) * (b - a),
        "distance": distance_to_segment(p, a, b),
    }


def splitting(drawn: Points = SKETCH, tolerance: float = 1) -> dict[str, object]:
    """erdlite splits every chord at once. Taking only the furthest of its new points ends in the same place."""
    points = evenly_spaced(drawn)
    keep = Polylines.of([points]).ends
    frames = []
    while True:
        distances, due = strays(points, keep), split_once(points, keep, tolerance) & ~keep
        furthest = np.argmax(np.where(due, distances, -1) if due.any() else distances)
        frames.append({"kept": np.flatnonzero(keep), "furthest": furthest, "worst": distances[furthest]})
        if not due.any():
            return {"points": points, "frames": frames}
        keep[furthest] = True


@lru_cache(maxsize=2)
def circle_costs(pixelated: bool) -> tuple[Polylines, list[tuple[float, int]]]:
    angles = np.linspace(0, 2 * np.pi, 721)
    lines = Polylines.of([np.round(31.5 + 28 * np.stack([np.cos(angles), np.sin(angles)], axis=1), 9)])
    if pixelated:
        lines = trace(canny(255.0 * (np.hypot(*(np.indices((64, 64)) - 31.5)) < 28.5)))
    return lines, [(t, len(douglas_peucker(lines, t).points) - 1) for t in np.geomspace(0.1, 4, 49).tolist()]


def price(tolerance: float = 2, pixelated: bool = False) -> dict[str, object]:
    lines, costs = circle_costs(pixelated)
    kept = lines.points[douglas_peucker_points(lines, tolerance)]
    return {"points": lines.points, "kept": kept, "costs": costs, "smooth": circle_costs(False)[1]}


def needed(tolerance: float, pixelated: bool) -> int:
    return len(douglas_peucker(circle_costs(pixelated)[0], tolerance).points) - 1


def crossing(tolerance: float = 0.5) -> dict[str, object]:
    """The two sides of a thin, bent stroke. The triangulator adds a vertex wherever two segments cross."""
    arcs = ((20.0, 0.03, 0.97), (19.0, 0.12, 0.80))
    angles = [np.pi * np.linspace(start, stop, 60) for _, start, stop in arcs]
    lines = Polylines.of(
        np.stack([23.5 - radius * np.cos(a), 23 - radius * np.sin(a)], axis=1)
        for (radius, _, _), a in zip(arcs, angles, strict=True)
    )
    simple = douglas_peucker(lines, tolerance)
    points = np.concatenate([simple.points, [(0, 0), (47, 0), (47, 25), (0, 25)]])
    added = Triangulation(points, simple.segments()).vertices[len(points) :]
    return {"lines": list(lines), "simple": list(simple), "crossings": added}


def cover() -> Image.Image:
    scale = 12
    image = to_image(190 + 0.25 * load_picture("elephant", SIDE)).resize((SIDE * scale,) * 2, Image.Resampling.NEAREST)
    pen = ImageDraw.Draw(image)
    for line in douglas_peucker(outline("elephant")[1], 1):
        places = [(x, y) for x, y in ((line + 0.5) * scale).tolist()]
        pen.line(places, "#ff2d78", 7)
        for place in places:
            pen.circle(place, 11, "#ffc83d", "#16172e", 3)
    return image
