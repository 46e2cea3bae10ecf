"""Triangulating and drawing, apart from any method."""

import importlib.util

import numpy as np

from benchmarks import peers
from benchmarks.common import FACTOR, SIDE, Setup, report
from erdlite.arrays import Floats, Ints
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.mesh.wedges import find_wedges
from erdlite.pipeline import render_steps
from erdlite.pixels import PixelFormat
from erdlite.render.scene import Scene
from erdlite.steps import drain
from erdlite.view import View


def measure_triangulation(setup: Setup) -> None:
    """Our triangulation beside two in C: Shewchuk's Triangle, and Qhull in SciPy."""
    if not importlib.util.find_spec("triangle"):
        print("Triangle is not made for this Python, so the triangulation is not measured.")
        return
    triangle, spatial = importlib.import_module("triangle"), importlib.import_module("scipy.spatial")
    for count in (10_000 // setup.shrink**2, 100_000 // setup.shrink**2):
        points = Triangulation(np.random.default_rng(0).uniform(0, SIDE, (count, 2))).vertices
        ours = setup.seconds(Triangulation, points)
        report(f"{count:,} scattered points, each", ours / count * 1e6, "µs")
        report("  against Triangle", ours / setup.seconds(triangle.triangulate, {"vertices": points}), "×")
        report("  against SciPy", ours / setup.seconds(spatial.Delaunay, points), "×")
    points, segments = rings(SIDE // setup.shrink)
    ours = setup.seconds(Triangulation, points, segments)
    theirs = setup.seconds(triangle.triangulate, {"vertices": points, "segments": segments}, "pc")
    report(f"{len(points):,} points with {len(segments):,} segments, each", ours / len(points) * 1e6, "µs")
    report("  against Triangle", ours / theirs, "×")


def measure_drawing(setup: Setup) -> None:
    """Drawing a colour surface, as multiples of Pillow's Lanczos at 4×."""
    side = SIDE // setup.shrink
    mesh = Triangulation(*rings(side))
    wedges, vertices = find_wedges(mesh.faces, mesh.tears)
    values = np.random.default_rng(0).uniform(0, 255, (len(vertices), 3)).astype(np.float32)
    surface = Surface((side, side), mesh.vertices, mesh.faces, wedges, values, mesh.tears)
    unit = setup.seconds(peers.lanczos, setup.filled(setup.photo))
    whole, zoomed = View.scaled(surface.size, FACTOR), View.scaled(surface.size, 64)
    for name, scene, view in (
        (f"{len(mesh.faces):,} faces at 4×, exact areas", Scene(surface), whole),
        ("with 4×4 samples a pixel", Scene(surface, supersample=4), whole),
        ("subdivided three times", Scene(surface, levels=3), whole),
        (
            "the same, a window as large at 64×",
            Scene(surface, levels=3),
            zoomed.crop(*[30 * side] * 2, *[4 * side] * 2),
        ),
    ):
        report(name, setup.seconds(_draw, scene, view) / unit, "×")


def _draw(scene: Scene, view: View) -> None:
    drain(render_steps(scene, view, PixelFormat(channels=3, flat=False)))


def rings(side: int) -> tuple[Floats, Ints]:
    """Input such as `fit` makes: curves in steps of 1.5 pixels, half with another close by, over a 6-pixel grid."""
    random = np.random.default_rng(0)
    points = [np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * side - 0.5, np.mgrid[2:side:6, 2:side:6].reshape(2, -1).T]
    segments = []
    for ring in range(max(2, side // 8)):
        centre, inner = random.uniform(0.12, 0.88, 2) * side, random.uniform(0.02, 0.09) * side
        for radius in (inner, inner + random.uniform(0.3, 1))[: 1 + ring % 2]:
            steps = np.arange(3 + int(4 * radius))
            angles = 2 * np.pi * (steps + random.random()) / len(steps)
            segments.append(sum(map(len, points)) + np.column_stack([steps, np.roll(steps, -1)]))
            points.append(centre + radius * np.column_stack([np.cos(angles), np.sin(angles)]))
    return np.concatenate(points), np.concatenate(segments)
