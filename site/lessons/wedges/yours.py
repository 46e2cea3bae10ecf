"""A fan of triangles, with one colour for each of the wedges that the student's `wedges` finds."""

import numpy as np

from figures import Student
from figures.panels import Panel, Slider, line, polygon

CONTROLS = {"tears": Slider("Tears", 0, 4), "turn": Slider("Turn", 0, 7)}
COLOURS = ("gold", "teal", "orange", "green", "blue")


def draw(student: Student, tears: int = 3, turn: int = 1) -> Panel:
    torn = sorted((spoke + turn) % 8 for spoke in (0, 3, 5, 1)[:tears])
    angles, hub = np.arange(9) * np.pi / 4, (15, 10)
    rim = hub + 9.5 * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    groups = list(student.function("wedges")(8, torn))
    faces = [polygon([hub, rim[k], rim[k + 1]], COLOURS[i % 5]) for i, group in enumerate(groups) for k in group]
    says = f"{[[int(k) for k in group] for group in groups]}"
    return Panel((31, 21), says, marks=[*faces, *(line([hub, rim[k]], "ink") for k in torn)])
