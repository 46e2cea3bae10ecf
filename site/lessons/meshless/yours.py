"""A row of pixels, each under the parabola that the student's `patch` gives it."""

import numpy as np

from figures import Student
from figures.panels import Panel, Slider, line, polygon

CONTROLS = {"peak": Slider("The fourth pixel", 30, 220, 10)}


def draw(student: Student, peak: float = 190) -> Panel:
    row, u = [60, 60, 60, 70, peak, 110, 150, 150, 150, 150], np.linspace(-0.5, 0.5, 21)
    bars, curves, worst = [], [], 0.0
    for x, middle in enumerate(row[1:-1]):
        a, d, f = student.function("patch")(*row[x : x + 3])
        top = 4.5 - middle / 50
        bars.append(polygon([(x - 0.5, 4.5), (x - 0.5, top), (x + 0.5, top), (x + 0.5, 4.5)], "line"))
        curves.append(line(np.stack([x + u, 4.5 - (a * u * u + d * u + f) / 50], axis=1), "teal"))
        means = [a * (k * k + 1 / 12) + d * k + f for k in (-1, 0, 1)]
        worst = max(worst, float(np.abs(np.subtract(means, row[x : x + 3])).max()))
    return Panel((8, 5), f"a parabola's means miss its three pixels by up to {worst:.1f}.", marks=bars + curves)
