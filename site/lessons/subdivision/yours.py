"""A star, after some rounds of the student's `refine`."""

import numpy as np

from figures import Student
from figures.panels import Panel, Slider, dots, line

CONTROLS = {"rounds": Slider("Rounds", 1, 5)}


def draw(student: Student, rounds: int = 3) -> Panel:
    angles, radii = np.arange(10) * np.pi / 5 - np.pi / 2, np.tile([15, 5], 5)
    points = star = np.stack([20 + radii * np.cos(angles), 16 + radii * np.sin(angles)], axis=1)
    for _ in range(rounds):
        points = np.asarray(student.function("refine")(points), float)
    steps = np.diff(points, axis=0, append=points[:1]) @ np.array([1, 1j])
    sharpest = np.abs(np.angle(steps * np.roll(steps, 1).conj(), deg=True)).max()
    marks = [line([*star, star[0]], "muted"), line([*points, points[0]], "pink"), dots(star, "blue")]
    return Panel((41, 30), f"{len(points)} points, and the sharpest turn is {sharpest:.0f}°.", marks=marks)
