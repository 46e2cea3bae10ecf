"""A JPEG, restored by turns of ironing and of the student's `into_box`."""

import numpy as np

from figures import Student, to_image
from figures.meshes import typical_error
from figures.panels import Panel, Slider

from .compute import encode, grey, steps_at
from .plain import iron

CONTROLS = {"rounds": Slider("Rounds", 1, 10)}


def draw(student: Student, rounds: int = 3) -> Panel:
    into_box, truth = student.function("into_box"), grey("logo")[:48, 24:72]
    stored, picture = encode(truth, 40)
    for _ in range(rounds):
        picture = iron(picture)
        for row, column in np.ndindex(6, 6):
            block = picture[8 * row : 8 * row + 8, 8 * column : 8 * column + 8]
            block[:] = into_box(block, stored[row, column], steps_at(40))
    return Panel((48, 48), f"a typical error of {typical_error(picture, truth):.1f}.", to_image(np.nan_to_num(picture)))
