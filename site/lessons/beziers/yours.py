"""A cubic, and the two halves that the student's `split` makes of it."""

import numpy as np

from erdlite.curves.simplify import distance_to_segment
from figures import Student
from figures.panels import Panel, Slider, dots, line

from .compute import ALONG
from .compute import CONTROLS as POINTS

CONTROLS = {"t": Slider("t", 0.1, 0.9, 0.1)}


def draw(student: Student, t: float = 0.4) -> Panel:
    controls = np.array(POINTS, float)
    curve, halves = ALONG @ controls, np.array(student.function("split")(controls, t), float)
    worst = distance_to_segment((ALONG @ halves).reshape(-1, 1, 2), curve[:-1], curve[1:]).min(axis=1).max()
    marks = [line(curve, "muted")]
    for half, colour in zip(halves, ("pink", "teal"), strict=True):
        marks += [line(half, "line"), line(ALONG @ half, colour), dots(half, colour)]
    return Panel((45, 25), f"the halves stray from the curve by up to {worst:.1f}.", marks=marks)
