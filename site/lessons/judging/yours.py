"""Many trials of two equal methods, judged by the student's `paired_t`. One in twenty should pass by luck."""

import numpy as np

from figures import Student
from figures.panels import Panel, Slider, line, polygon

CONTROLS = {"pictures": Slider("Pictures in each of 1,000 trials of two equal methods", 3, 8)}
LIMITS = {3: 4.303, 4: 3.182, 5: 2.776, 6: 2.571, 7: 2.447, 8: 2.365}  #: the t at which p is 0.05


def draw(student: Student, pictures: int = 4) -> Panel:
    paired_t, dice, limit = student.function("paired_t"), np.random.default_rng(3), LIMITS[pictures]
    # Some pictures are harder than others, for both methods alike.
    trials = dice.standard_normal((1000, 2, pictures)) / 2 + dice.standard_normal((1000, 1, pictures))
    t = np.array([float(paired_t(first, second)) for first, second in trials])
    counts, ends = np.histogram(t, 24, (-6, 6))
    tops = 14.5 - 14 * counts / max(counts.max(), 1)
    bars = [
        polygon([(x - 0.5, 14.5), (x - 0.5, top), (x + 0.5, top), (x + 0.5, 14.5)], "orange" if far else "blue")
        for x, (top, far) in enumerate(zip(tops, np.abs(ends[:-1] + 0.25) > limit, strict=True))
    ]
    limits = [line([(11.5 + 2 * way * limit, y) for y in (0, 14.5)], "pink") for way in (-1, 1)]
    says = f"luck carries t past the lines for p = 0.05 in {np.mean(np.abs(t) > limit):.1%} of the trials."
    return Panel((24, 15), says, marks=bars + limits)
