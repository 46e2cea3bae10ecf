"""The fading disc's outline, linked by the student's `link`."""

import numpy as np

from erdlite.edges.canny import suppress_non_maxima
from erdlite.edges.gradients import gradient
from figures import Student
from figures.panels import Panel, Slider

from .compute import TEAL, count_pieces, fading_disc, photograph, tinted

CONTROLS = {"low": Slider("Low threshold", 1, 20), "high": Slider("High threshold", 20, 55)}


def draw(student: Student, low: float = 8, high: float = 25) -> Panel:
    pixels = photograph(fading_disc, 64, 40, noise=3)
    kept = np.asarray(student.function("link")(suppress_non_maxima(gradient(pixels, 1)), low, high), bool)
    return Panel((64, 40), f"pixels kept {kept.sum()}, pieces {count_pieces(kept)}.", tinted(pixels, (kept, TEAL)))
