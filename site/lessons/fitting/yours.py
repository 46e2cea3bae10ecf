"""A tear that is moved towards a noisy edge, by the steps that the student's `best_shift` asks for."""

import numpy as np

from figures import Student, to_image
from figures.panels import Panel, Slider, line

from .plain import photograph

CONTROLS = {"rounds": Slider("Rounds", 1, 6)}
ENDS = np.array([2.9, 1.2])


def draw(student: Student, rounds: int = 4) -> Panel:
    pixels = photograph(ENDS) + 20 * np.random.default_rng(5).standard_normal((5, 7))
    shifts = [-1.0]
    for _ in range(rounds):
        means, nudged = (photograph(ENDS + shifts[-1] + nudge).ravel() for nudge in (0, 0.001))
        step = student.function("best_shift")(pixels.ravel(), means, (nudged - means) / 0.001)
        shifts.append(shifts[-1] + float(step))
    colours = ["muted"] * rounds + ["pink"]
    tears = [line(np.transpose([(-0.5, 6.5), ENDS + by]), colour) for by, colour in zip(shifts, colours, strict=True)]
    return Panel((7, 5), f"the tear ends {abs(shifts[-1]):.3f} pixels from the edge.", to_image(pixels), tears)
