"""A triangle that is both tested and shaded by the student's `barycentric`."""

import numpy as np

from figures import Student, to_image
from figures.panels import Panel, Slider, line

CONTROLS = {"height": Slider("Place of the blue corner", 0, 22, 2)}
COLOURS = np.array([(255, 110, 40), (0, 190, 210), (90, 80, 250)])


def draw(student: Student, height: float = 20) -> Panel:
    barycentric, corners = student.function("barycentric"), np.array([(2.2, 6.3), (26.4, 8.1), (12.3, height)])
    places = np.mgrid[:29, :23].T.astype(float)
    weights = np.array([[barycentric(*corners, place) for place in row] for row in places], float)
    inside = weights.min(axis=2) >= 0
    picture = to_image(np.where(inside[..., None], np.nan_to_num(weights) @ COLOURS, 255))
    return Panel(
        (29, 23), f"{inside.sum()} pixels have no negative weight.", picture, [line([*corners, corners[0]], "ink")]
    )
