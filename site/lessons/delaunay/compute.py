"""Lesson 4's figures. Each function's defaults are where its figure starts."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PIL import Image, ImageDraw

from erdlite.arrays import Floats, Ints
from erdlite.curves.polylines import Polylines
from erdlite.curves.simplify import douglas_peucker
from erdlite.curves.tracing import drop_short, trace
from erdlite.edges.canny import canny
from erdlite.mesh.halfedges import NONE, find_twins, following
from erdlite.mesh.predicates import as_complex, as_pairs, cross, prefers_other_diagonal
from erdlite.mesh.surface import Surface
from erdlite.mesh.triangulation import Triangulation
from erdlite.render.shade import paint_surface
from erdlite.render.spans import faces_under
from erdlite.view import View
from figures import load_picture, to_image
from figures.meshes import typical_error

from .measures import circumcircles, smallest_angles

Points = Sequence[Sequence[float]]

SIDE = 192
FRAME = [(0, 0), (40, 0), (40, 26), (0, 26)]
SCATTER = [(7, 6), (17, 4), (29, 5), (35, 13), (25, 11), (13, 12), (5, 18), (16, 21), (22, 17), (31, 21)]
CLEARING = [(6, 7), (15, 6), (24, 4), (30, 9), (36, 14), (29, 18), (21, 22), (14, 18), (11, 12), (5, 20)]
#: Long edges between the points of FRAME + SCATTER, which force a poor triangulation.
SPOILERS = [(0, 6), (4, 7), (10, 7), (3, 13), (10, 8)]


def snapshot(triangulation: Triangulation) -> dict[str, object]:
    return {"vertices": triangulation.vertices, "faces": triangulation.faces}


@lru_cache(maxsize=4)
def outline(image: str) -> Polylines:
    return drop_short(trace(canny(load_picture(image, SIDE))), 4)


def mosaic(image: str = "bear", tolerance: float = 1, forced: bool = True) -> dict[str, object]:
    """Triangulate a picture's outlines, and give each triangle the mean colour under it."""
    lines = douglas_peucker(outline(image), tolerance)
    points = np.concatenate([lines.points, [(-0.5, -0.5), (SIDE - 0.5, SIDE - 0.5)]])
    mesh = Triangulation(points, lines.segments() if forced else None)
    picture = load_picture(image, SIDE).reshape(-1, 3)
    under = faces_under(mesh.vertices, mesh.faces, View.scaled((SIDE, SIDE), 1)).ravel()
    areas = np.bincount(under, minlength=len(mesh.faces))[:, None]
    sums = np.stack([np.bincount(under, channel, len(areas)) for channel in picture.T], axis=1)
    colours = np.where(areas > 0, sums / np.maximum(areas, 1), 128)
    error = typical_error(colours[under], picture)
    return {**snapshot(mesh), "colours": np.rint(colours), "lines": list(lines), "error": error}


def hill(points: Floats) -> Floats:
    """A round hill of light in the middle of the frame."""
    heights: Floats = 250 - 0.4 * np.sum((points - (20, 13)) ** 2, axis=-1)
    return heights


def shade(vertices: Floats, faces: Ints) -> tuple[Floats, float]:
    """Blend the hill's heights at the vertices over each face. Returns the picture and its typical error."""
    values = hill(vertices).astype(np.float32)[:, None]
    view = View.scaled((41, 27), 8)
    picture = paint_surface(Surface((41, 27), vertices, faces, faces, values, np.empty((0, 2), np.intp)), view)
    truth = hill(np.stack(np.meshgrid(*view.source_axes()), axis=-1))
    return picture, typical_error(picture[..., 0], truth)


