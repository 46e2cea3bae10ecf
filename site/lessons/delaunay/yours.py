"""Every triangle whose circle the student's `in_circle` finds empty. If it is right, they are the triangulation."""

from itertools import combinations

import numpy as np

from figures import Student
from figures.panels import Panel, Slider, dots, line

CONTROLS = {"seed": Slider("Set of points", 1, 9)}


def draw(student: Student, seed: int = 1) -> Panel:
    in_circle = student.function("in_circle")
    places = np.mgrid[50:400:100, 45:260:85].reshape(2, -1).T + np.random.default_rng(seed).integers(-35, 36, (12, 2))
    points = [(x, y) for x, y in places.tolist()]
    empty = [
        corners
        for corners in combinations(points, 3)
        if not any(in_circle(*corners, point) for point in points if point not in corners)
    ]
    marks = [*(line([a, b, c, a], "blue") for a, b, c in empty), dots(points, "gold")]
    return Panel((400, 260), f"{len(empty)} triangles have an empty circle.", marks=marks)
