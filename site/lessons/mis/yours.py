"""Where the student's `choose` puts a point, in a triangle that an edge runs through."""

import numpy as np

from erdlite.edges.neighbours import grow
from erdlite.generate.pixels import list_pixels
from figures import Student, to_image
from figures.panels import Panel, Slider, dots, line

CONTROLS = {"place": Slider("Place of the edge", -4, 4)}


def draw(student: Student, place: int = 0) -> Panel:
    corners, (y, x) = np.array([(1, 1), (17, 3), (7, 12)], float), np.indices((14, 19))
    edges, centroid = x + y == 14 + place, corners.mean(axis=0)
    (pixels,) = list_pixels(corners[None])
    u, v = map(int, student.function("choose")(np.stack([pixels.x, pixels.y], axis=1), centroid, edges))
    picture = to_image(np.select([edges[..., None], grow(edges)[..., None]], [(0, 160, 180), (190, 235, 240)], 255))
    marks = [line([*corners, corners[0]], "blue"), line([centroid, (u, v)], "muted"), dots([(u, v)], "orange")]
    return Panel(
        (19, 14), f"({u}, {v}), which is {'in' if grow(edges)[v, u] else 'clear of'} the band.", picture, marks
    )