def two_ways(seed: int = 0) -> dict[str, object]:
    """The Delaunay triangulation of some points, and another that has been flipped at random."""
    dice = np.random.default_rng(seed)
    inner = np.mgrid[4:37:6.4, 4:23:6].reshape(2, -1).T + dice.uniform(-2, 2, (24, 2))
    mesh = Triangulation(np.concatenate([FRAME, [(20, 0), (20, 26), (0, 13), (40, 13)], inner]))
    vertices, spoiled = mesh.vertices, mesh.faces
    for edge in dice.integers(0, spoiled.size, 400):
        a, b, c, d = quadrilaterals(spoiled)[edge]
        if np.hypot(*(vertices[c] - vertices[d])) > np.hypot(*(vertices[a] - vertices[b])):
            spoiled = flipped(vertices, spoiled, edge)
    sides = []
    for faces in (spoiled, mesh.faces):
        picture, error = shade(vertices, faces)
        angle = smallest_angles(vertices[faces]).mean()
        sides.append({"faces": faces, "shaded": to_image(picture // 25 * 25), "error": error, "angle": angle})
    return {"vertices": vertices, "sides": sides}


def quadrilaterals(faces: Ints) -> Ints:
    """For each half-edge ab, the vertices a, b, c, d of its faces abc and bad. On the frame, d is NONE."""
    corners, twins, edges = faces.ravel(), find_twins(faces), np.arange(faces.size)
    across = np.where(twins == NONE, NONE, corners[following(following(twins))])
    return np.stack([corners, corners[following(edges)], corners[following(following(edges))], across], axis=1)


def flipped(vertices: Floats, faces: Ints, edge: int) -> Ints:
    """The faces after one flip. They stay as they are if the edge's quadrilateral is not convex."""
    a, b, c, d = quadrilaterals(faces)[edge]
    new = np.array([(a, d, c), (b, c, d)])
    p, q, r = as_complex(vertices)[new].T
    if d == NONE or (cross(q - p, r - p) <= 0).any():
        return faces
    return np.concatenate([np.delete(faces, [edge // 3, find_twins(faces)[edge] // 3], axis=0), new])


def circle_test(d: Sequence[float] = (13.5, 15)) -> dict[str, object]:
    """Both ways to cut the quadrilateral with corners a, d, b and c."""
    points = np.array([(4.5, 8.5), (19.5, 8.5), (8, 5), d], float)
    cuts = []
    for faces in ([(0, 1, 2), (1, 0, 3)], [(0, 3, 2), (1, 2, 3)]):
        corners = points[np.array(faces)]
        cuts.append({"faces": faces, "circles": circumcircles(corners), "angle": smallest_angles(corners).min()})
    b, a, c, other = as_complex(points)[:, None]  # with y downwards, it is b, a, c that turn the positive way
    return {"points": points, "cuts": cuts, "flip": prefers_other_diagonal(a, b, c, other)[0]}


@lru_cache(maxsize=1)
def spoiled_mesh() -> Triangulation:
    return Triangulation(FRAME + SCATTER, SPOILERS)


def flip_game(flips: Sequence[int] = ()) -> dict[str, object]:
    vertices, faces = spoiled_mesh().vertices, spoiled_mesh().faces
    moves, stuck = 0, False
    for edge in flips:
        after = flipped(vertices, faces, edge)
        faces, stuck = after, after is faces
        moves += not stuck
    quads = quadrilaterals(faces)
    inner = np.flatnonzero((quads[:, 3] != NONE) & (quads[:, 0] < quads[:, 1]))
    bad = prefers_other_diagonal(*as_complex(vertices)[quads[inner]].T)
    edges = [{"id": edge, "ends": vertices[quads[edge, :2]], "bad": b} for edge, b in zip(inner, bad, strict=True)]
    angle = smallest_angles(vertices[faces]).min()
    return {"vertices": vertices, "faces": faces, "edges": edges, "angle": angle, "moves": moves, "stuck": stuck}


def playground(points: Points = SCATTER) -> dict[str, object]:
    mesh = Triangulation([*FRAME, *points])
    circles, twins = circumcircles(mesh.vertices[mesh.faces]), find_twins(mesh.faces)
    # A Voronoi wall crosses each edge, from the centre of the circle on one side to that on the other.
    # On the frame there is no other, and the wall runs on outwards.
    a, b = as_complex(mesh.vertices)[quadrilaterals(mesh.faces)[:, :2]].T
    centres = as_complex(circles[:, :2].copy())
    near = centres.repeat(3)
    far = np.where(twins == NONE, near - 100j * (b - a), centres[twins // 3])
    return {**snapshot(mesh), "circles": circles, "walls": np.stack([as_pairs(near), as_pairs(far)], axis=1)}


class Film:
    """Watches a triangulation, and keeps a frame of every change."""

    def __init__(self) -> None:
        self.frames: list[dict[str, object]] = []

    def __call__(self, mesh: Triangulation, event: str, vertices: Ints) -> None:
        frame = {**snapshot(mesh), "event": event}
        if event == "flip":
            frame |= {
                "quad": mesh.vertices[vertices],
                "circles": circumcircles(mesh.vertices[vertices[[[0, 1, 2], [0, 1, 3]]]]),
            }
        self.frames.append(frame)


def insertion(point: Sequence[float] = (21, 12)) -> dict[str, object]:
    film = Film()
    mesh = Triangulation(FRAME + CLEARING, watch=film)
    film.frames = [{**snapshot(mesh), "event": "start"}]
    home = mesh.vertices[mesh.faces[mesh.locate([point])[0]]]
    mesh.insert([point])
    return {"frames": film.frames, "home": home}


def growth(count: int = 12) -> dict[str, object]:
    points = np.random.default_rng(2).uniform((0.2, 0.2), (39.8, 25.8), (count, 2))
    mesh = Triangulation(np.concatenate([FRAME, points]))
    # A new vertex starts with three edges, and each flip gives it one more.
    # The order of insertion makes no difference to the result, so any vertex could have been the last.
    each = np.bincount(mesh.faces.ravel())[4:] - 3
    return {**snapshot(mesh), "flips": each[-1], "tally": np.bincount(each, minlength=9), "mean": each.mean()}


def forcing(a: Sequence[float] = (3, 11), b: Sequence[float] = (37, 18)) -> dict[str, object]:
    points = [*FRAME, *SCATTER, a, b]
    free, forced = Film(), Film()
    before = Triangulation(points, watch=free)
    after = Triangulation(points, [(len(points) - 2, len(points) - 1)], watch=forced)
    frames = [{**snapshot(before), "event": "start"}, *forced.frames[len(free.frames) :]]
    return {"frames": frames, "angles": [smallest_angles(m.vertices[m.faces]).min() for m in (before, after)]}


def cover() -> Image.Image:
    mesh, scale = Triangulation(FRAME + SCATTER, [(9, 7)]), 24
    image = Image.new("RGB", (40 * scale, 26 * scale))
    pen = ImageDraw.Draw(image)
    for index, corners in enumerate((mesh.vertices[mesh.faces] * scale).tolist()):
        pen.polygon([(x, y) for x, y in corners], f"hsl(242, 100%, {84 + index * 5 % 13}%)", "#3a35e0", 2)
    for x, y, radius in (circumcircles(mesh.vertices[mesh.faces[mesh.locate([(13, 7), (27, 17)])]]) * scale).tolist():
        pen.circle((x, y), radius, outline="#0b7346", width=5)
    pen.line([(x, y) for x, y in (mesh.vertices[[9, 7]] * scale).tolist()], "#ff2d78", 10)
    for x, y in (mesh.vertices * scale).tolist():
        pen.circle((x, y), 11, "#ffc83d", "#16172e", 3)
    return image
