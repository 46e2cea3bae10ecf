import numpy as np

from erdlite.arrays import Floats, Ints, Mask
from erdlite.edges.neighbours import grow
from figures import Student, expect


def nearest(pixels: Ints, centroid: Floats, banned: Mask) -> Ints:
    allowed = pixels[~banned[pixels[:, 1], pixels[:, 0]]]
    pixel: Ints = allowed[np.argmin(np.hypot(*(allowed - centroid).T))]
    return pixel


def check(student: Student) -> str:
    choose = student.function("choose")
    pixels = np.array([(x, y) for y in range(1, 8) for x in range(1, 10 - y)])
    centroid = np.array([3.3, 2.9])
    for marked in [[(3, 3)], [(4, 4)], [(2, 2), (5, 3)], [(8, 8)]]:
        edges = np.zeros((10, 10), bool)
        edges[tuple(np.array(marked).T[::-1])] = True
        beside = np.any([np.roll(edges, step, axis) for step in (-1, 0, 1) for axis in (0, 1)], axis=0)
        mistakes = {
            "That pixel is on an edge, or beside one.": nearest(pixels, centroid, edges),
            "That pixel touches an edge pixel by a corner. All eight neighbours count.": nearest(
                pixels, centroid, beside
            ),
            "Arrays are indexed by row first: edges[y, x].": nearest(pixels, centroid, grow(edges.T)),
            "That pixel is not clear of the edges.": nearest(pixels, centroid, np.zeros_like(edges)),
        }
        call = f"With the centroid at (3.3, 2.9) and edge pixels at {marked}, choose"
        expect(call, choose(pixels, centroid, edges), nearest(pixels, centroid, grow(edges)), mistakes=mistakes)
    return "That is MIS's rule for placing a point."
