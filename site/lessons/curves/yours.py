"""The house, simplified by the student's `simplify`."""

import numpy as np

from erdlite.curves.simplify import distance_to_segment
from figures import Student
from figures.panels import Panel, Slider, dots, line

from .compute import SKETCH, evenly_spaced

CONTROLS = {"tolerance": Slider("Tolerance", 0.25, 5, 0.25)}


def draw(student: Student, tolerance: float = 0.5) -> Panel:
    points = evenly_spaced(SKETCH)
    kept = np.array(student.function("simplify")([(x, y) for x, y in points.tolist()], tolerance), float)
    worst = distance_to_segment(points[:, None], kept[:-1], kept[1:]).min(axis=1).max()
    says = f"{len(kept)} points, and the worst miss is {worst:.2f} pixels."
    return Panel((60, 34), says, marks=[line(points, "teal"), line(kept, "pink"), dots(kept, "pink")])
