"""One row of a picture, with knots placed one after another by the student's `next_knot`."""

import numpy as np

from figures import Student, load_picture
from figures.meshes import typical_error
from figures.panels import Panel, Slider, dots, line

CONTROLS = {"turns": Slider("Knots added", 1, 24)}


def draw(student: Student, turns: int = 10) -> Panel:
    row, x = load_picture("camera", 64, grey=True)[24, :, 0].astype(float), np.arange(64)
    knots = [0, 63]
    for _ in range(turns):
        knots = sorted({*knots, int(student.function("next_knot")(row, knots))})
    places = np.stack([x, 38 - row / 7], axis=1)
    says = f"{len(knots)} knots, and a typical error of {typical_error(np.interp(x, knots, row[knots]), row):.1f}."
    return Panel(
        (64, 40), says, marks=[line(places, "muted"), line(places[knots], "blue"), dots(places[knots], "gold")]
    )
