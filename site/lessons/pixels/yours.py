"""The edge read back from each column of a picture, by the student's `find_edge`."""

import numpy as np

from figures import Student, to_image
from figures.panels import Panel, Slider, dots, line

from .compute import DARK, LIGHT, half_plane

CONTROLS = {"tilt": Slider("Tilt", -3, 3, 0.1)}
GREYS = (20, 240)  #: not those of the text, so that code which assumes 40 and 200 is seen to be wrong


def draw(student: Student, tilt: float = 2.3) -> Panel:
    a, b = (-0.5, 2.5 + tilt / 2), (7.5, 2.5 - tilt / 2)
    pixels = half_plane((8, 6), a, b, fine=48).reshape(6, 48, 8, 48).mean(axis=(1, 3), dtype=float)
    pixels = np.rint(np.interp(pixels, (DARK, LIGHT), GREYS))
    x, y = np.arange(8), np.array([float(student.function("find_edge")(column)) for column in pixels.T])
    worst = np.abs(y - np.interp(x, (a[0], b[0]), (a[1], b[1]))).max()
    marks = [line([a, b], "pink"), dots(np.stack([x, y], axis=1), "green")]
    return Panel((8, 6), f"the worst point is {worst:.2f} pixels from the true edge.", to_image(pixels), marks)
