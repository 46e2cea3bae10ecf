"""A noisy, thin line, drawn again at the width that the student's `coverage` adds up to in each column."""

import numpy as np

from figures import Student, to_image
from figures.meshes import typical_error
from figures.panels import Panel, Slider, line

CONTROLS = {"width": Slider("True width", 0.2, 1, 0.1)}
INK, PAPER = np.array([214.0, 56, 48]), np.array([240.0, 236, 220])


def draw(student: Student, width: float = 0.5) -> Panel:
    shares = np.zeros((5, 10, 1))
    shares[2] = width
    pixels = np.rint(PAPER + shares * (INK - PAPER) + 4 * np.random.default_rng(0).standard_normal((5, 10, 3)))
    widths = np.asarray(student.function("coverage")(pixels[1:4], INK, PAPER), float).sum(axis=0)
    sides = [line(np.stack([np.arange(10), 2 + way * widths / 2], axis=1), "ink") for way in (-1, 1)]
    says = f"the line's width is typically {typical_error(widths, np.full(10, width)):.2f} pixels out."
    return Panel((10, 5), says, to_image(pixels), sides)
